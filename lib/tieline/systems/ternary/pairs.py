"""Finding each pair's parameters: in the shipped table, in a binary of the study, or in the config."""

import math
import warnings
from collections.abc import Sequence

from tieline.errors import InputError
from tieline.substances.component import Component
from tieline.systems.binary.pair import pair_from_results
from tieline.systems.parameter_table import PairParameters, find_pairs
from tieline.systems.registry import with_companions
from tieline.systems.ternary.cases import CONFORMAL, PAIRS, VDW, VDW2
from tieline.systems.ternary.settings import Pair
from tieline.systems.ternary.system import Ternary

ByModel = dict[str, PairParameters]


def find_parameters(
    ternary: Ternary, name: str, components: Sequence[Component]
) -> dict[str, list[PairParameters]]:
    """The three pairs of each model that has them all."""
    chosen = ternary.settings.parameters[name]
    models = [entry.name for entry in with_companions(ternary.settings.models) if not entry.base]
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
            found[label] = _from_system(ternary, own.system, first, second)
        else:
            found[label] = _from_numbers(own, first, second)
    if absent := [label for label, by_model in found.items() if not by_model]:
        raise InputError(
            f"parameters.{name}: the chosen table has nothing for {'; '.join(absent)}. List each under "
            "`pairs`, with a binary `system` of the study or with numbers, such as `vdw: {kij: 0}`"
        )
    lacking = {model: [label for label in found if model not in found[label]] for model in models}
    gaps = "; ".join(
        f"{model} lacks {' and '.join(labels)}" for model, labels in lacking.items() if 0 < len(labels) < 3
    )
    if all(lacking.values()):
        raise InputError(f"parameters.{name}: no model has all three pairs: {gaps}")
    if gaps:
        warnings.warn(f"The {name} parameters leave out a model: {gaps}.", stacklevel=2)
    return {model: [by_model[model] for by_model in found.values()] for model in models if not lacking[model]}


def _from_table(first: Component, second: Component, table: str) -> ByModel:
    found = find_pairs(first.cas, second.cas, table)
    if not found and table == "published-vlle":  # only ethane + methanol has a second published set
        return _from_table(first, second, "published")
    return found


def _stand_in(first: Component, second: Component, table: str) -> ByModel:
    found = _from_table(first, second, "published") if table == "regressed" else {}
    if found:
        message = f"{first.name} + {second.name} has no regressed parameters; the published ones stand in."
        warnings.warn(message, stacklevel=2)
    return found


def _from_system(ternary: Ternary, lender: str, first: Component, second: Component) -> ByModel:
    correlate = ternary.lenders[lender]
    wanted = [component.cas or component.name for component in (first, second)]
    found = {}
    for pair in (pair_from_results(correlate, model) for model in correlate["model"].to_numpy().tolist()):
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

    given = zip((VDW, VDW2, CONFORMAL), (pair.vdw, pair.vdw2, pair.conformal), strict=True)
    return {model: record(model, **numbers.model_dump()) for model, numbers in given if numbers}
