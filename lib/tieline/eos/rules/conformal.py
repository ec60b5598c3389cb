"""The conformal rule of Benmekki and Mansoori (1988), eqs. 16-24.

Soave's a(T) is (√c - √(dRT))², with c = a_c (1 + κ)² and d = a_c κ²/(R Tc). Then c, b and d are double sums:

    b_ij = (1 - l)³ [(∛b_i + ∛b_j)/2]³,   d_ij likewise with m,   c_ij = (1 - k) b_ij √(c_i c_j/(b_i b_j))
"""

from collections.abc import Sequence
from math import sqrt

import numpy as np

from tieline.compiled.jit import Array, inlined
from tieline.constants import R
from tieline.eos.layout import ALPHA, ATTRACTION, ROOT_AC, SPARE, TC, B, Eos
from tieline.eos.rules.quadratic import covolume, covolume_curvature, double_sum
from tieline.errors import InputError
from tieline.substances.component import Component

PARAMETERS, ALPHAS = ("kij", "lij", "mij"), ("soave",)
_C, _B, _D = range(3)  # layers
_OF_ROOT_C, _OF_ROOT_D, _ROOT_C, _ROOT_D = range(SPARE, SPARE + 4)


def tables(components: Sequence[Component], pure: Array, kij: Array, lij: Array, mij: Array) -> list[Array]:
    kappa = pure[ALPHA]
    if (kappa <= 0).any():
        name = components[int(kappa.argmin())].name
        raise InputError(f"the conformal rule needs κ > 0, which {name} lacks with its omega: use vdw")
    energy, d = pure[ROOT_AC] * (1 + kappa) * np.sqrt(R / pure[B]), (pure[ROOT_AC] * kappa) ** 2 / pure[TC]
    b_ij, d_ij = (
        ((1 - correction) * np.add.outer(np.cbrt(size), np.cbrt(size)) / 2) ** 3
        for size, correction in ((pure[B], lij), (d, mij))
    )
    return [(1 - kij) * np.outer(energy, energy) * b_ij, b_ij, d_ij]


def like_van_der_waals(components: Sequence[Component], pure: Array) -> dict[str, float]:
    """The k, l, m of a binary that make c and d geometric means and b an arithmetic one.

    For molecules of unlike size these values are far from zero.
    """
    c, b, d = tables(components, pure, *np.zeros((3, 2, 2)))
    size = (b[0, 0] + b[1, 1]) / 2 / b[0, 1]
    k = 1 - np.sqrt(c[0, 0] * c[1, 1]) / (c[0, 1] * size)
    return {"kij": k, "lij": 1 - np.cbrt(size), "mij": 1 - np.cbrt(np.sqrt(d[0, 0] * d[1, 1]) / d[0, 1])}


@inlined
def prepare(eos: Eos, T: float) -> None:
    for i in range(eos.pure.shape[1]):
        for j in range(eos.pure.shape[1]):
            eos.memo[_C, i, j] = eos.pairs[_C, i, j] / (R * T)


@inlined
def mix(eos: Eos, x: Array, first: Array) -> tuple[float, float]:
    root_c = first[_ROOT_C, 0] = sqrt(double_sum(eos.memo, _C, x, first, _OF_ROOT_C))
    root_d = first[_ROOT_D, 0] = sqrt(double_sum(eos.pairs, _D, x, first, _OF_ROOT_D))
    for i in range(len(x)):
        first[_OF_ROOT_C, i] /= 2.0 * root_c
        first[_OF_ROOT_D, i] /= 2.0 * root_d
        first[ATTRACTION, i] = 2.0 * (root_c - root_d) * (first[_OF_ROOT_C, i] - first[_OF_ROOT_D, i])
    return (root_c - root_d) ** 2, covolume(eos.pairs, _B, x, first)


@inlined
def curvature(eos: Eos, x: Array, first: Array, i: int, j: int) -> tuple[float, float]:
    root_c, c_i, c_j = first[_ROOT_C, 0], first[_OF_ROOT_C, i], first[_OF_ROOT_C, j]
    root_d, d_i, d_j = first[_ROOT_D, 0], first[_OF_ROOT_D, i], first[_OF_ROOT_D, j]
    c_ij, d_ij = (eos.memo[_C, i, j] - c_i * c_j) / root_c, (eos.pairs[_D, i, j] - d_i * d_j) / root_d
    attraction = 2.0 * ((c_i - d_i) * (c_j - d_j) + (root_c - root_d) * (c_ij - d_ij))
    return attraction, covolume_curvature(eos.pairs, _B, first, i, j)
