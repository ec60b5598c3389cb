"""k(T) with shared l and m for each model: its error on the data, and on data that it has not seen."""

import numpy as np
import xarray as xr

from tieline.constants import KELVIN, NUMBER, PERCENT
from tieline.fitting.folds import Folds
from tieline.fitting.intervals import half_width
from tieline.fitting.temperature import Line, fit_line, values_at
from tieline.systems.binary.fitting import JointFit, binary_folds
from tieline.systems.binary.objective import BinaryObjective
from tieline.systems.binary.scores import compare, per_point, stacked
from tieline.systems.binary.system import Binary


def run(binary: Binary) -> xr.DataTree:
    data, models = binary.data, binary.stages["regress"]["isotherms"]["model"].to_numpy().tolist()
    folds = binary_folds(data)
    parts = [_correlate(BinaryObjective(binary.components, model, data), folds) for model in models]
    nodes = {key: stacked([part[key] for part in parts], "model", models) for key in parts[0]}
    T = data.T[data.fitted]
    nodes["/"] = nodes["/"].assign(T_min=((), T.min(), KELVIN), T_max=((), T.max(), KELVIN))
    nodes["/"].attrs["held_out_scheme"] = folds.scheme
    references = binary.stages["ingest"]["reference"].to_numpy()[data.fitted].tolist()
    nodes["/"].attrs["references"] = "\n".join(filter(None, dict.fromkeys(references)))
    nodes["held_out"]["fold"] = ("point", folds.of_point)
    nodes["constants"] = binary.stages["estimate"].to_dataset().drop_attrs(deep=False)
    return xr.DataTree.from_dict(nodes)


def _correlate(objective: BinaryObjective, folds: Folds) -> dict[str, xr.Dataset]:
    data, fit = objective.data, JointFit(objective)
    along = fit.k_of_isotherms()
    isotherms = compare(objective, per_point(data, along.values)).assign(
        kij=("isotherm", along.values["kij"], NUMBER),
        kij_half_width=("isotherm", along.half_width("kij"), NUMBER),
    )
    line, held_out = compare(objective, values_at(fit.lines, data.T)), compare(objective, fit.held_out(folds))
    summary = _coefficients(fit.lines).assign(
        undetermined=" ".join(fit.undetermined()),
        converged=fit.solution.converged[0],
        kij_r=((), fit_line(data.isotherms, along.values["kij"]).r, NUMBER),
        aard_percent=((), float(line["score"].sel(quantity="aard_percent")), PERCENT),
        cv_aard_percent=((), float(held_out["score"].sel(quantity="aard_percent")), PERCENT),
        n_points=int(data.fitted.sum()),
        n_failed=int(np.sum(data.fitted & (line["reason"].values != ""))),
    )
    return {"/": summary, "isotherms": isotherms, "line": line, "held_out": held_out}


def _coefficients(lines: dict[str, Line]) -> xr.Dataset:
    k, lij, mij = (lines.get(name, Line(0.0)) for name in ("kij", "lij", "mij"))
    variables = {}
    for name, value, error, units in (
        ("kij_intercept", k.intercept, k.intercept_error, NUMBER),
        ("lij", lij.intercept, lij.intercept_error, NUMBER),
        ("mij", mij.intercept, mij.intercept_error, NUMBER),
        ("kij_slope", k.slope, k.slope_error, {"units": "1/K"}),
    ):
        variables[name] = ((), value, units)
        variables[f"{name}_standard_error"] = ((), error, units)
        variables[f"{name}_half_width"] = ((), half_width(error, k.dof), units)
    return xr.Dataset(variables)
