"""A system's warnings, ranked: first what should change the user's decision.

Stored warnings are plain text, so they are ranked by their words, which serves older results too.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

from tieline.api.stages import stored_warnings
from tieline.errors import WARNING
from tieline.systems.fitted import OfOtherModels
from tieline.systems.kinds import FITTED_KINDS, part_of
from tieline.systems.registry import EQUATIONS
from tieline.systems.system import System

# In the order of their weight: the input may be wrong, the model fails, the evidence is thin.
DECISIVE = (
    WARNING,
    "Is it in ",
    "own pure-component points",
    "No model describes",
    "disagrees with the rest",
    "Flagged, but kept",
    "The solute is a liquid",
    "may be liquid there",
    "show an azeotrope",
    "as one phase split",
    "the first-ranked model, ",
    "its iteration limit",
    "failed and are not compared",
    "are not available",
    "No table has",
    "no vapour pressure bears out",
    "too few to",
    "does not apply",
    "beyond the fits of",
)
OF_A_SOLIDS_EQUATIONS = (
    "sublimation pressure was fitted",
    "sublimation pressure holds",
    "tabulated sublimation curve",
    "could not be estimated",
    "are metastable in",
    "which is flagged",
)
NOT_RANKED = "and are not ranked"
LOST_OR_REPEATED = ("left out", "skipped", "duplicate of", "too few fractions")


class Weight(IntEnum):
    DECISIVE, ORDINARY, OTHER_MODELS, READING = range(4)


class Caution(NamedTuple):
    weight: Weight
    text: str


def ranked_cautions(system: System[Any]) -> list[Caution]:
    remarks = {line for each in system.stages.values() for line in each.attrs.get("remarks", "").splitlines()}
    elsewhere = (NOT_RANKED, *(OF_A_SOLIDS_EQUATIONS if _recommends_no_equation(system) else ()))

    def rank(line: str) -> tuple[Weight, int]:
        if isinstance(line, OfOtherModels) or any(words in line for words in elsewhere):
            return Weight.OTHER_MODELS, 0
        if places := [place for place, words in enumerate(DECISIVE) if words in line]:
            return Weight.DECISIVE, places[0]
        is_plain_reading = line in remarks and not any(words in line for words in LOST_OR_REPEATED)
        return Weight.READING if is_plain_reading else Weight.ORDINARY, 0

    return [Caution(rank(line)[0], str(line)) for line in sorted(dict.fromkeys(_lines(system)), key=rank)]


def _lines(system: System[Any]) -> Iterator[str]:
    if system.settings.kind in FITTED_KINDS:
        yield from part_of(system.settings.kind, "verdict").cautions(system)
    yield from (line for result in system.stages.values() for line in stored_warnings(result))


def _recommends_no_equation(system: Any) -> bool:
    verdicts = system.verdicts if system.settings.kind == "solid" else ()
    return bool(verdicts) and not any(each["model"] in EQUATIONS for each in verdicts)
