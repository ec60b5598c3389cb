"""The alpha functions: a pure component's a(T) = a_c α(T/Tc)."""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

from tieline.compiled.jit import inlined
from tieline.eos.cubics import Cubic
from tieline.eos.layout import ALPHA, TC, Eos
from tieline.substances.component import Component


class Alpha(NamedTuple):
    """A component's `coefficients` go into `Eos.pure`, from which the kernel `root(eos, i, T)` gives √α."""

    coefficients: Callable[[Component, Cubic], tuple[float, ...]]
    root: Callable[[Eos, int, float], float]


def _soave_kappa(component: Component, cubic: Cubic) -> tuple[float]:
    return (sum(factor * component.omega**power for power, factor in enumerate(cubic.kappa)),)


@inlined
def _soave(eos: Eos, i: int, T: float) -> float:
    """√α = 1 + κ (1 - √(T/Tc))."""
    return abs(1.0 + eos.pure[ALPHA, i] * (1.0 - sqrt(T / eos.pure[TC, i])))


ALPHAS = {"soave": Alpha(_soave_kappa, _soave)}
