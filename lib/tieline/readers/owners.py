"""Whose fraction a column holds, where a title or footnote says so and the header does not.

The rule: a clause that speaks of the compositions and of one substance says that they are that substance's.
"""

import re

from tieline.readers.mentions import find_mentions

ANY, UNNUMBERED, OTHER_THAN, THE_SOLVENT = "", "unnumbered", "not ", "solvent"
_CLAUSE_END = re.compile(
    r";|(?:,| and) (?=[xyw]_?\d?(?: is| that|,| ?[=:]) (?![xyw]\d?\b))|, (?=component \d)", re.I
)
_SYMBOL = re.compile(r"(?<![\w-])(?<![pt], )(?<![pt],)([xywz])_?(\d)?(?![\w-])", re.I)
_INDEX = re.compile(
    r"(?:(?:subscript|index|component|compound|substance|species) \(?"
    r"|(?<![\w.,=])(?=[12] (?:is|refers|denotes|stands) ))"
    r"(\d)\b\)?|(?<![xyw])\(([1-3])\)(?![-\w])",
    re.I,
)
_RESTATED = re.compile(r"(?<=\d) ?= ?[xyw](?:\(([^()]+)\)|_?([A-Z]\w+))")  # "x1 = x(CO2)"
_AFTER_THE_OWNER = re.compile(r"(fractions? (?:[xyw]\d? )?of (?!.* (?:was|were) ).+?) in .*", re.I)
_COMPOSITION = re.compile(r"compositions?|fractions?|content|(?:mol|wt|mass)\.? ?%", re.I)
_SOLUBILITY = re.compile(r"solubilit(?:y|ies) of", re.I)
_REMAINDER = re.compile(r"\(1 ?- ?x\) ?[^+{};]+|(?<!\w)x(?=(?-i:[A-Z]))", re.I)  # in "x CO2 + (1 - x) CH4"
# "The mass fraction of methanol was 0.999" is about a sample.
_AN_AMOUNT = re.compile(r"\b(?:was|were|ppm)\b|[<>≤≥]|\b0\.\d+(?! ?[\dMk])|\d ?(?:mol|wt)? ?%|\+ \w")
# These single out a component without naming it. They are passed on, so that the user is asked which it is.
_DESCRIPTION = re.compile(
    r"(?:heav\w+|(?:more|less) volatile|light\w*) (?:component|compound)"
    r"|(?:(?<=of the )|(?<=to the ))solvent(?![ -]\w)|solvent(?='s)",
    re.I,
)


def owners_in(text: str) -> tuple[tuple[str, str], ...]:
    """Pairs of a column's number, ANY or UNNUMBERED, and its component: "x2 is the mole fraction of CO2"."""
    owners: dict[str, str] = {}
    for clause in _CLAUSE_END.split(text):
        if _REMAINDER.search(clause) and "(1" in clause:
            clause = _REMAINDER.sub(" x ", clause).replace("+", ";")
        if found := _owner(_RESTATED.sub(r" = \1\2", clause)):
            index, owner = found
            if owners.setdefault(index, owner) != owner:
                owners[index] += f" or {owner}"
    return tuple(owners.items())


def _owner(clause: str) -> tuple[str, str] | None:
    clause = _AFTER_THE_OWNER.sub(r"\1", clause)
    numbers, stated = {number for _, number in _SYMBOL.findall(clause)}, _INDEX.search(clause)
    is_of_columns = bool(numbers or _COMPOSITION.search(clause))
    if (
        _AN_AMOUNT.search(clause)
        or len(numbers) > 1
        or not (is_of_columns or stated or _SOLUBILITY.search(clause))
    ):
        return None
    mentions = find_mentions(re.sub(r"\b[xyw]\((\w+)\)", r" \1 ", _INDEX.sub(" ; ", clause)), False)
    names = [name for name in mentions.names if name != mentions.solvent] or _DESCRIPTION.findall(clause)
    index, number = "".join(numbers), stated[1] or stated[2] if stated else ""
    if len(names) == 1:
        return number or (index if is_of_columns else UNNUMBERED), names[0]
    return (index, number) if stated and stated[1] and is_of_columns and not names else None


def letters_in(text: str) -> str:
    """Those of x and y that stand as symbols."""
    return "".join(sorted({letter.lower() for letter, _ in _SYMBOL.findall(text)} & {"x", "y"}))


def owner_of(label: str, owners: dict[str, str], is_alone: bool) -> str:
    """For a column's `label`. What is said of x holds for x1 too if it `is_alone`, with no x2 beside it."""
    if label and not label.isdigit():
        return ""
    number = label or "1"
    keys = ([] if label else [ANY, UNNUMBERED]) + [number] + [ANY] * is_alone
    other = owners.get({"1": "2", "2": "1"}.get(number, "none"), "")
    return next((owners[key] for key in keys if key in owners), other and OTHER_THAN + other)
