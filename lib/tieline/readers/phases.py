"""Which phase a text gives to a table's compositions: "x" is the liquid, and "y" the vapour.

A label such as "Vapour phase" is applied. A sentence that only speaks of a phase is asked about, and one that
says that the phase was not measured is passed over.
"""

import re
from typing import NamedTuple

from tieline.readers.doubts import LIQUID, VAPOUR
from tieline.readers.grid import whole_words
from tieline.readers.owners import letters_in

BOTH = "both"
LONE_WORDS = dict.fromkeys(("b", "l", "liq", "liquid"), "x") | dict.fromkeys(
    ("d", "v", "vap", "vapor", "vapour", "gas"), "y"
)


def _label(name: str) -> re.Pattern[str]:
    """As in "liquid phase", "liquid mole fractions" and "composition of the liquid"."""
    return whole_words(
        rf"(?:{name})(?:[ -]phase| compositions?|(?= (?:mol\w*|mass|weight) fractions?))"
        rf"|(?:compositions? of|(?:(?<=fraction )|(?<=fractions ))in) the (?:{name})(?! (?!at )\w)"
    )


_POINTS = {
    "x": whole_words(r"bubble(?:[ -]?points?)?|bub|bp"),
    "y": whole_words(r"dew(?:[ -]?points?)?|dp"),
}
_LABELS = {"x": _label("liquid"), "y": _label("vapou?r|gas|gaseous")}
_MENTIONS = {
    "x": whole_words(
        r"(?<=the )liquid(?! (?!at )\w)|liquid (?:data|branch|mixtures?|(?:was |is )?sampl\w+)"
        r"|l-phase|[xy]\(l\)"
        r"|bottom of the cell|condensed phase"
    ),
    "y": whole_words(
        r"vapou?r(?![ -]press)|gas(?:eous)? samples?|v-phase|[xy]\(v\)|top of the cell|headspace"
        r"|condens(?:ation|es?)|[pt]-y"
    ),
}
_THE_GAS = whole_words(r"the (?:equilibrium |coexisting )?gas(?! (?!at )\w)")
_DISSOLVED = re.compile(r"liquid|solubilit|dissolv|solvent", re.I)  # then the gas is a substance
_NO_POINTS = re.compile(r"\b(?:no|not|without) (?:dew|bubble)|points? (?:was|were|is|are|could) not", re.I)
_IS_A_SENTENCE = whole_words(r"is|was|were|are|has|have|had")
_NOT_MEASURED = re.compile(
    r"\b(?:not|no|never|pure|ideal)\b|unmeasured|correct|negl[ei]|assum|omit|calculated|estimated", re.I
)
_NEXT_CLAUSE = re.compile(
    r"(;|(?:,| and) (?=[xy]_?\d?(?:,| ?[=:]| (?!and)) ?(?![xy]\d?\b)[a-z])|, (?=no |not ))", re.I
)
# A phase is the place of a fraction. In "the fraction of the gas" and "in liquid CO2", it is a substance.
_PLACE = re.compile(
    r"(?:\b(?:in|for|to|is|denotes|means|composition of|(?:is|that) of|[xy]\d?) the|\bin"
    r"|[:=,(]|\b(?:is|denotes))"
    r" ?(liquid|vapou?r|gas)(?:[ -]phase)?(?=[.,)]?\s*$| mol| mass| comp| at | of )",
    re.I,
)
_TWO_PHASES = re.compile(r"liquid.*vapou?r|vapou?r.*liquid|bubble|dew", re.I)


class Phases(NamedTuple):
    """`side` is that of a lone composition, or BOTH. `of_letters` pair a column's letter with its phase."""

    side: str
    of_letters: tuple[tuple[str, str], ...]
    doubts: list[str]


def take_phases(text: str) -> tuple[Phases, str]:
    """What `text` says of phases, and the text without the words that were applied."""
    sides, mentioned, of_letters, clauses = set[str](), set[str](), [], _NEXT_CLAUSE.split(text)
    for index, clause in enumerate(clauses):
        letters, places = letters_in(clause), _PLACE.findall(clause)
        is_measured = not _NOT_MEASURED.search(clause)
        if is_measured and len(letters) == len(places) == 1 and not _TWO_PHASES.search(clause):
            of_letters.append((letters, "x" if places[0].lower() == "liquid" else "y"))
            clause = _PLACE.sub(" ; ", clause)
        for side in ("x", "y"):
            if _POINTS[side].search(clause) and not _NO_POINTS.search(clause):
                sides.add(side)
                clause = _POINTS[side].sub(" ; ", clause)
            if is_measured and _LABELS[side].search(clause):
                (mentioned if _IS_A_SENTENCE.search(clause) else sides).add(side)
                clause = _LABELS[side].sub(" ; ", clause)
            if is_measured and _MENTIONS[side].search(clause):
                mentioned.add(side)
        if is_measured and _THE_GAS.search(clause) and not _DISSOLVED.search(clause):
            mentioned.add("y")
        clauses[index] = clause
    doubts = [LIQUID] * ("x" in mentioned) + [VAPOUR] * ("y" in mentioned)
    return Phases(BOTH if len(sides) > 1 else "".join(sides), tuple(of_letters), doubts), "".join(clauses)
