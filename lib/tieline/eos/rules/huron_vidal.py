"""The rule of Huron and Vidal with NRTL: b = Σ x_i b_i, and a = bRT D with D of `excess_gibbs`."""

from collections.abc import Sequence

from tieline.compiled.jit import Array, kernel
from tieline.eos.layout import ATTRACTION, COVOLUME, B, Eos
from tieline.eos.rules.excess_gibbs import (
    B_MIXED,
    OF_D,
    prepare_nrtl,
    reduced_attraction,
    reduced_curvature,
)
from tieline.substances.component import Component

PARAMETERS, ALPHAS = ("aij", "nonrandomness"), ()


def tables(components: Sequence[Component], pure: Array, aij: Array, nonrandomness: Array) -> list[Array]:
    return [aij, nonrandomness]


prepare = prepare_nrtl


@kernel
def mix(eos: Eos, x: Array, first: Array) -> tuple[float, float]:
    reduced, b = reduced_attraction(eos, x, first), 0.0
    for i in range(len(x)):
        b += x[i] * eos.pure[B, i]
    for i in range(len(x)):
        first[COVOLUME, i] = eos.pure[B, i]
        first[ATTRACTION, i] = eos.pure[B, i] * reduced + b * first[OF_D, i]
    first[B_MIXED, 0] = b
    return b * reduced, b


@kernel
def curvature(eos: Eos, x: Array, first: Array, i: int, j: int) -> tuple[float, float]:
    crossed = eos.pure[B, i] * first[OF_D, j] + eos.pure[B, j] * first[OF_D, i]
    return crossed + first[B_MIXED, 0] * reduced_curvature(eos, x, first, i, j), 0.0
