"""Phase diagrams from each model's k(T), l and m: P-x-y on isotherms and T-x-y on measured isobars."""

import numpy as np
import pandas as pd
import xarray as xr

from tieline.config.binary import BinarySystem
from tieline.equilibrium.mixture import Mixture
from tieline.equilibrium.seeding import clustered_fractions
from tieline.regression.binary_models import MODELS
from tieline.regression.binary_objective import binary_mixture
from tieline.regression.least_squares import Floats
from tieline.stages.binary.inputs import components_of
from tieline.stages.binary.scores import KELVIN, NUMBER, stacked
from tieline.stages.binary.tie_lines import tie_line_table
from tieline.stages.job import Job
from tieline.substances.component import Component

_MAX_DIAGRAMS = 3
_SAME_ISOBAR = 0.01
_HEADROOM = 1.5  # over the highest measured pressure, for a branch that has no end
_ISOBAR_STEPS, _ISOBAR_PASSES = 81, 6


def run(job: Job[BinarySystem]) -> xr.DataTree:
    components, points = components_of(job), job.results["ingest"]
    fits = job.results["correlate"].to_dataset()
    models = fits["model"].values.tolist()
    pressures = np.unique(points["P"].to_numpy()[points["isobaric"].to_numpy()])
    isobars = _spread(pressures[np.diff(pressures, prepend=0) > _SAME_ISOBAR * pressures])
    temperatures = job.system.diagrams_K or _spread(
        job.results["correlate"]["isotherms"]["isotherm"].to_numpy()
    )
    P_max = _HEADROOM * max(float(points["P"].max()), *(c.Pc for c in components))
    nodes = {
        f"isotherms/{i}/{model}": _mixture(components, fits.sel(model=model), T).binary_diagram(
            T, P_max=P_max
        )
        for i, T in enumerate(temperatures)
        for model in models
    }
    if len(isobars):
        curves = [_isobars(components, fits.sel(model=model), isobars) for model in models]
        nodes["isobars"] = stacked(curves, "model", models)
    return xr.DataTree.from_dict(nodes)


def tables(result: xr.DataTree) -> dict[str, pd.DataFrame]:
    return tie_line_table(result)


def _spread(values: Floats) -> Floats:
    return values[np.linspace(0, len(values) - 1, min(len(values), _MAX_DIAGRAMS)).round().astype(int)]


def _mixture(components: tuple[Component, ...], fit: xr.Dataset, T: float | Floats) -> Mixture:
    k = float(fit["kij_intercept"]) + float(fit["kij_slope"]) * np.asarray(T)
    parameters = np.stack(np.broadcast_arrays(k, float(fit["lij"]), float(fit["mij"])), axis=-1)
    return binary_mixture(components, MODELS[fit["model"].item()].rule, parameters)


def _isobars(components: tuple[Component, ...], fit: xr.Dataset, pressures: Floats) -> xr.Dataset:
    """k depends on the temperature sought, but so weakly that substitution settles it."""
    x = clustered_fractions(_ISOBAR_STEPS)
    T = np.full((len(pressures), len(x)), float(fit["T_min"] + fit["T_max"]) / 2)
    for _ in range(_ISOBAR_PASSES):
        point = _mixture(components, fit, T).bubble_temperature(pressures[:, None], np.stack([x, 1 - x], -1))
        T = np.where(point.ok, point.T, T)
    return xr.Dataset(
        {
            "T": (("P", "x"), np.where(point.ok, T, np.nan), KELVIN),
            "y": (("P", "x"), point.y[..., 0], NUMBER),
        },
        coords={"P": ("P", pressures, {"units": "Pa"}), "x": ("x", x, NUMBER)},
    )
