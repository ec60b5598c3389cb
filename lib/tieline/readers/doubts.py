"""Text that speaks of something that would change the numbers, in a form that cannot be applied.

The net is wide on purpose. `applying` asks only where the columns do not settle the matter themselves.
"""

import re
from dataclasses import dataclass, field

from tieline.readers.grid import whole_words

FACTOR, UNIT, UNITS, COSOLVENT = "a factor", "a unit", "several units", "a cosolvent"
FUNCTION, SOLID, NO_EQUILIBRIUM = "a function of the composition", "a solid beside a liquid", "no equilibrium"
CLOUD, PRESSURE_ZERO, CALCULATED = "cloud points", "the zero of the pressure", "calculated values"
OTHER_STATE = "something other than the total pressure and the temperature"
THIRD, VAPOUR, LIQUID = "a third component", "the vapour", "the liquid"

COSOLVENT_WORDS = whole_words(
    r"co-?solvents?|modifiers?|entrainers?|(?:modified|doped) with|(?:fluid"
    r"|solvent) contain(?:s|ed)(?! less| no)"
    r"|(?:\w+-(?:modified|saturated)|wet|humid|moist)(?= (?:supercritical |sc-?)?(?:co2|carbon dioxide))"
)
# A power of ten that is part of a number, as in "u = 2 × 10^-6", is not the table's factor.
_NUMBER_WITH_POWER = re.compile(r"(?<![a-z_\d])\d[\d.,]* ?[*x] ?10|[=<≤±] ?1(?:0|e)", re.I)
_FACTOR = re.compile(
    r"(?<![\d.])(?<!\d-)(?:10 ?\^ ?\(?[-+]?\d|10-\d(?![\d.])|(?<=\*) ?10[2-9]\b|1e[-+]?\d)"
    r"|(?<![\d.])(?:10[2-9]|100+) ?\*? ?[xy]\d?\b|\b[xy]\d? ?[*x] ?(?:10\d|e[-+]?\d)"
    r"|(?:multipl(?:y|ied)|divided?|scaled) by|(?<![\w.] )(?<![\w.])\* ?1[ ,.]?000|\btimes 10+\b"
    r"|\b(?:multipl|divid|scal|factor|per\b)[^;]{0,20}?(?<![\d.])(?:10[ ,]?00+|0\.0+1)(?![\d.]| ?[a-z])"
    r"|(?<![\d.])10[ ,]?00+ times|exponent -?\d|(?<![\w.])e[-+]0?\d\b|\bin 1/10+\b"
    r"|(?:times|factor of) (?:an? |one |ten )?(?:hundred|thousand|million)",
    re.I,
)
_UNREAD_BASIS = whole_words(
    r"volume fractions?|vol ?%|molalit\w+|mol/kg|(?:mole|molar|mass) ratios?|(?:solute|solvent|\w+2)-free"
)
_LOOSE_UNIT = whole_words(
    r"gravimetric[ .-]*fr\w*|(?<!\d )percentages?|(?:ten|hundred|thousand|million)ths|m/m|m\(\w+\) ?/ ?m"
    r"|(?<!\d )(?:(?:micro|milli|kilo)?(?:gram(?:me)?|mole?)s?|[mkμu]?g) (?:of )?(?:\S+ )?per \w+"
    r"|per (?:hundred|thousand|million|billion)|units of [01]\S*|basis points"
    r"|(?<!\d )(?:grams?|[mkμu]?(?:mol|g) ?/ ?[mk]?(?:mol|g)(?<!g/mol))"
    # Any mass, but for that of a molecule or a sample.
    r"|(?<!molar )(?<!molecular )(?<!mol\. )(?<!sample )(?<!constant )(?:mass|weight|wt)"
    r"(?![^;]*\d ?[mk]?g\b| of (?:\w+ ){1,2}was)(?![ -](?:balance|spectr|flow|transfer|loss"
    r"|of (?:the )?(?:sample|cell)))"
)
_TOPICS = {
    SOLID: whole_words(
        r"solid[ +-]+liquid|liquid[ +-]+solid|sle|hydrate (?:dissociation|formation|(?:phase )?equilibri\w+)"
        r"|(?:freezing|melting|frost) (?:curves?|lines?|pressures?)|frost points?|solid (?:\S+ )?formation"
    ),
    # A plain logarithm needs no rule, since it is no number between 0 and 1.
    FUNCTION: whole_words(
        r"(?:ln|log(?:10)?|lg) ?\(?[xy]\d?\)? ?/ ?\d+|sqrt|(?:square|cube) roots?"
        r"|[xy]\d? ?\^ ?\(?(?:0\.|1/)\d"
    ),
    NO_EQUILIBRIUM: whole_words(r"spinodals?|^(?:single|one)-phase"),
    CLOUD: whole_words(r"cloud[ -]?(?:points?|curves?)"),
    PRESSURE_ZERO: whole_words(
        r"(?<!at )(?<!to )(?<!near )(?<!under )(?:atmospheric|barometric)|against the atmosphere"
        r"|- ?p_?(?:atm|amb)|not absolute"
        r"|(?:exclud\w+|without|less|minus|add|above|relative to) (?:ambient press|(?:1|one) (?:atm|bar))\w*"
        r"|manometric pressures?|pressures? (?:is|are) relative"
    ),
    OTHER_STATE: whole_words(
        r"partial pressures?|reduced (?:pressure|temperature)s?|pressure differences?"
        r"|(?:p ?=|is|are) ?(?:the )?fugacit(?:y|ies)(?! coef)"
    ),
    THIRD: re.compile(r"^(?!.*binary).*\b(?:ternary|mixed sol(?:vent|ute|id)|solvent mixture)", re.I),
    COSOLVENT: COSOLVENT_WORDS,
}
_MADE = (
    r"predicted|calculated|computed|simulated|smoothed|interpolated|extrapolated|correlated|estimated|fitted"
)
_CALCULATED = whole_words(
    rf"(?:{_MADE})(?= *$| (?:values?|data|solubilit|points?|results?|vle|bubble|dew"
    rf"|compositions?))|predictions?"
    rf"|(?:^|(?:values?|data|solubilit\w+) (?:(?:are|were) )?)(?:{_MADE}) (?:with|by|from|using) (?:the )?"
    r"(?:\S+ ){0,2}(?:model|eos|equation of state|correlation|peng\S*|p?srk|\S*saft|cosmo\S*|unifac)"
)
_MEASURED = whole_words(r"exp(?:erimental|tl)?|measured|measurements?|observed|compar\w+")


@dataclass(frozen=True)
class Doubt:
    """`origin` is the row and the text that raised it."""

    topic: str
    origin: tuple[int, str] = field(default=(0, ""), compare=False)


def topics_in(text: str) -> list[str]:
    return [topic for topic, pattern in _TOPICS.items() if pattern.search(text)] + _UNREAD_BASIS.findall(text)


def has_factor(text: str) -> bool:
    return bool(_FACTOR.search(_NUMBER_WITH_POWER.sub(" ", text)))


def has_loose_unit(text: str) -> bool:
    """Whether it has words for a unit or a basis, such as no table of spellings holds."""
    return bool(_LOOSE_UNIT.search(text))


def is_calculated(text: str) -> bool:
    """Whether it calls the values a model's, and speaks of no measured ones beside them."""
    return bool(_CALCULATED.search(text)) and not _MEASURED.search(text)
