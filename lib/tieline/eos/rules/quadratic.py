"""The double sum q = ΣΣ x_i x_j q_ij, of which several rules are made."""

from tieline.compiled.jit import Array, inlined
from tieline.eos.layout import COVOLUME


@inlined
def double_sum(pairs: Array, layer: int, x: Array, first: Array, row: int) -> float:
    """q from `pairs[layer]`. ∂(n²q)/∂n_i goes to `first[row]`."""
    total = 0.0
    for i in range(len(x)):
        mean = 0.0
        for j in range(len(x)):
            mean += pairs[layer, i, j] * x[j]
        first[row, i] = 2.0 * mean
        total += x[i] * mean
    return total


@inlined
def covolume(pairs: Array, layer: int, x: Array, first: Array) -> float:
    """b as a double sum, with ∂(nb)/∂n_i."""
    b = double_sum(pairs, layer, x, first, COVOLUME)
    for i in range(len(x)):
        first[COVOLUME, i] -= b
    return b


@inlined
def covolume_curvature(pairs: Array, layer: int, first: Array, i: int, j: int) -> float:
    return 2.0 * pairs[layer, i, j] - first[COVOLUME, i] - first[COVOLUME, j]
