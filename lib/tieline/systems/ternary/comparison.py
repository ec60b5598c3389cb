"""How far a ternary's model is from measured points."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline.arrays import Floats, Indices, Mask
from tieline.fitting.optimiser import best_start, minimise
from tieline.fitting.parameters import Parameter, Values
from tieline.fitting.problem import Problem
from tieline.systems.deviations import Deviations, failures, pressure_deviations
from tieline.systems.fluid_model import FluidModel

NO_VAPOUR = "no saturated vapour at this pressure"

_PRESSURE_WEIGHT = 30.0  # against mole fractions, so that the measured pressure is all but exactly met
_PRESSURE_MET = 1e-3
_LN_K_GRID = (-9, -6, -4, -2.5, -1.5, -0.8, -0.3, 0.3, 0.8, 1.5, 2.5, 4, 6, 9)
_LN_K = tuple(Parameter(name, scale=0.01, starts=_LN_K_GRID, stride=0.5) for name in ("ln_K2", "ln_K1"))


class TernaryData(NamedTuple):
    """Arrays over points. A phase that was not measured is NaN; `isotherm` is the nominal temperature."""

    T: Floats
    P: Floats
    x: Floats
    y: Floats
    isotherm: Floats

    @property
    def has_liquid(self) -> Mask:
        return np.isfinite(self.x.sum(axis=-1))

    def select(self, points: Mask) -> "TernaryData":
        return TernaryData(*(values[points] for values in self))


def bubble_deviations(model: FluidModel, data: TernaryData) -> Deviations:
    """In bubble pressure. A metastable bubble point keeps its deviation, and is marked as failed."""
    mix = model.mixture(data.T)
    found = pressure_deviations(mix, data.T, data.P, data.x)
    checked = mix.bubble_pressure(data.T, data.x)
    return replace(found, reason=np.where(found.reason == "", failures(checked), found.reason))


def nearest_vapours(model: FluidModel, data: TernaryData) -> tuple[Floats, NDArray[np.object_]]:
    """The model's saturated vapour nearest to each measured one, at the measured T and P; and the reasons.

    A vapour can have two dew pressures, which meet where the dew curve turns, so its error in pressure
    is ill defined. The unknowns are ln K₁/K₃ and ln K₂/K₃, which turn the measured vapour into a liquid.
    """

    def liquid(ln_K: Values, point: Indices) -> Floats:
        amounts = data.y[point] / np.exp(np.stack([ln_K["ln_K1"], ln_K["ln_K2"], 0 * ln_K["ln_K1"]], axis=-1))
        return amounts / amounts.sum(axis=-1, keepdims=True)

    def residuals(ln_K: Values, point: Indices) -> Floats:
        T, x = data.T[point], liquid(ln_K, point)
        found = pressure_deviations(model.mixture(T), T, data.P[point], x)
        vapour = np.where(np.isfinite(found.incipient), found.incipient, x)  # they are one at the plait point
        return np.concatenate([_PRESSURE_WEIGHT * found.residuals, vapour - data.y[point]], axis=-1)

    problem = Problem(residuals, _LN_K, np.eye(len(data.T), dtype=bool))
    ln_K = minimise(problem, best_start(problem)).values
    found = bubble_deviations(model, data._replace(x=liquid(ln_K, np.arange(len(data.T)))))
    reason = np.where(found.error < _PRESSURE_MET, found.reason, NO_VAPOUR)
    return np.where((reason == "")[:, None], found.incipient, np.nan), reason
