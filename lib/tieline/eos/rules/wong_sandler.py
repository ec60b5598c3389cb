"""The rule of Wong and Sandler with NRTL: b = Q/(1 - D), and a = bRT D with D of `excess_gibbs`.

Q = ΣΣ x_i x_j (1 - k_ij)(B_i + B_j)/2 is the second virial coefficient, with B_i = b_i - a_i/RT.
"""

from collections.abc import Sequence

from tieline.compiled.jit import Array, kernel
from tieline.eos.layout import ATTRACTION, COVOLUME, B, Eos
from tieline.eos.rules.excess_gibbs import (
    B_MIXED,
    OF_D,
    OWN,
    D,
    prepare_nrtl,
    reduced_attraction,
    reduced_curvature,
)
from tieline.eos.rules.quadratic import double_sum
from tieline.substances.component import Component

PARAMETERS, ALPHAS = ("aij", "nonrandomness", "kij"), ()


def tables(
    components: Sequence[Component], pure: Array, aij: Array, nonrandomness: Array, kij: Array
) -> list[Array]:
    return [aij, nonrandomness, (1 - kij) / 2]


@kernel
def prepare(eos: Eos, T: float) -> None:
    prepare_nrtl(eos, T)
    for i in range(eos.pure.shape[1]):
        for j in range(eos.pure.shape[1]):
            virials = eos.pure[B, i] - eos.root_a[i] ** 2 + eos.pure[B, j] - eos.root_a[j] ** 2
            eos.memo[OWN, i, j] = eos.pairs[OWN, i, j] * virials


@kernel
def mix(eos: Eos, x: Array, first: Array) -> tuple[float, float]:
    reduced = reduced_attraction(eos, x, first)
    b = first[B_MIXED, 0] = double_sum(eos.memo, OWN, x, first, COVOLUME) / (1.0 - reduced)
    for i in range(len(x)):
        first[COVOLUME, i] = (first[COVOLUME, i] - b * (1.0 - first[OF_D, i])) / (1.0 - reduced)
        first[ATTRACTION, i] = first[COVOLUME, i] * reduced + b * first[OF_D, i]
    return b * reduced, b


@kernel
def curvature(eos: Eos, x: Array, first: Array, i: int, j: int) -> tuple[float, float]:
    b_i, b_j, reduced = first[COVOLUME, i], first[COVOLUME, j], first[D, 0]
    shared = (
        b_i * first[OF_D, j]
        + b_j * first[OF_D, i]
        + first[B_MIXED, 0] * reduced_curvature(eos, x, first, i, j)
    )
    b_ij = (2.0 * eos.memo[OWN, i, j] - b_i - b_j + shared) / (1.0 - reduced)
    return b_ij * reduced + shared, b_ij
