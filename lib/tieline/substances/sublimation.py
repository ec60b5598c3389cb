"""The sublimation pressure of a solid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.arrays import Floats
from tieline.constants import ATMOSPHERE, BAR, R
from tieline.errors import InputError

_ENTROPIES = (100.0, 400.0)  # J/(mol K), to 1 bar. Most solids have 150 to 250
_REACH, _SUBLIMES = 100.0, 15.0  # K: how far a curve is drawn out, and the least range of a true liquid
_TROUTON, _MOST_OFF = 13.0, np.log(200)


@dataclass(frozen=True)
class SublimationCurve:
    """ln(P/Pa) = A − B/(T + C), with B, C and T in K."""

    A: float
    B: float
    C: float = 0.0

    def __call__(self, T: ArrayLike) -> Floats:
        return np.exp(self.A - self.B / (np.asarray(T) + self.C))


def fault_of(curve: SublimationCurve, valid: tuple[float, float], melting: float, boiling: float) -> str:
    """Why a tabulated curve cannot be right, or "". The melting and boiling points may be NaN."""
    T = sum(valid) / 2
    enthalpy = R * curve.B * (T / (T + curve.C)) ** 2
    entropy = enthalpy / T + R * (curve.A - curve.B / (T + curve.C) - np.log(BAR))
    if not _ENTROPIES[0] < entropy < _ENTROPIES[1]:
        return (
            f"its enthalpy of {enthalpy / 1e3:.0f} kJ/mol implies an entropy of sublimation of "
            f"{entropy:.0f} J/(mol K)"
        )
    if not melting < valid[1] + _REACH or boiling < melting + _SUBLIMES:
        return ""
    P = float(curve(melting))
    # The liquid's pressure there, by Trouton's rule with a constant that suits polar solids.
    off_liquid = abs(np.log(P / ATMOSPHERE) + _TROUTON * (boiling / melting - 1))
    return f"it gives {P:.2g} Pa at the melting point" * bool(P > ATMOSPHERE or off_liquid > _MOST_OFF)


def curve_through(T: ArrayLike, P: ArrayLike) -> SublimationCurve:
    """The Clausius-Clapeyron line through measured points, by least squares in ln P."""
    slope, intercept = np.polyfit(1 / np.asarray(T, dtype=float), np.log(np.asarray(P)), 1)
    if not slope < 0:
        raise InputError("sublimation.points: the pressure must rise with the temperature")
    return SublimationCurve(intercept, -slope)
