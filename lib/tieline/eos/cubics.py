"""The cubic forms: P = RT/(v - b) - a/[(v + δ1 b)(v + δ2 b)]."""

from math import cbrt, sqrt
from typing import NamedTuple


class Cubic(NamedTuple):
    """`kappa` holds the coefficients of Soave's κ(ω), by rising power. All else follows from the two δ."""

    title: str
    delta1: float
    delta2: float
    kappa: tuple[float, ...]

    def critical_point(self) -> tuple[float, float, float]:
        """b/v, a/(bRT) and Ω_b = bP/(RT) of a pure fluid at its critical point, where ∂P/∂v = ∂²P/∂v² = 0."""
        first, second, total = 1 + self.delta1, 1 + self.delta2, self.delta1 + self.delta2
        packing = 1 / (1 + cbrt(first * second**2) + cbrt(first**2 * second))
        denominator = (1 + self.delta1 * packing) * (1 + self.delta2 * packing)
        attraction = (denominator / (1 - packing)) ** 2 / (packing * (2 + total * packing))
        return packing, attraction, packing / (3 + packing * (total - 1))


CUBICS = {
    "pr": Cubic("Peng-Robinson", 1 + sqrt(2), 1 - sqrt(2), (0.37464, 1.54226, -0.26992)),  # κ of 1976
    "srk": Cubic("Soave-Redlich-Kwong", 1.0, 0.0, (0.480, 1.574, -0.176)),
}
