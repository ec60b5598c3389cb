"""The substances that a piece of text names."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tieline.substances.database import find_identity

_FILLER = re.compile(
    r"(?<![^\s(\[])(?:(?:table|tab\.|run|series|set|sheet|replicate|repeat|experiment|day|part|no\.) "
    r"?[sS]?\d+[a-z]?\.?"
    r"|(?:run|series|set) [a-z]|\(?cont(?:inued|'d|d?\.)\)?|tables?|of|the|for|and|with|at|as|an?|is|are|"
    r"all|data|values?|results?|points?|systems?"
    r"|mixtures?|binary|ternary|solid|solutes?|compounds?|solubilit(?:y|ies)|experimental|measured|measurements?"
    r"|equilibri(?:um|a)|phases?|compositions?|isotherms?|isobars?|isothermal|isobaric|pressures?|temperatures?|curve"
    r"|supercritical|subcritical|compressed|dense|fluid|given|[xywtp]\d?|first|second|third|runs?|repeat(?:ed|s)?"
    r"|replicates?|duplicates?)(?![^\s,.:;)\]])",
    re.I,
)
_BREAK = re.compile(
    r"\s*(?:\+|[;:{}]|,(?= |$)|\.(?= |$)|(?<= )[-/](?= )|(?<= )\((?![^ ]*\)[\w-])|^\((?![^ ]*\)[\w-]))\s*"
)
_NUMBERED = re.compile(r" ?\(([1-9])\)(?! ?[a-z]+\)) ?[-/+]?")
# Other ways to number. Alone, such a mark is likelier a citation, a footnote or a crystal form.
_NUMBER_AFTER = re.compile(
    r"(?<=\w)(?: ?\[([1-3])\](?![a-z])| ?[{#]([1-3])\b\}?| ?\(component ([1-3])\)|\^([1-3])(?!\d)"
    r"| \((i{1,3}|[a-c])\))",
    re.I,
)
_NUMBER_BEFORE = re.compile(
    r"(?:^|(?<=[,;+] )|(?<=: ))(?:[(\[]([1-3])[)\]]|([1-3]) ?(?:=|:|- )) ?([^;+]+?)(?=$|[;+]|, | \+)", re.I
)
_AS_DIGIT = dict(zip(("i", "ii", "iii", "a", "b", "c"), "123123", strict=True))
_CHEMICAL = re.compile(
    r"(?:[aey]ne|[oa]l|one|ide|ine?|[ai]te|acid|ether|ile?|ole|gen|on|ia|water|ium|[fx]en|am|[ru]an|ose|yl|form|urea)$",
    re.I,
)
_FORMULA_OR_CODE = re.compile(r"(?=.*\d)(?=.*[a-zA-Z]).{2,}|[A-Z]{3,5}|[A-Z][a-z]OH")
_MOST_WORDS, _MOST_LOOKUPS = 4, 30
_IN = "<in>"


class Mentions(NamedTuple):
    """`is_numbered` if the text gives their order, as in "CO2 (1) + ethane (2)". `solvent` follows "in"."""

    names: tuple[str, ...] = ()
    is_numbered: bool = False
    solvent: str = ""
    unknown: tuple[str, ...] = ()
    odd_numbers: tuple[tuple[str, str], ...] = ()
    """Numbers with their names, where they do not count from 1, as in "ethanol (2) + water (3)"."""


def find_mentions(text: str, is_strict: bool) -> Mentions:
    """In a title only what looks like a chemical name is looked up. If `is_strict`, the rest is `unknown`."""
    text = _NUMBERED.sub(r" ; #\1 ; ", _numbered_as_usual(text))
    text = re.sub(
        r"\bin (?:(?:an? |the )?(?:mixtures?|presence|combination) (?:with|of))", "with", text, flags=re.I
    )
    text = re.sub(r"(?<![^\s(])in(?= )|^solvent(?= ?[:=]) ?=?", f" ; {_IN} ; ", text, flags=re.I)
    text = re.sub(r"\bn[12]\b", " ; ", text) if "=" in text else text  # amounts, as in y = n2/(n1 + n2)
    phrases = [_trimmed(each) for each in _BREAK.split(_FILLER.sub(" ; ", text))][: 4 * _MOST_LOOKUPS]
    names: list[str] = []
    numbers, unknown, solvent, previous = dict[str, str](), list[str](), "", ""
    for phrase in [each for each in phrases if re.search(r"\w", each)][:_MOST_LOOKUPS]:
        if re.fullmatch(r"#\d", phrase):
            numbers |= {phrase[1]: names[-1]} if names and previous.endswith(names[-1]) else {}
        elif phrase != _IN:
            found = list(_names_in(phrase, is_strict))
            unknown += [phrase] * (is_strict and not found)
            if found and previous == _IN:
                solvent = solvent or found[0]
            names += found
        previous = phrase
    names = list(dict.fromkeys(names))
    usual = [str(number + 1) for number in range(len(names))]
    unnumbered = [name for name in names if name not in numbers.values()]
    if numbers and len(unnumbered) == 1 and len(free := set(usual) - numbers.keys()) == 1:
        numbers[free.pop()] = unnumbered[0]
    is_numbered = len(numbers) == len(names) > 1
    ordered = [numbers[key] for key in sorted(numbers)] if is_numbered else names
    odd = tuple(numbers.items()) if len(names) > 1 and numbers.keys() - set(usual) else ()
    return Mentions(tuple(ordered), is_numbered, solvent, tuple(unknown), odd)


def _numbered_as_usual(text: str) -> str:
    """With "methane [2] + CO2 [1]" or "2 = methane, 1 = CO2" written as "methane (2) + CO2 (1)"."""

    def number_after(found: re.Match[str]) -> str:
        mark = found[found.lastindex or 0].lower()
        return f" ({_AS_DIGIT.get(mark, mark)})"

    if re.match(r"(?:component )?number(?:s|ing)\b", text, re.I):  # "Numbers: methane 2, CO2 1"
        text = re.sub(r"(?<=\w) ([1-3])(?=[,;.]|$)", r" (\1)", text)
    if len(_NUMBER_BEFORE.findall(text)) > 1:
        return _NUMBER_BEFORE.sub(lambda found: f"{found[3].strip()} ({found[1] or found[2]})", text)
    return _NUMBER_AFTER.sub(number_after, text) if len(_NUMBER_AFTER.findall(text)) > 1 else text


def _trimmed(phrase: str) -> str:
    phrase = phrase.strip(' "*-')
    return phrase.strip("()[] ") if phrase.count("(") != phrase.count(")") else phrase


def _names_in(phrase: str, is_strict: bool) -> Iterator[str]:
    """The phrase itself, or its two halves as in CO2-ethanol. In a title, also some of its words."""
    if _is_name(phrase, is_strict):
        yield phrase
        return
    for cut in list(re.finditer(r"(?<=[a-z\d]{2})[-/]", phrase, re.I))[:3]:
        if all(_is_name(half, False) for half in (phrase[: cut.start()], phrase[cut.end() :])):
            yield from (phrase[: cut.start()], phrase[cut.end() :])
            return
    words = [] if is_strict else phrase.split()[: 3 * _MOST_WORDS]
    while words:
        sizes = range(min(len(words), _MOST_WORDS), 0, -1)
        size = next((size for size in sizes if _is_name(" ".join(words[:size]), False)), 0)
        yield from [" ".join(words[:size])] * bool(size)
        words = words[max(size, 1) :]


def _is_name(text: str, is_strict: bool) -> bool:
    is_likely = (len(text) > 4 and _CHEMICAL.search(text)) or _FORMULA_OR_CODE.fullmatch(text)
    return bool((is_likely or (is_strict and len(text) > 2)) and len(text) < 200 and find_identity(text))
