"""The solubility y of a pure solid, the last component: the smallest root of y φ(y) P = f_solid."""

from math import exp, inf, log, nan

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.eos.helmholtz import fugacity
from tieline.eos.layout import ABSENT, STABLE, Eos
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.stability import lowest_distance

_DILUTE, _LONGEST_STEP, _ALL_SOLUTE = 1e-3, 0.05, 1.0 - 1e-6  # in y
_MOST_STEPS, _CONVERGED, _CLOSED_BRACKET = 200, 1e-7, 1e-13
_LEAST_SLOPE = 0.05
_UNSTABLE_BELOW = -1e-8


@inlined
def _dissolve(solvent: Array, y: float, z: Array) -> None:
    for i in range(len(solvent)):
        z[i] = solvent[i] * (1.0 - y)
    z[len(solvent)] = max(y, ABSENT)


@kernel
def solubility(
    eos: Eos, T: float, P: float, ln_solid: float, solvent: Array, check: bool
) -> tuple[int, float]:
    """The status and y, given ln(f_solid/P) and the solute-free composition.

    Newton's method on ln y climbs from infinite dilution. The residual is concave up to its first maximum,
    so no step passes the first of three roots.
    """
    solute = len(solvent)
    fluid, ln_phi, slopes = matrix(1, solute + 1), vector(solute + 1), matrix(solute + 1, solute + 1)
    z = fluid[0]
    _dissolve(solvent, 0.0, z)
    fugacity(eos, T, P, z, STABLE, ln_phi, slopes, False)
    ln_y, low, high = min(ln_solid - ln_phi[solute], log(_DILUTE)), -inf, inf
    for _ in range(_MOST_STEPS):
        y = exp(ln_y)
        _dissolve(solvent, y, z)
        fugacity(eos, T, P, z, STABLE, ln_phi, slopes, True)
        excess = ln_y + ln_phi[solute] - ln_solid
        slope = 1.0 + y * slopes[solute, solute] / (1.0 - y)
        if abs(excess) < _CONVERGED * slope**2:
            if check and lowest_distance(eos, T, P, fluid, _UNSTABLE_BELOW, ln_phi, 0.0) < _UNSTABLE_BELOW:
                return status.UNSTABLE, nan
            return status.OK, exp(ln_y - excess / slope)
        low, high = (low, ln_y) if excess > 0.0 else (ln_y, high)
        if high - low < _CLOSED_BRACKET:
            # The fluid changes its root here, so it is inside a two-phase region.
            return status.UNSTABLE, nan
        if y > _ALL_SOLUTE and excess < 0.0:
            return status.NO_SOLID, nan
        longest = log(min(2.0 * y + _DILUTE, y + _LONGEST_STEP, 0.5 * (y + 1.0))) - ln_y
        ln_y += min(-excess / (slope if slope > _LEAST_SLOPE else _LEAST_SLOPE), longest)
        if not low < ln_y < high:
            ln_y = 0.5 * (low + high)
    return status.NOT_CONVERGED, nan
