"""The sublimation pressure of a solid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.arrays import Floats
from tieline.errors import InputError


@dataclass(frozen=True)
class SublimationCurve:
    """ln(P/Pa) = A − B/(T + C), with B, C and T in K."""

    A: float
    B: float
    C: float = 0.0

    def __call__(self, T: ArrayLike) -> Floats:
        return np.exp(self.A - self.B / (np.asarray(T) + self.C))


def curve_through(T: ArrayLike, P: ArrayLike) -> SublimationCurve:
    """The Clausius-Clapeyron line through measured points, by least squares in ln P."""
    slope, intercept = np.polyfit(1 / np.asarray(T, dtype=float), np.log(np.asarray(P)), 1)
    if not slope < 0:
        raise InputError("sublimation.points: the pressure must rise with the temperature")
    return SublimationCurve(intercept, -slope)
