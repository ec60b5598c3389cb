"""A pure substance, as the equation of state sees it."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from numbers import Real
from typing import TYPE_CHECKING

from tieline.errors import InputError
from tieline.substances.database import Identity, identify_structure
from tieline.substances.unit_slips import check_constants

if TYPE_CHECKING:
    from tieline.substances.tabulated import Constants

_WORTH_A_WARNING = 0.08  # in ln P


@dataclass(frozen=True)
class Component:
    """Critical temperature `Tc` in K, critical pressure `Pc` in Pa and acentric factor `omega`.

    `twu` is L, M and N of Twu's alpha, which hold only with the Tc, Pc and cubic that they were fitted with.
    `molar_mass` is in kg/mol. `source` says where the constants come from.
    """

    name: str
    Tc: float
    Pc: float
    omega: float
    twu: tuple[float, float, float] | None = field(default=None, kw_only=True)
    molar_mass: float | None = field(default=None, kw_only=True)
    cas: str | None = field(default=None, kw_only=True)
    source: str = field(default="given", kw_only=True, compare=False)

    def __post_init__(self) -> None:
        check_constants(self.name, self.Tc, self.Pc, self.omega)
        if self.twu is not None:
            twu = tuple(self.twu) if isinstance(self.twu, Iterable) else ()
            if len(twu) != 3 or not all(isinstance(each, Real) and math.isfinite(each) for each in twu):
                raise InputError(f"{self.name}: twu must be three finite numbers (L, M, N), not {self.twu!r}")
            object.__setattr__(self, "twu", twu)  # a list could not be hashed

    def source_of(self, constant: str) -> str:
        """Whether "Tc", "Pc" or "omega" is measured, estimated or the user's, and where it is from."""
        own = [part for part in self.source.split("; ") if part.startswith(f"{constant} ")]
        return own[0].removeprefix(f"{constant} ") if own else self.source

    @classmethod
    def lookup(cls, identifier: str) -> "Component":
        """The constants that `chemicals` holds for a name, formula, CAS number or SMILES string.

        `source` says of each whether it is measured or estimated. Warns if they miss the vapour pressures.
        """
        identity = identify_structure(identifier)
        if (constants := known_constants(identity.cas)) is None:
            raise InputError(
                f"The database has no Tc, Pc and omega for {identifier!r}, which is {identity}. Give them, "
                "or use `Component.estimate`. A fit estimates them by itself."
            )
        return component_of(identifier, identity, constants)

    @classmethod
    def estimate(cls, identifier: str, *, Tb: float | None = None) -> "Component":
        """Constants from the structure, refined by the boiling point `Tb` in K or by tabulated data."""
        from tieline.substances.estimation.fluid import estimate_fluid  # slow to import
        from tieline.substances.vapour_pressure import given_boiling_point, measured_points

        identity = identify_structure(identifier)
        points = measured_points(identity.cas) if Tb is None else given_boiling_point(Tb)
        return component_of(identifier, identity, estimate_fluid(identity.smiles, points))


@cache
def known_constants(cas: str) -> "Constants | None":
    from tieline.substances.tabulated import tabulated_constants  # slow to import
    from tieline.substances.vapour_pressure import measured_points

    return tabulated_constants(cas, measured_points(cas)) if cas else None


def component_of(name: str, identity: Identity, constants: "Constants") -> Component:
    if constants.error > _WORTH_A_WARNING:
        warnings.warn(
            f"With the constants of {name}, Peng-Robinson misses its measured vapour pressures by "
            f"{100 * math.expm1(constants.error):.0f} % (root mean square).",
            stacklevel=3,
        )
    cas, source = identity.cas or None, constants.source
    return Component(name, *constants[:3], molar_mass=identity.molar_mass, cas=cas, source=source)
