"""Van der Waals mixing: double sums over a_ij = (1 - k_ij) √(a_i a_j) and b_ij = (1 - l_ij)(b_i + b_j)/2."""

from collections.abc import Sequence

import numpy as np

from tieline.compiled.jit import Array, inlined
from tieline.eos.layout import ATTRACTION, B, Eos
from tieline.eos.rules.quadratic import covolume, covolume_curvature, double_sum
from tieline.substances.component import Component

PARAMETERS, ALPHAS = ("kij", "lij"), ()
_ATTRACTION, _COVOLUME = range(2)  # layers


def tables(components: Sequence[Component], pure: Array, kij: Array, lij: Array) -> list[Array]:
    return [1 - kij, (1 - lij) * np.add.outer(pure[B], pure[B]) / 2]


@inlined
def prepare(eos: Eos, T: float) -> None:
    for i in range(eos.pure.shape[1]):
        for j in range(eos.pure.shape[1]):
            eos.memo[_ATTRACTION, i, j] = eos.pairs[_ATTRACTION, i, j] * eos.root_a[i] * eos.root_a[j]


@inlined
def mix(eos: Eos, x: Array, first: Array) -> tuple[float, float]:
    return double_sum(eos.memo, _ATTRACTION, x, first, ATTRACTION), covolume(eos.pairs, _COVOLUME, x, first)


@inlined
def curvature(eos: Eos, x: Array, first: Array, i: int, j: int) -> tuple[float, float]:
    return 2.0 * eos.memo[_ATTRACTION, i, j], covolume_curvature(eos.pairs, _COVOLUME, first, i, j)
