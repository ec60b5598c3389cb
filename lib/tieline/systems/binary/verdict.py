"""Which of a binary's models to use, and what to beware of."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr

from tieline.fitting.intervals import scatter_half_width
from tieline.fitting.ranking import Merit, ranks
from tieline.formatting import percent
from tieline.systems.binary.fitting import DETERMINED_WITHIN
from tieline.systems.binary.pair import pair_from_results
from tieline.systems.binary.points import PRESSURE_ROLES
from tieline.systems.binary.system import Binary
from tieline.systems.fluid_model import Evidence, FluidModel, pair_lines
from tieline.systems.registry import EQUATIONS, REGRESSED

_POOR_FIT_PERCENT = 10.0
_CLOSE = 1.1  # held-out errors within this ratio do not separate two models


def held_out_errors(correlate: xr.DataTree) -> pd.Series:
    """By model, the best first. They are in the quantity that the series' name gives: pressure, if fitted."""
    scores = correlate["held_out"].to_dataset()["score"]
    quantity = scores["quantity"].values[int(np.argmax(scores.notnull().any("model").values))]
    errors = scores.sel(quantity=quantity).to_series().rename(quantity)
    in_percent = errors * (100 if quantity == "mean_abs_dy" else 1)
    merits = [Merit(error, len(EQUATIONS[str(model)].pair)) for model, error in in_percent.items()]
    return errors.iloc[np.argsort(ranks(merits))]


def simpler_rival(errors: pd.Series) -> str | None:
    """The simplest model with fewer parameters than the best, whose error is nearly as low."""
    size = {str(model): len(EQUATIONS[str(model)].pair) for model in errors.index}
    close = [
        name
        for name in size
        if size[name] < size[errors.index[0]] and errors[name] <= _CLOSE * errors.iloc[0]
    ]
    return min(close, key=size.__getitem__, default=None)


def models(binary: Binary) -> Iterator[FluidModel]:
    correlate, points = binary.stages["correlate"], binary.stages["regress"]["points"].to_dataset()
    T, x, y, role, fitted = (points[key].values for key in ("T", "x", "y", "role", "fitted"))
    for name in held_out_errors(correlate).index:
        pair, held_out = (
            pair_from_results(correlate, name),
            correlate["held_out"].to_dataset().sel(model=name),
        )
        evidence = Evidence(
            T[fitted],
            np.column_stack([x, 1 - x])[fitted],
            scatter_half_width(np.log1p(held_out["deviation"].values[np.isin(role, PRESSURE_ROLES)])),
            scatter_half_width(held_out["y_calculated"].values - y),
        )
        yield FluidModel(
            name=name,
            variant=REGRESSED,
            held_out_error=pair.cv_aard_percent,
            components=binary.components,
            lines=pair_lines(vars(pair)),
            evidence=evidence,
        )


def cautions(binary: Binary) -> Iterator[str]:
    correlate, points = binary.stages["correlate"], binary.stages["regress"]["points"].to_dataset()
    fits = correlate.to_dataset()[["n_failed", "undetermined", "converged", "aard_percent"]].to_dataframe()
    if failed := [f"{n} with {model}" for model, n in fits["n_failed"].items() if n]:
        yield (
            f"Points without a stable solution: {', '.join(failed)}. They stay in the fit and count "
            "in its error; the section lists each with its reason."
        )
    loose = {model: [name[0] for name in names.split()] for model, names in fits["undetermined"].items()}
    if named := [f"{', '.join(symbols)} of {model}" for model, symbols in loose.items() if symbols]:
        yield (
            f"Not determined by these data (95 % interval wider than ±{DETERMINED_WITHIN}): "
            f"{'; '.join(named)}. Use a model's parameters only as a whole set."
        )
    if stopped := fits.index[~fits["converged"].astype(bool)].tolist():
        yield f"The fit stopped at its iteration limit for {', '.join(stopped)}."
    if (best := fits["aard_percent"].min()) > _POOR_FIT_PERCENT:
        yield f"No model describes these data well: the best misses the pressures by {percent(best)}."
    if unused := Counter(points["role"].values[~points["fitted"].values.astype(bool)].tolist()):
        listed = ", ".join(f"{role.removeprefix('not used: ')} ({n})" for role, n in unused.items())
        yield f"Points outside the fit: {listed}."
