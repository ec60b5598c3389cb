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

if TYPE_CHECKING:
    from tieline.substances.tabulated import Constants

# Helium has 2.3 bar and large molecules have a few; water has 221 bar and mercury 1720.
_LOWEST_PC, _HIGHEST_PC = 1e4, 3e8
_LOWEST_TC = 3.0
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
        for key in ("Tc", "Pc", "omega"):
            value = getattr(self, key)
            if not isinstance(value, Real) or not math.isfinite(value):
                raise InputError(f"{self.name}: {key} must be a finite number, not {value!r}")
        if self.twu is not None:
            twu = tuple(self.twu) if isinstance(self.twu, Iterable) else ()
            if len(twu) != 3 or not all(isinstance(each, Real) and math.isfinite(each) for each in twu):
                raise InputError(f"{self.name}: twu must be three finite numbers (L, M, N), not {self.twu!r}")
            object.__setattr__(self, "twu", twu)  # a list could not be hashed
        if self.Tc < _LOWEST_TC:
            raise InputError(f"{self.name}: Tc = {self.Tc:g} is too low for kelvin. Is it in °C?")
        if self.Pc <= 0:
            raise InputError(f"{self.name}: Pc must be positive, not {self.Pc:g}")
        if self.Pc < _LOWEST_PC:
            likely = "MPa or bar" if self.Pc < 25 else "bar" if self.Pc < 250 else "kPa or psia"
            raise InputError(f"{self.name}: Pc = {self.Pc:g} is too low for Pa. Is it in {likely}?")
        if self.Pc > _HIGHEST_PC:
            raise InputError(f"{self.name}: Pc = {self.Pc:g} Pa is too high. Was it converted to Pa twice?")
        if self.Pc < 1e5:
            warnings.warn(f"{self.name}: Pc = {self.Pc:g} Pa is under 1 bar. Is it in kPa?", stacklevel=3)
        if self.omega <= -1:
            raise InputError(f"{self.name}: omega must exceed -1, not {self.omega:g}")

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
