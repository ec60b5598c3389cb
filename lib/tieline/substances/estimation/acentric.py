"""The acentric factor from the normal boiling point."""

import math

from tieline.constants import ATMOSPHERE


def lee_kesler_omega(Tb: float, Tc: float, Pc: float) -> float:
    """The ω at which the Lee-Kesler vapour pressure, ln(P/Pc) = f0 + ω f1, is 1 atm at Tb. K and Pa."""
    reduced = Tb / Tc
    f0 = 5.92714 - 6.09648 / reduced - 1.28862 * math.log(reduced) + 0.169347 * reduced**6
    f1 = 15.2518 - 15.6875 / reduced - 13.4721 * math.log(reduced) + 0.43577 * reduced**6
    return (math.log(ATMOSPHERE / Pc) - f0) / f1
