"""What the excess-Gibbs rules share: D = a/(bRT) = Σ x_i a_i/(b_i RT) - g/(ΛRT), with g from NRTL.

    g/RT = Σ_i x_i r_i,   r_i = Σ_j x_j τ_ji G_ji / C_i,   C_i = Σ_j x_j G_ji,   G_ij = exp(-α_ij τ_ij)

τ_ij = A_ij/T, α is the nonrandomness, and Λ is the cubic's logarithm at b/v = 1.
"""

from math import exp

from tieline.compiled.jit import Array, inlined, kernel
from tieline.eos.layout import SPARE, B, Eos
from tieline.eos.packing import attraction_log

ENERGY, NONRANDOMNESS, OWN = range(3)  # layers of the tables; the last is the rule's own
_TAU, _G = range(2)  # layers of the memo
_R, _PER_C, OF_D, D, B_MIXED = range(SPARE, SPARE + 5)  # the last two rows hold one number each


@kernel
def prepare_nrtl(eos: Eos, T: float) -> None:
    for i in range(eos.pure.shape[1]):
        for j in range(eos.pure.shape[1]):
            eos.memo[_TAU, i, j] = eos.pairs[ENERGY, i, j] / T
            eos.memo[_G, i, j] = exp(-eos.pairs[NONRANDOMNESS, i, j] * eos.memo[_TAU, i, j])


@inlined
def _slope(eos: Eos, first: Array, k: int, i: int) -> float:
    """∂r_i/∂n_k."""
    return eos.memo[_G, k, i] * (eos.memo[_TAU, k, i] - first[_R, i]) * first[_PER_C, i]


@kernel
def reduced_attraction(eos: Eos, x: Array, first: Array) -> float:
    """D. ∂(nD)/∂n_i goes to `first[OF_D]`."""
    n, per_lambda, total = len(x), 1.0 / attraction_log(eos, 1.0), 0.0
    for i in range(n):
        weights = energy = 0.0
        for j in range(n):
            weights += x[j] * eos.memo[_G, j, i]
            energy += x[j] * eos.memo[_G, j, i] * eos.memo[_TAU, j, i]
        first[_R, i], first[_PER_C, i] = energy / weights, 1.0 / weights
    for k in range(n):
        ln_gamma = first[_R, k]
        for i in range(n):
            ln_gamma += x[i] * _slope(eos, first, k, i)
        first[OF_D, k] = eos.root_a[k] ** 2 / eos.pure[B, k] - ln_gamma * per_lambda
        total += x[k] * first[OF_D, k]
    first[D, 0] = total
    return total


@kernel
def reduced_curvature(eos: Eos, x: Array, first: Array, i: int, j: int) -> float:
    """∂²(nD)/∂n_i∂n_j."""
    total = _slope(eos, first, i, j) + _slope(eos, first, j, i)
    for k in range(len(x)):
        crossed = (
            _slope(eos, first, i, k) * eos.memo[_G, j, k] + _slope(eos, first, j, k) * eos.memo[_G, i, k]
        )
        total -= x[k] * crossed * first[_PER_C, k]
    return -total / attraction_log(eos, 1.0)
