"""Finding each pair's parameters: in the shipped table, in a binary of the study, or in the config."""

import math
import warnings
from collections.abc import Sequence

from tieline.config.ternary import Pair, TernarySystem
from tieline.errors import InputError
from tieline.parameter_table import PairParameters, find_pair
from tieline.regression.ternary_model import PAIRS
from tieline.stages.binary.pair import pair_from_results
from tieline.stages.job import Job
from tieline.stages.ternary.cases import CONFORMAL, VDW, VDW2
from tieline.substances.component import Component

MODELS = (VDW, VDW2, CONFORMAL)

ByModel = dict[str, PairParameters]


def find_parameters(
    job: Job[TernarySystem], name: str, components: Sequence[Component]
) -> dict[str, list[PairParameters]]:
    """The three pairs of each model that has them all."""
    chosen = job.system.parameters[name]
    listed = {frozenset(pair.components): pair for pair in chosen.pairs}
    found = {}
    for first, second in ((components[i], components[j]) for i, j in PAIRS):
        own = listed.get(frozenset((first.name, second.name)))
        label = f"{first.name} + {second.name}"
        if own is None:
            found[label] = _from_table(first, second, chosen.table) or _stand_in(first, second, chosen.table)
        elif own.table:
            found[label] = _from_table(first, second, own.table)
        elif own.system:
            found[label] = _from_system(job, own.system, first, second)
        else:
            found[label] = _from_numbers(own, first, second)
    if absent := [label for label, by_model in found.items() if not by_model]:
        raise InputError(
            f"parameters.{name}: the chosen table has nothing for {'; '.join(absent)}. List each under "
            "`pairs`, with a binary `system` of the study or with numbers, such as `vdw: {kij: 0}`"
        )
    lacking = {model: [label for label in found if model not in found[label]] for model in MODELS}
    gaps = "; ".join(
        f"{model} lacks {' and '.join(labels)}" for model, labels in lacking.items() if 0 < len(labels) < 3
    )
    if all(lacking.values()):
        raise InputError(f"parameters.{name}: no model has all three pairs: {gaps}")
    if gaps:
        warnings.warn(f"The {name} parameters leave out a model: {gaps}.", stacklevel=2)
    return {model: [by_model[model] for by_model in found.values()] for model in MODELS if not lacking[model]}


def _from_table(first: Component, second: Component, table: str) -> ByModel:
    found = {model: pair for model in MODELS if (pair := find_pair(first.cas, second.cas, model, table))}
    if not found and table == "published-vlle":  # only ethane + methanol has a second published set
        return _from_table(first, second, "published")
    return found


def _stand_in(first: Component, second: Component, table: str) -> ByModel:
    found = _from_table(first, second, "published") if table == "regressed" else {}
    if found:
        message = f"{first.name} + {second.name} has no regressed parameters; the published ones stand in."
        warnings.warn(message, stacklevel=2)
    return found


def _from_system(job: Job[TernarySystem], lender: str, first: Component, second: Component) -> ByModel:
    correlate = job.borrowed[lender, "correlate"]
    wanted = [component.cas or component.name for component in (first, second)]
    found = {}
    for pair in filter(None, (pair_from_results(correlate, model) for model in MODELS)):
        held = [cas or name for cas, name in zip(pair.cas, pair.names, strict=True)]
        if set(held) != set(wanted):
            raise InputError(
                f"parameters: {lender} is {' + '.join(pair.names)}, not {first.name} + {second.name}"
            )
        found[pair.model] = pair
    return found


def _from_numbers(pair: Pair, first: Component, second: Component) -> ByModel:
    names, cas = (first.name, second.name), (first.cas or "", second.cas or "")

    def record(model: str, kij: float, lij: float = 0.0, mij: float = 0.0) -> PairParameters:
        return PairParameters(
            names, cas, model, "given", kij, 0.0, lij, mij, math.nan, math.nan, "the study's config"
        )

    given = zip(MODELS, (pair.vdw, pair.vdw2, pair.conformal), strict=True)
    return {model: record(model, **numbers.model_dump()) for model, numbers in given if numbers}
