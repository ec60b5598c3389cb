"""Where a mixing rule stops describing a fluid.

Wong and Sandler's b = Q/(1 - D), with D = a/(bRT), grows without bound as a phase nears its Boyle
temperature. The equations then have phase splits that no fluid has. Just beyond, b is negative.
"""

from math import nan

from tieline.compiled.jit import Array, kernel, matrix
from tieline.eos.helmholtz import mix
from tieline.eos.layout import N_ROWS, B, Eos

_NEAR_ONE, _INFLATED = 0.2, 2.0


@kernel
def fluid_covolume(eos: Eos, T: float, x: Array) -> float:
    """b, or NaN if it is not positive, or is far above Σ x b while D is near 1."""
    a, b, _ = mix(eos, T, x, matrix(N_ROWS, len(x)))
    linear = 0.0
    for i in range(len(x)):
        linear += x[i] * eos.pure[B, i]
    return nan if b > _INFLATED * linear and abs(a - b) < _NEAR_ONE * b else b
