"""The crossover pressure: below it a warmer solvent dissolves less, and above it more."""

import numpy as np

from tieline.arrays import Floats
from tieline.systems.solid.series import Series


def crossover_pressure(P: Floats, ln_y_cold: Floats, ln_y_warm: Floats) -> float:
    """The highest of the rising pressures P at which the warm isotherm climbs past the cold one, or NaN."""
    gap = ln_y_warm - ln_y_cold
    crossings = np.flatnonzero((gap[:-1] < 0) & (gap[1:] >= 0))
    if crossings.size == 0:
        return np.nan
    around = slice(crossings[-1], crossings[-1] + 2)
    return float(np.interp(0, gap[around], P[around]))


def interpolate_isotherm(points: Series, density: Floats) -> Floats:
    """ln y at the solvent's densities, on straight lines between one isotherm's points; NaN beyond them.

    ln y is nearly linear in the density, and far from linear in the pressure.
    """
    if points.y.size == 0:
        return np.full(density.shape, np.nan)
    order = np.argsort(points.states.density)
    return np.interp(density, points.states.density[order], np.log(points.y[order]), np.nan, np.nan)
