"""Which phases count as liquids. Beside a critical point that is a convention, and this is its one home."""

from math import inf

from tieline.compiled.jit import Array, kernel, matrix, vector
from tieline.compiled.linear import copy
from tieline.eos.helmholtz import fugacity, mix
from tieline.eos.layout import N_ROWS, STABLE, Eos
from tieline.equilibrium.kernels.stability import lowest_distance

# In b/v. Beside a mixture's critical point, the vapour can be a little denser than a pure critical fluid.
_DENSEST_SUBCRITICAL_VAPOUR, _THINNEST_LIQUID = 0.3, 0.15


@kernel
def _packing_and_coldness(eos: Eos, T: float, x: Array, volume: float) -> tuple[float, float]:
    """b/v, and a/(bRT) over its critical value: above 1 if a pure fluid with this a and b could boil."""
    a, b, _ = mix(eos, T, x, matrix(N_ROWS, len(x)))
    return b / volume, a / (b * eos.critical_attraction)


@kernel
def is_dense(eos: Eos, T: float, x: Array, volume: float) -> bool:
    """Whether a phase is a liquid even if it is the lightest one present.

    It is if it has condensed, or if it is as dense as a liquid and not far above its critical temperature.
    The gas of methane + decane stays a vapour up to their critical point; CO2 at 310 K and 300 bar does not.
    """
    packing, coldness = _packing_and_coldness(eos, T, x, volume)
    return packing > (_DENSEST_SUBCRITICAL_VAPOUR if coldness > 1.0 else 1.0 - coldness / 2.0)


@kernel
def is_lone_liquid(eos: Eos, T: float, P: float, x: Array, volume: float) -> bool:
    """Whether a phase that stands alone is a liquid. One that is about to boil is."""
    n = len(x)
    feed, nearest, ln_phi = matrix(1, n), vector(n), vector(n)
    packing, coldness = _packing_and_coldness(eos, T, x, volume)
    if is_dense(eos, T, x, volume) or (coldness > 1.0 and packing > eos.critical_packing):
        return True
    if packing < _THINNEST_LIQUID:
        return False
    copy(x, feed[0])
    if not lowest_distance(eos, T, P, feed, -inf, nearest, inf) < inf:
        return False
    return fugacity(eos, T, P, nearest, STABLE, ln_phi, matrix(0, 0), False).packing < packing
