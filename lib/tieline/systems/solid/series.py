"""States of the fluid, and the solubilities measured at them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tieline.arrays import Floats, Indices, Mask

# Cosolvent fractions that differ by less than this share are one level with some scatter.
_LEVEL_TOLERANCE = 0.1


@dataclass(frozen=True)
class States:
    """Arrays of one shape: K, Pa, solute-free mole fraction of cosolvent, and the pure solvent's mol/m³."""

    T: Floats
    P: Floats
    x: Floats
    density: Floats

    def __getitem__(self, index: Any) -> "States":
        return States(self.T[index], self.P[index], self.x[index], self.density[index])


@dataclass(frozen=True)
class Series:
    """The points measured with one cosolvent, or with none (`cosolvent` is then empty).

    `isotherm` is each point's nominal temperature, `weight` multiplies its deviation, and `point` is its
    place in the user's table. A point that is not `own` helps a fit but is neither held out nor scored.
    """

    cosolvent: str
    states: States
    y: Floats
    isotherm: Floats
    weight: Floats
    point: Indices
    own: Mask

    def __getitem__(self, index: Any) -> "Series":
        columns: list[Any] = [self.states, self.y, self.isotherm, self.weight, self.point, self.own]
        return Series(self.cosolvent, *(column[index] for column in columns))

    @property
    def isotherms(self) -> Floats:
        return np.unique(self.isotherm[self.own])

    @property
    def nominal_states(self) -> States:
        """Without the scatter of T and x, which must not pass for information on their effect."""
        levels = cosolvent_levels(self.states.x)
        x = levels[np.abs(self.states.x[:, None] - levels).argmin(axis=1)]
        return States(self.isotherm, self.states.P, x, self.states.density)


def cosolvent_levels(x: Floats) -> Floats:
    """The distinct cosolvent fractions, in rising order."""
    groups: list[list[float]] = []
    for value in np.sort(x):
        if not groups or value > groups[-1][0] * (1 + _LEVEL_TOLERANCE):
            groups.append([])
        groups[-1].append(value)
    return np.array([np.median(group) for group in groups])


def supported_by(series: Series, other: Series) -> Series:
    """`series`, followed by the points of `other` as support."""

    def joined(first: object, second: object, *names: str) -> list[Any]:
        return [np.concatenate([getattr(first, name), getattr(second, name)]) for name in names]

    states = States(*joined(series.states, other.states, "T", "P", "x", "density"))
    y, isotherm, weight, point = joined(series, other, "y", "isotherm", "weight", "point")
    return Series(series.cosolvent, states, y, isotherm, weight, point, np.arange(y.size) < series.y.size)
