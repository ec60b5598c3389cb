"""Phase diagrams from each model's lines in T: P-x-y on isotherms and T-x-y on measured isobars."""

import numpy as np
import pandas as pd
import xarray as xr

from tieline.arrays import Floats
from tieline.constants import KELVIN, NUMBER, PASCAL
from tieline.equilibrium.seeding import clustered_fractions
from tieline.systems.binary import tie_lines
from tieline.systems.binary.scores import stacked
from tieline.systems.binary.system import Binary
from tieline.systems.binary.verdict import models
from tieline.systems.envelopes import envelope_nodes, envelope_tables
from tieline.systems.fluid_model import FluidModel, boiling_at

_MAX_DIAGRAMS = 3
_SAME_ISOBAR = 0.01
_HEADROOM = 1.5  # over the highest measured pressure, for a branch that has no end
_ISOBAR_STEPS = 81


def run(binary: Binary) -> xr.DataTree:
    points, correlate = binary.stages["ingest"], binary.stages["correlate"]
    fitted, names = {model.name: model for model in models(binary)}, correlate["model"].to_numpy().tolist()
    pressures = np.unique(points["P"].to_numpy()[points["isobaric"].to_numpy()])
    isobars = _spread(pressures[np.diff(pressures, prepend=0) > _SAME_ISOBAR * pressures])
    asked = binary.settings.diagrams_K
    temperatures = _spread(correlate["isotherms"]["isotherm"].to_numpy()) if asked is None else asked
    P_max = _HEADROOM * max(float(points["P"].max()), *(c.Pc for c in binary.components))
    nodes = {
        f"isotherms/{i}/{name}": fitted[name].mixture(T).binary_diagram(T, P_max)
        for i, T in enumerate(temperatures)
        for name in names
    }
    nodes |= envelope_nodes(next(iter(fitted.values())), binary.settings.envelopes)
    if len(isobars) and asked != ():
        start = float(correlate["T_min"] + correlate["T_max"]) / 2
        nodes["isobars"] = stacked([_isobars(fitted[name], isobars, start) for name in names], "model", names)
    return xr.DataTree.from_dict(nodes)


def tables(result: xr.DataTree) -> dict[str, pd.DataFrame]:
    return tie_lines.tables(result) | envelope_tables(result)


def _spread(values: Floats) -> Floats:
    return values[np.linspace(0, len(values) - 1, min(len(values), _MAX_DIAGRAMS)).round().astype(int)]


def _isobars(model: FluidModel, pressures: Floats, start: float) -> xr.Dataset:
    x = clustered_fractions(_ISOBAR_STEPS)
    point = boiling_at(model, pressures[:, None], np.stack([x, 1 - x], -1), start)
    return xr.Dataset(
        {
            "T": (("P", "x"), point.T, KELVIN),
            "y": (("P", "x"), point.y[..., 0], NUMBER),
        },
        coords={"P": ("P", pressures, PASCAL), "x": ("x", x, NUMBER)},
    )
