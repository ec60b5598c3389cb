"""The alpha functions: a pure component's a(T) = a_c α(T/Tc)."""

from collections.abc import Callable
from math import exp, log, sqrt
from typing import NamedTuple

from tieline.compiled.jit import inlined
from tieline.eos.cubics import Cubic
from tieline.eos.layout import ALPHA, TC, Eos
from tieline.errors import InputError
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


def _twu_parameters(component: Component, cubic: Cubic) -> tuple[float, ...]:
    if component.twu is None:
        raise InputError(f"alpha='twu' needs twu=(L, M, N) for each component, but {component.name} has none")
    return component.twu


@inlined
def _twu(eos: Eos, i: int, T: float) -> float:
    """α = Tr^(N(M - 1)) exp[L (1 - Tr^(MN))] (Twu et al. 1991)."""
    L, M, N, ln_Tr = (
        eos.pure[ALPHA, i],
        eos.pure[ALPHA + 1, i],
        eos.pure[ALPHA + 2, i],
        log(T / eos.pure[TC, i]),
    )
    return exp(0.5 * (N * (M - 1.0) * ln_Tr + L * (1.0 - exp(M * N * ln_Tr))))


ALPHAS = {"soave": Alpha(_soave_kappa, _soave), "twu": Alpha(_twu_parameters, _twu)}
