"""For each parameter set: a fitted ε, the control with one refitted k_ij, and what they say of the term."""

import warnings

import numpy as np
import xarray as xr

from tieline.constants import NUMBER, PERCENT
from tieline.fitting.intervals import Interval, mean_difference
from tieline.systems.fluid_model import FluidModel
from tieline.systems.ternary.cases import CONFORMAL, FITTED_EPSILON, REFITTED_KIJ, THREE_BODY
from tieline.systems.ternary.comparison import TernaryData, bubble_deviations
from tieline.systems.ternary.system import Ternary
from tieline.systems.ternary.three_body import FEWEST_POINTS, fit_control, fit_epsilon, judge, ternary_folds


def run(ternary: Ternary) -> xr.DataTree:
    data = ternary.data
    data = data.select(data.has_liquid)
    # The term vanishes on the edges of the triangle, so points there say nothing about it.
    if np.all(data.x > 0, axis=1).sum() < FEWEST_POINTS:
        message = f"ε is not fitted: that takes {FEWEST_POINTS} bubble points with all three components."
        warnings.warn(message, stacklevel=2)
        return xr.DataTree()
    nodes = {}
    for name in ternary.settings.parameters:
        if THREE_BODY in (models := ternary.cases(name)):
            pairs = ternary.stages["estimate"][f"sets/{name}/pair"].to_numpy().tolist()
            nodes[name] = _test(models, data, pairs)
            if not nodes[name]["converged"].all():
                warnings.warn(f"With the {name} parameters, a fit did not converge.", stacklevel=2)
    return xr.DataTree.from_dict(nodes)


def _test(models: dict[str, FluidModel], data: TernaryData, pairs: list[str]) -> xr.Dataset:
    folds = ternary_folds(data)
    fold, scheme = folds
    term = fit_epsilon(models[THREE_BODY], data, folds)
    pair, control = fit_control(models[CONFORMAL], data, folds)
    rivals = bubble_deviations(models[CONFORMAL], data), control.held_out
    changes = [mean_difference(100 * term.held_out.error, 100 * rival.error, fold) for rival in rivals]
    fits = term, control
    errors = np.array([fit.held_out.error for fit in fits])
    return xr.Dataset(
        {
            "value": ("case", [fit.value for fit in fits], NUMBER),
            "half_width": ("case", [fit.half_width for fit in fits], NUMBER),
            "converged": ("case", [fit.converged for fit in fits]),
            "refitted_pair": pairs[pair],
            "fold": ("bubble_point", fold),
            "held_out_error": (("case", "bubble_point"), errors, NUMBER),
            "cv_aard_percent": ("case", 100 * errors.mean(axis=1), PERCENT),
            "cv_n_failed": ("case", [np.sum(fit.held_out.reason != "") for fit in fits]),
            "change": (("against", "estimate"), np.array(changes), PERCENT),
        },
        coords={
            "case": [FITTED_EPSILON, REFITTED_KIJ],
            "against": [CONFORMAL, REFITTED_KIJ],
            "estimate": list(Interval._fields),
        },
        attrs={"held_out_scheme": scheme, "verdict": str(judge(*changes))},
    )
