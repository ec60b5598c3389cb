"""Checks on the arguments of the solvers that serve a fixed number of components."""

import warnings

from numpy.typing import ArrayLike

from tieline.eos.equation import EquationOfState
from tieline.equilibrium.batch import positive
from tieline.errors import InputError

# Up to this, a pressure may well be meant in bar or MPa.
LIKELY_NOT_PASCAL = 1000.0


def warn_if_not_pascal(P: float) -> None:
    if P <= LIKELY_NOT_PASCAL:
        warnings.warn(f"P = {P:g} is taken in Pa, so this is a vacuum. 1 bar is 1e5.", stacklevel=4)


def require_components(eos: EquationOfState, count: int, purpose: str) -> None:
    if len(eos.components) != count:
        raise InputError(f"{purpose} needs {count} components, but the mixture has {len(eos.components)}")


def require_one_model(eos: EquationOfState) -> None:
    if shape := eos.sets.shape:
        raise InputError(f"a diagram needs one set of parameters, but the mixture has a batch of {shape}")


def single_positive(name: str, value: ArrayLike) -> float:
    number = positive(name, value)
    if number.ndim:
        raise InputError(f"a diagram has one {name}, not an array of shape {number.shape}")
    return float(number)
