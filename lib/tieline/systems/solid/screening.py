"""Points that deserve a second look. They are flagged, and stay in every fit."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import orth
from scipy.special import stdtrit

from tieline.arrays import Floats
from tieline.systems.solid.series import Series, cosolvent_levels

_SIGNIFICANCE = 0.01  # for the whole series, shared among its points
_SMALLEST_OUTLIER = 0.2  # in ln y; precise data would otherwise have outliers that harm nobody
_LARGEST_FALL = 0.8  # y over that at the next lower pressure
_DILUTE = 0.1
_DETECTABLE = 1e-10


def flag_points(series: Series, sublimation_pressure: Floats) -> list[str]:
    """For each point, what is odd about it; empty if nothing is. The pressure (Pa) may be NaN."""
    tests = {
        "outlier": find_outliers(series),
        "y falls as the pressure rises": _falls_with_pressure(series),
        "y is below that of an ideal gas": series.y * series.states.P < sublimation_pressure,
        f"y is above {_DILUTE:g}, too high for a solid that has not melted": series.y > _DILUTE,
        f"y is below {_DETECTABLE:g}, too low to measure": series.y < _DETECTABLE,
    }
    return ["; ".join(text for text, hit in tests.items() if hit[i]) for i in range(series.y.size)]


def find_outliers(series: Series) -> NDArray[np.bool_]:
    """Points that the others do not predict, by a Bonferroni test of the studentised deleted residual.

    The yardstick is a flexible surface in density and temperature, not a fitted model: a low outlier can
    capture an AARD fit, and a stiff model would blame good points for its own misfit.
    """
    states = series.nominal_states
    density, cold = states.density / states.density.mean(), states.T.mean() / states.T
    design = np.column_stack([np.ones_like(cold), density, np.log(density), cold, cold * density, states.x])
    outlier = np.full(series.y.size, False)
    while (worst := _worst_outlier(design[~outlier], np.log(series.y[~outlier]))) is not None:
        outlier[np.flatnonzero(~outlier)[worst]] = True
    return outlier


def _worst_outlier(design: Floats, ln_y: Floats) -> int | None:
    space = orth(design, rcond=1e-9)
    dof = ln_y.size - space.shape[1] - 1
    if dof < 3:
        return None
    residual = ln_y - space @ (space.T @ ln_y)
    freedom = np.maximum(1 - np.sum(space**2, axis=1), 1e-9)
    share = residual**2 / freedom
    worst = int(share.argmax())
    others_variance = (residual @ residual - share[worst]) / dof
    critical = stdtrit(dof, 1 - _SIGNIFICANCE / (2 * ln_y.size))
    is_large = abs(residual[worst] / freedom[worst]) > _SMALLEST_OUTLIER
    return worst if is_large and share[worst] > critical**2 * others_variance else None


def _falls_with_pressure(series: Series) -> NDArray[np.bool_]:
    """Only above half the solvent's highest density: in a thin gas y does fall with pressure."""
    states, falls = series.nominal_states, np.full(series.y.size, False)
    dense = states.density > states.density.max() / 2
    for T in series.isotherms:
        for x in cosolvent_levels(states.x):
            members = np.flatnonzero((states.T == T) & (states.x == x) & dense)
            members = members[np.argsort(states.P[members])]
            rises = np.diff(states.P[members]) > 0
            falls[members[1:]] = rises & (series.y[members[1:]] < _LARGEST_FALL * series.y[members[:-1]])
    return falls
