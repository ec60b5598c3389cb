"""High-pressure phase equilibria: models, solvers and property estimation, in SI units.

The names exported here are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tieline.equilibrium.mixture import Mixture, pure_saturation
    from tieline.errors import InputError
    from tieline.substances.component import Component
    from tieline.substances.estimation.property_sets import estimate_properties

__all__ = ["Component", "InputError", "Mixture", "estimate_properties", "pure_saturation"]

# Imported on first use, so that planning a workflow pays for neither Numba nor RDKit.
_HOMES = {
    "Component": "tieline.substances.component",
    "InputError": "tieline.errors",
    "Mixture": "tieline.equilibrium.mixture",
    "estimate_properties": "tieline.substances.estimation.property_sets",
    "pure_saturation": "tieline.equilibrium.mixture",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'tieline' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
