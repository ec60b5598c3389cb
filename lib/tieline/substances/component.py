"""A pure substance, as the equation of state sees it."""

import math
import warnings
from dataclasses import dataclass, field
from functools import cache
from numbers import Real
from statistics import median

from tieline.errors import InputError
from tieline.substances.database import identify

# Helium has 2.3 bar and large molecules have a few; water has 221 bar and mercury 1720.
_LOWEST_PC, _HIGHEST_PC = 1e4, 3e8
_LOWEST_TC = 3.0
_ESTIMATES = ("JOBACK", "WILSON_JASPERSON", "FEDORS")


@dataclass(frozen=True)
class Component:
    """Critical temperature `Tc` in K, critical pressure `Pc` in Pa and acentric factor `omega`.

    `molar_mass` is in kg/mol. `source` says where the constants come from.
    """

    name: str
    Tc: float
    Pc: float
    omega: float
    molar_mass: float | None = field(default=None, kw_only=True)
    cas: str | None = field(default=None, kw_only=True)
    source: str = field(default="given", kw_only=True, compare=False)

    def __post_init__(self) -> None:
        for key in ("Tc", "Pc", "omega"):
            value = getattr(self, key)
            if not isinstance(value, Real) or not math.isfinite(value):
                raise InputError(f"{self.name}: {key} must be a finite number, not {value!r}")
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

    @classmethod
    def lookup(cls, identifier: str) -> "Component":
        """The constants that `chemicals` holds for a name, formula, CAS number or SMILES string."""
        return _lookup(identifier)


@cache
def _lookup(identifier: str) -> Component:
    """Tabulated Tc, Pc and ω, under the name asked for. Group-contribution estimates are not used."""
    import chemicals  # slow to import

    identity = identify(identifier)
    values, sources = [], []
    for quantity in ("Tc", "Pc", "omega"):
        read, methods = getattr(chemicals, quantity), getattr(chemicals, f"{quantity}_methods")
        found = {method: float(read(identity.cas, method=method)) for method in methods(identity.cas)}
        method = _first_trusted(found, is_positive=quantity != "omega")
        if method is None:
            raise InputError(
                f"The database has no {quantity} for {identifier!r} ({identity.name}, CAS {identity.cas}). "
                "Give Tc_K, Pc_bar and omega under `components`."
            )
        values.append(found[method])
        sources.append(f"{quantity} {method}")
    source = f"chemicals {chemicals.__version__}, {identity.name} ({', '.join(sources)})"
    return Component(identifier, *values, molar_mass=identity.molar_mass, cas=identity.cas, source=source)


def _first_trusted(values: dict[str, float], is_positive: bool) -> str | None:
    """The preferred table, unless the others show a misprint in it: one has 0.869 K for phenanthrene's Tc."""
    for method, value in values.items():
        is_misprint = is_positive and not 1 / 5 < value / median(values.values()) < 5
        if method not in _ESTIMATES and not is_misprint:
            return method
    return None
