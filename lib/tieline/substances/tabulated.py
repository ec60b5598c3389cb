"""One set of Tc, Pc and ω from the tables of `chemicals` that agrees with itself and with vapour pressures.

Taken each from its own preferred table, the three can miss the pressure at the boiling point by half.
"""

from collections.abc import Iterator
from math import isnan, nan
from statistics import median
from typing import NamedTuple

import chemicals

from tieline.constants import ATMOSPHERE
from tieline.substances.vapour_pressure import OMEGA_RANGE, Points, best_omega, mismatch

PACKAGE = f"chemicals {chemicals.__version__}"
# The other tables fill their gaps with estimates, and do not mark them.
_MEASURED = ("HEOS", "IUPAC", "MATTHEWS", "CRC", "WEBBOOK")
_UNMARKED = ("PINAMARTINES", "PD", "PSRK", "YAWS")
_AS_GOOD, _AS_GOOD_OMEGA = 0.007, 0.0015  # in ln P: what a preferred Tc and Pc, and a tabulated ω, may lose
_GOOD = 0.012  # in ln P: a tabulated ω that does so well is kept, as the one that others use
_SAME_TC, _SAME_PC = 0.08, 0.4  # relative, to the median of the tables
_BOILING_OVER_TC = (0.4, 0.92)


class Constants(NamedTuple):
    """`origins` say for Tc, Pc and ω whether each is measured or estimated. `error` is in ln P, if known."""

    Tc: float
    Pc: float
    omega: float
    origins: tuple[str, str, str]
    error: float = nan

    @property
    def source(self) -> str:
        return "; ".join(
            f"{key} {origin}" for key, origin in zip(("Tc", "Pc", "omega"), self.origins, strict=True)
        )

    @property
    def is_measured(self) -> bool:
        return all(origin.startswith("measured") for origin in self.origins[:2])


def tabulated_constants(cas: str, points: Points | None) -> Constants | None:
    """The first critical point that fits the measured `points` nearly as well as any, with the ω that fits.

    A reference equation's constants are kept as they are, since everyone's k_ij were fitted with them.
    """
    omegas = {each: float(chemicals.omega(cas, method=each)) for each in chemicals.omega_methods(cas)}
    candidates = list(_critical_points(cas, points, omegas))
    fitted = [found for each in candidates if points and (found := _fitted(each, points, omegas))]
    if candidates and "HEOS" in candidates[0].origins[2]:
        reference = candidates[0]
        return reference._replace(
            error=mismatch(points.below(reference.Tc), *reference[:3]) if points else nan
        )
    if not fitted:
        return next((each for each in candidates if not isnan(each.omega)), None)
    return next(each for each in fitted if each.error <= min(other.error for other in fitted) + _AS_GOOD)


def _critical_points(cas: str, points: Points | None, omegas: dict[str, float]) -> Iterator[Constants]:
    """By preference, each with its own table's ω or NaN. What the other tables contradict is a misprint."""
    Tc, Pc = (
        {each: float(read(cas, method=each)) for each in (*_MEASURED, *_UNMARKED) if each in methods(cas)}
        for read, methods in ((chemicals.Tc, chemicals.Tc_methods), (chemicals.Pc, chemicals.Pc_methods))
    )
    if points and points.end:
        Tc["the end of a vapour-pressure curve"], Pc["the end of a vapour-pressure curve"] = points.end
    for values, tolerance in ((Tc, _SAME_TC), (Pc, _SAME_PC)):
        if len(values) > 2:
            middle = median(values.values())
            for table in [
                each for each in values if abs(values[each] / middle - 1) > tolerance and each != "HEOS"
            ]:
                del values[table]

    def origin(table: str) -> str:
        return f"{'measured' if table in _MEASURED else 'probably estimated'} ({table}, {PACKAGE})"

    pairs = [(table, table) for table in Tc if table in Pc]
    pairs += [(first, second) for first in Tc if first not in Pc for second in list(Pc)[:1]]
    for first, second in sorted(pairs, key=lambda pair: sum(table not in _MEASURED for table in pair)):
        omega = omegas.get(first, nan) if first == second else nan
        yield Constants(Tc[first], Pc[second], omega, (origin(first), origin(second), origin(first)))


def _fitted(candidate: Constants, points: Points, omegas: dict[str, float]) -> Constants | None:
    """With the ω that fits `points`; None if they cannot belong to this critical point."""
    Tc, Pc = candidate[:2]
    usable = points.below(Tc)
    is_boiling_point = points.P.tolist() == [ATMOSPHERE]
    if len(usable.T) < 0.7 * len(points.T) or (
        is_boiling_point and not _BOILING_OVER_TC[0] < points.T[0] / Tc < _BOILING_OVER_TC[1]
    ):
        return None
    best = best_omega(usable, Tc, Pc)
    if not OMEGA_RANGE[0] + 0.01 < best < OMEGA_RANGE[1] - 0.01:
        return None
    enough = mismatch(usable, Tc, Pc, best) + _AS_GOOD_OMEGA
    enough = enough if is_boiling_point else max(enough, _GOOD)
    omega = next((each for each in omegas.values() if mismatch(usable, Tc, Pc, each) < enough), best)
    origins = (*candidate.origins[:2], f"from {points.source}")
    return Constants(Tc, Pc, omega, origins, mismatch(usable, Tc, Pc, omega))
