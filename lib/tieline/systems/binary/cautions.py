"""What to beware of in a binary's data and in its models."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from tieline.formatting import percent
from tieline.systems.binary.points import PRESSURE_ROLES, Role, heavier
from tieline.systems.binary.system import Binary
from tieline.systems.registry import SYMBOLS

_POOR_FIT_PERCENT, _POOR_PURE_PERCENT = 10.0, 3.0
_CLEAR_MISS, _TIMES_THE_REST, _FEWEST_OF_A_SOURCE = 0.02, 3.0, 3


def system_cautions(binary: Binary, best: str) -> Iterator[str]:
    correlate, points = binary.stages["correlate"], binary.stages["regress"]["points"].to_dataset()
    line, role = correlate["line"].to_dataset().sel(model=best), points["role"].values
    if (error := float(correlate["aard_percent"].min())) > _POOR_FIT_PERCENT:
        hint = _reversal(binary, points)
        yield f"No model describes these data well: the best misses the pressures by {percent(error)}.{hint}"
    is_pressure = np.isin(role, PRESSURE_ROLES) & points["fitted"].values
    sources = binary.stages["ingest"]["reference"].to_numpy().astype(str)
    yield from _disagreement(sources[is_pressure], line["deviation"].values[is_pressure], best)
    if (role == Role.PURE).any() and (
        error := 100 * line["error"].values[role == Role.PURE].mean()
    ) > _POOR_PURE_PERCENT:
        yield (
            f"{best} misses the table's own pure-component points by {percent(error)}. "
            "Check the substances, their constants and the units."
        )
    if unused := Counter(role[~points["fitted"].values.astype(bool) & (role != Role.PURE)].tolist()):
        listed = ", ".join(f"{role.removeprefix('not used: ')} ({n})" for role, n in unused.items())
        yield f"Points outside the fit: {listed}."


def _reversal(binary: Binary, points: xr.Dataset) -> str:
    """A hint if, at one temperature, the bubble pressure rises with the less volatile component."""
    T, P, x = (points[key].values[points["role"].values == Role.BUBBLE] for key in ("T", "P", "x"))
    heavy = heavier(binary.components)
    terms = np.column_stack([1 - x if heavy else x, 1e3 / T, np.ones(len(T))])
    if len(T) < terms.shape[1] or np.linalg.lstsq(terms, np.log(P))[0][0] <= 0:
        return ""
    return (
        f" The pressure rises with the share of {binary.components[heavy].name}, the less volatile one. "
        "Are the compositions those of the other component, or those of dew points?"
    )


def _disagreement(sources: np.ndarray, deviation: np.ndarray, model: str) -> Iterator[str]:
    """A source that the fit misses by far more than it misses the typical other one, or on the other side."""
    parts = {name: deviation[sources == name] for name in np.unique(sources).tolist()}
    parts = {name: each for name, each in parts.items() if len(each) >= _FEWEST_OF_A_SOURCE}
    size = {name: np.median(np.abs(each)) for name, each in parts.items()}
    for name in parts if len(parts) > 1 else ():
        rest = np.median([size[other] for other in parts if other != name])
        bias, others = (np.median(deviation[side]) for side in (sources == name, sources != name))
        wobble = np.median([np.median(np.abs(each - np.median(each))) for each in parts.values()])
        is_offset = len(parts) == 2 and abs(bias - others) > max(_CLEAR_MISS, 2 * _TIMES_THE_REST * wobble)
        if size[name] > max(_CLEAR_MISS, _TIMES_THE_REST * rest) or (is_offset and size[name] >= rest):
            yield (
                f"The source {name or 'without a reference'} disagrees with the rest: {model} misses its "
                f"{len(parts[name])} pressures by {percent(100 * size[name])} in the median, and the "
                f"others' by {percent(100 * rest)}. Compare them before you rely on the fit."
            )


def model_cautions(correlate: xr.DataTree, models: Sequence[str]) -> Iterator[str]:
    """Each kind once, with the `models` that it concerns."""
    fits = correlate.to_dataset().sel(model=list(models))

    def flagged(key: str) -> dict[str, object]:
        values = fits[key].to_numpy().tolist() if key in fits else []
        return {model: value for model, value in zip(models, values, strict=False) if value}

    if lost := flagged("loses_azeotrope"):
        yield f"The data show an azeotrope, which is lost by {', '.join(lost)}."
    if split := [f"{n} with {model}" for model, n in flagged("n_split").items()]:
        yield f"Liquids that were measured as one phase split in two: {', '.join(split)}."
    if failed := [f"{n} with {model}" for model, n in flagged("n_failed").items()]:
        yield (
            f"Points without a stable solution: {', '.join(failed)}. They stay in the fit and count "
            "in its error; the section lists each with its reason."
        )
    if loose := flagged("undetermined"):
        named = (
            f"{', '.join(map(SYMBOLS.__getitem__, str(names).split()))} of {model}"
            for model, names in loose.items()
        )
        yield (
            f"Not determined by these data: {'; '.join(named)}. Other values fit as well, so use a model's "
            "parameters together, and never one alone."
        )
    if stopped := [model for model in models if model not in flagged("converged")]:
        yield f"The fit stopped at its iteration limit for {', '.join(stopped)}."
