"""What a piece of text says about the numbers: a title, a heading between rows, a footnote or a cell."""

import re
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from math import nan
from typing import Any

from tieline.readers import doubts
from tieline.readers.asides import without_asides
from tieline.readers.doubts import Doubt
from tieline.readers.glossary import in_known_words
from tieline.readers.grid import plain, whole_words
from tieline.readers.mentions import Mentions, find_mentions
from tieline.readers.numbers import read_number
from tieline.readers.owners import letters_in, owners_in
from tieline.readers.phases import BOTH, LONE_WORDS, take_phases
from tieline.readers.units import GAUGE, Scale, Unit, take_scale, take_unit

LONGEST_TEXT = 2000


@dataclass(frozen=True)
class Stated:
    """A value of T or P. It is NaN if the text gives several, or one that can be read in two ways."""

    number: float
    unit: Unit | None
    row: int = 0


@dataclass(frozen=True)
class Statement:
    """None or "" where nothing is said. `side` is the phase of a lone composition: "x", "y" or BOTH.

    `cosolvent` is its name, amount and unit. `doubts` bear on the numbers, but are not understood.
    `owners` pair a column's number with its component, and `phases` a column's letter with its phase.
    `unit_letters` are those of x and y that the `unit` is given for, if the text names any.
    `origin` is the row and the text of the last line that said something, for messages.
    """

    T: Stated | None = None
    P: Stated | None = None
    T_unit: Unit | None = None
    P_unit: Unit | None = None
    is_gauge: bool = False
    side: str = ""
    kind: str = ""
    unit: Unit | None = None
    unit_letters: str = ""
    scale: Scale | None = None
    cosolvent: tuple[str, float, Unit] | None = None
    solvent: str = ""
    mentions: Mentions | None = None
    owners: tuple[tuple[str, str], ...] = ()
    phases: tuple[tuple[str, str], ...] = ()
    reference: str = ""
    doubts: tuple[Doubt, ...] = ()
    origin: tuple[int, str] | None = field(default=None, compare=False)

    def then(self, later: "Statement") -> "Statement":
        """What holds once `later` has been said too."""
        said = {each.name: value for each in fields(self) if (value := getattr(later, each.name))}
        is_renumbered = later.mentions and later.mentions.is_numbered
        kept = tuple(each for each in self.owners if not (is_renumbered and each[0].isdigit()))
        said["owners"], said["phases"] = kept + later.owners, self.phases + later.phases
        said["doubts"] = tuple(dict.fromkeys(self.doubts + later.doubts))
        said["unit_letters"] = (later if later.unit else self).unit_letters
        if self.mentions and later.mentions and later.mentions.names == (later.solvent,):
            del said["mentions"]
        return replace(self, **said)

    def said_at(self, origin: tuple[int, str]) -> "Statement":
        return replace(self, origin=origin, doubts=tuple(Doubt(each.topic, origin) for each in self.doubts))


_NAMES = {"T": "t|temp|temperatures?", "P": "p|pressures?"}
_NUMBER = (
    r"\(?(?P<number>-?\d+(?:[.,]\d+)?) ?(?:± ?[\d.,]+ ?)?\)? ?(?P<after>(?! ?at\b)°? ?[a-z]+(?:\(g\))?)?"
)
_STATED = {
    quantity: re.compile(
        rf"(?:(?P<named>(?<![\w])(?<!\w\()(?:{names}) ?(?P<before>[/(\[] ?[°\w]+ ?[)\]]?)? ?[=:])"
        rf"|^|(?<=[(,])|(?<!\w)(?:at|isotherm|isobar)) ?{_NUMBER}",
        re.I,
    )
    for quantity, names in _NAMES.items()
}
_UNIT_OF = {
    quantity: re.compile(
        rf"(?<![\w(])(?<!vapor )(?<!vapour )(?<!critical )(?<!sublimation )(?<!saturation )(?:{names})"
        r"(?:,? (?:is|are|given|values|units?|expressed|reported|listed|in)\b)*(?: ?[/(\[:] ?| )"
        r"((?:°|deg\w* )? ?[a-z]+)[)\]]?",
        re.I,
    )
    for quantity, names in _NAMES.items()
}
_KINDS = {
    "vlle": whole_words(r"vlle|llve?|three[ -]phase|vapou?r-liquid-liquid|liquid-liquid-vapou?r"),
    "vle": whole_words(r"vle|vapou?r[ -]liquid|liquid[ -]vapou?r"),
    "lle": whole_words(r"lle|liquid[ -]liquid"),
    "critical": whole_words(r"(?<!near-)(?<!near )critical (?:points?|locus|line)|^critical$|^cp$"),
}
_MARK = r"(?:\^?[a-h]|[*†‡§]{1,3}|\^\d|\([a-h]\))"
_BY_MASS = whole_words(
    r"(?:by|in|on an?|per) (?:mass|weight)(?: basis)?(?! loss| diff| bal| spec)|(?:mass"
    r"|weight) (?:basis|based)|^(?:mass|weight)$"
)
# "P-x data and critical points" says that some rows may be critical, not that all are.
_SOME_CRITICAL = re.compile(r"\b(?:and|including|near|up to) (?:the )?(?:mixture )?critical", re.I)
_LEAST_PURITY_PERCENT = 50  # a larger share beside a name is a purity
_COSOLVENT_SHARE = re.compile(
    r"(?<![\d.])(\d+(?:\.\d+)?) ?((?:mol|mole|wt|mass|weight)?\.? ?%(?: \(?(?:mol|w/w)\)?)?) (?:of "
    r")?([\w,-]+(?: acetate| acid)?)",
    re.I,
)
_NO_COSOLVENT = whole_words(
    r"(?:without|no) (?:co-?solvent|modifier|entrainer)|(?:pure|neat)(?= (?:sc-?)?co2| carbon dioxide)"
)
_REFERENCE = re.compile(
    r"\bet al\b|^(?:this (?:work|study)|lit(?:erature|\.)?(?: data| values)?|refs?\.? ?\[?\d+\]?|\[\d+\])$",
    re.I,
)


@lru_cache(maxsize=8192)
def read_statement(text: str, is_strict: bool = False) -> Statement:
    """If `is_strict`, every word counts: what is not understood is left in `mentions.unknown`."""
    text = in_known_words(re.sub(r"^[#/!]+|^%+ (?!en |mass|mol|m/m|w/w)", "", plain(text[:LONGEST_TEXT])))
    if is_strict and _REFERENCE.search(text) and not stated("T", text, True)[0]:
        return Statement(reference=text)
    if is_strict and (side := LONE_WORDS.get(text.lower().strip("()."))):
        return Statement(side=side)
    topics = [doubts.CALCULATED] * (not is_strict and doubts.is_calculated(text))
    text = without_asides(text)
    said: dict[str, Any] = {}
    owners = owners_in(text)
    for quantity in ("T", "P"):
        said[quantity], text = stated(quantity, text, is_strict)
        for found in _UNIT_OF[quantity].finditer(text):
            if unit := take_unit(found[1], quantity)[0]:
                said[f"{quantity}_unit"], text = unit, text.replace(found[0], " ")
    said["is_gauge"], text = bool(GAUGE.search(text)), GAUGE.sub(" ", text)
    said["cosolvent"], text = _cosolvent(text)
    text = text if is_strict else _SOME_CRITICAL.sub(" ", text)
    topics += [
        each for each in doubts.topics_in(text) if not (each == doubts.COSOLVENT and said["cosolvent"])
    ]
    said["kind"], text = _one_of(_KINDS, text)
    (said["side"], said["phases"], unplaced), text = take_phases(text)
    topics += unplaced
    if doubts.has_factor(text):
        said["scale"], text = take_scale(text) if is_strict else (None, text)
        topics += [doubts.FACTOR] * (said["scale"] is None)
    units, rest = _units(text)
    if len(units) > 1 or (not units and doubts.has_loose_unit(text)):
        topics.append(doubts.UNITS if units else doubts.UNIT)
    mentions = find_mentions(doubts.COSOLVENT_WORDS.sub(" ", rest), is_strict)
    return Statement(
        **said,
        unit=units.pop() if len(units) == 1 else None,
        unit_letters=letters_in(" ".join(each for each in text.split(";") if _units(each)[0])),
        solvent=mentions.solvent,
        mentions=mentions if mentions.names or mentions.unknown else None,
        owners=owners + mentions.odd_numbers,
        doubts=tuple(map(Doubt, topics)),
    )


def split_mark(text: str) -> tuple[str, str]:
    """A footnote's mark, if it starts with one, and the rest."""
    found = re.match(
        rf"(?!g (?:of )?\S* ?(?:/|per ))({_MARK})(?:[).:]? +|(?<=[*†‡§)])|(?=[A-Z][a-z]))",
        plain(text[:LONGEST_TEXT]),
    )
    return (found[1].strip("^()"), plain(text[:LONGEST_TEXT])[found.end() :]) if found else ("", text)


def stated(quantity: str, text: str, may_lack_unit: bool = False) -> tuple[Stated | None, str]:
    """The value of T or P that `text` gives, and the text without it."""
    found = []
    for match in _STATED[quantity].finditer(text):
        spelt = match["before"] or match["after"] or ""
        unit = take_unit(spelt, quantity)[0] or take_unit(re.sub(r"[a-e]$", "", spelt), quantity)[0]
        number = read_number(match["number"])
        if number and (unit or (may_lack_unit and match["named"] and not spelt)):
            found.append((match[0], Stated(nan if number.doubt == "," else number.value, unit)))
    if not found:
        return None, text
    # "at 308 K and 318 K"
    count = sum(
        take_unit(unit, quantity)[0] is not None for unit in re.findall(r"\d ?(°? ?[a-z]+)", text, re.I)
    )
    for part, _ in found:
        text = text.replace(part, " ; " + ")" * (part.count(")") > part.count("(")), 1)
    return found[0][1] if max(count, len(found)) == 1 else Stated(nan, found[0][1].unit), text


def _one_of(patterns: dict[str, re.Pattern[str]], text: str) -> tuple[str, str]:
    found = []
    for name, pattern in patterns.items():
        text, count = pattern.subn(" ; ", text)
        found += [name] * bool(count)
    return BOTH if len(found) > 1 else "".join(found), text


def _cosolvent(text: str) -> tuple[tuple[str, float, Unit] | None, str]:
    for found in _COSOLVENT_SHARE.finditer(text):
        if float(found[1]) >= _LEAST_PURITY_PERCENT or not find_mentions(found[3], True).names:
            continue
        unit = take_unit(found[2], "fraction")[0]
        assert unit is not None
        return (found[3].strip(","), float(found[1]), unit), text.replace(found[0], " ; ")
    text, count = _NO_COSOLVENT.subn(" ", text)
    return ("", 0.0, Unit("mole fraction", 1.0, basis="mole")) if count else None, text


def _units(text: str) -> tuple[set[Unit], str]:
    """A unit after a number belongs to that number, and says nothing of the table's."""
    text = re.sub(r"(?<![a-z\d])([\d.]+) ?(?:(?:mol|wt|mass)\.? ?)?(?:%|ppm)", r"\1 percentage", text)
    units: list[Unit] = []
    # "The cell was filled by mass" tells of the work, and is asked about.
    text, by_mass = (text, 0) if re.search(r"\b(?:was|were)\b", text) else _BY_MASS.subn(" ; ", text.strip())
    while (found := take_unit(text, "fraction"))[0] and len(units) < 4:
        units.append(found[0])
        text = found[1]
    units += [Unit("mass fraction", 1.0, basis="mass")] * bool(by_mass)
    return set(units), text
