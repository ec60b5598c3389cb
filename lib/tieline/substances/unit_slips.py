"""Critical constants that cannot be in K and Pa."""

import math
import warnings
from numbers import Real

from tieline.errors import InputError

# Helium has 2.3 bar and large molecules have a few; water has 221 bar and mercury 1720.
_LOWEST_PC, _HIGHEST_PC = 1e4, 3e8
_LOWEST_TC = 3.0


def check_constants(name: str, Tc: float, Pc: float, omega: float) -> None:
    for key, value in (("Tc", Tc), ("Pc", Pc), ("omega", omega)):
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{name}: {key} must be a finite number, not {value!r}")
    if Tc < _LOWEST_TC:
        raise InputError(f"{name}: Tc = {Tc:g} is too low for kelvin. Is it in °C?")
    if Pc <= 0:
        raise InputError(f"{name}: Pc must be positive, not {Pc:g}")
    if Pc < _LOWEST_PC:
        likely = "MPa or bar" if Pc < 25 else "bar" if Pc < 250 else "kPa or psia"
        raise InputError(f"{name}: Pc = {Pc:g} is too low for Pa. Is it in {likely}?")
    if Pc > _HIGHEST_PC:
        raise InputError(f"{name}: Pc = {Pc:g} Pa is too high. Was it converted to Pa twice?")
    if Pc < 1e5:
        warnings.warn(f"{name}: Pc = {Pc:g} Pa is under 1 bar. Is it in kPa?", stacklevel=4)
    if omega <= -1:
        raise InputError(f"{name}: omega must exceed -1, not {omega:g}")
