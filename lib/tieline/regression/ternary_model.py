"""A ternary built from its pairs, and how far it is from measured points."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tieline.equilibrium.mixture import Mixture
from tieline.regression.deviations import Deviations, pressure_deviations
from tieline.regression.least_squares import Floats, Indices, Problems, best_start, minimise
from tieline.substances.component import Component

PAIRS = ((0, 1), (0, 2), (1, 2))
NO_VAPOUR = "no saturated vapour at this pressure"

_PAIR_OF_ELEMENT = np.array([[0, 0, 1], [0, 0, 2], [1, 2, 0]])
_PRESSURE_WEIGHT = 30.0  # against mole fractions, so that the measured pressure is all but exactly met
_PRESSURE_MET = 1e-3
_LN_K_GRID = np.array([-9, -6, -4, -2.5, -1.5, -0.8, -0.3, 0.3, 0.8, 1.5, 2.5, 4, 6, 9])


@dataclass(frozen=True)
class TernaryModel:
    """k = kij_intercept + kij_slope T, l and m, each over `PAIRS`; `nu` is in J m⁹."""

    components: tuple[Component, ...]
    rule: str
    kij_intercept: Floats
    kij_slope: Floats
    lij: Floats
    mij: Floats
    nu: float | None = None
    epsilon: float | Floats = 0.0

    def at(self, T: ArrayLike) -> Mixture:
        """The mixture whose leading axes broadcast with `T`."""
        kij = self.kij_intercept + self.kij_slope * np.asarray(T)[..., None]
        matrices = (values[..., _PAIR_OF_ELEMENT] * (1 - np.eye(3)) for values in (kij, self.lij, self.mij))
        k, lij, mij = matrices
        return Mixture(self.components, self.rule, k, lij, mij, self.epsilon, self.nu)

    def shifted(self, shift: Floats) -> "TernaryModel":
        """With `shift[..., pair]` added to k at every temperature."""
        return replace(self, kij_intercept=self.kij_intercept + shift)


class TernaryData(NamedTuple):
    """Arrays over points. A phase that was not measured is NaN; `isotherm` is the nominal temperature."""

    T: Floats
    P: Floats
    x: Floats
    y: Floats
    isotherm: Floats

    @property
    def has_liquid(self) -> NDArray[np.bool_]:
        return np.isfinite(self.x.sum(axis=-1))

    def select(self, points: NDArray[np.bool_]) -> "TernaryData":
        return TernaryData(*(values[points] for values in self))


def bubble_deviations(model: TernaryModel, data: TernaryData) -> Deviations:
    """In bubble pressure. A metastable bubble point keeps its deviation, and is marked as failed."""
    mix = model.at(data.T)
    found = pressure_deviations(mix, data.T, data.P, data.x)
    checked = mix.bubble_pressure(data.T, data.x)
    return replace(found, reason=np.where(found.reason == "", checked.reason, found.reason))


def nearest_vapours(model: TernaryModel, data: TernaryData) -> tuple[Floats, NDArray[np.object_]]:
    """The model's saturated vapour nearest to each measured one, at the measured T and P; and the reasons.

    A vapour can have two dew pressures, which meet where the dew curve turns, so its error in pressure
    is ill defined. The unknowns are ln K₁/K₃ and ln K₂/K₃, which turn the measured vapour into a liquid.
    """

    def liquid(ln_K: Floats, point: Indices) -> Floats:
        amounts = data.y[point] / np.exp(np.concatenate([ln_K, np.zeros_like(ln_K[..., :1])], axis=-1))
        return amounts / amounts.sum(axis=-1, keepdims=True)

    def residuals(ln_K: Floats, point: Indices) -> Floats:
        T, x = data.T[point], liquid(ln_K, point)
        found = pressure_deviations(model.at(T), T, data.P[point], x)
        vapour = np.where(np.isfinite(found.incipient), found.incipient, x)  # they are one at the plait point
        return np.concatenate([_PRESSURE_WEIGHT * found.residuals, vapour - data.y[point]], axis=-1)

    n = len(data.T)
    each = np.arange(n)
    problems = Problems(each, each, np.broadcast_to(np.eye(2), (n, 2, 2)), np.zeros((n, 2)))
    grid = np.stack(np.meshgrid(_LN_K_GRID, _LN_K_GRID), axis=-1).reshape(-1, 1, 2)
    start = best_start(residuals, problems, np.broadcast_to(grid, (len(grid), n, 2)))
    ln_K = minimise(residuals, problems, start, max_step=0.5).coefficients
    found = bubble_deviations(model, data._replace(x=liquid(ln_K, each)))
    reason = np.where(found.error < _PRESSURE_MET, found.reason, NO_VAPOUR)
    return np.where((reason == "")[:, None], found.incipient, np.nan), reason
