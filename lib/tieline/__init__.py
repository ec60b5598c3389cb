"""High-pressure phase equilibria: read measurements, fit models and predict with them, in SI units.

The names exported here are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tieline.api.fitting import fit
    from tieline.api.reading import read
    from tieline.equilibrium.mixture import Mixture, pure_saturation
    from tieline.errors import InputError
    from tieline.study.loading import load
    from tieline.substances.component import Component
    from tieline.substances.estimation.property_sets import estimate_properties

__all__ = [
    "Component",
    "InputError",
    "Mixture",
    "estimate_properties",
    "fit",
    "load",
    "pure_saturation",
    "read",
]

# Imported on first use, so that planning a workflow pays for neither Numba nor RDKit.
_HOMES = {
    "Component": "substances.component",
    "InputError": "errors",
    "Mixture": "equilibrium.mixture",
    "estimate_properties": "substances.estimation.property_sets",
    "fit": "api.fitting",
    "load": "study.loading",
    "pure_saturation": "equilibrium.mixture",
    "read": "api.reading",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"tieline.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'tieline' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
