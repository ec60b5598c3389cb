"""A pure fluid's density from its reference equation of state, through CoolProp."""

import os
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SKIP_EXPANSIONS = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"


@cache
def _coolprop() -> Any:
    """Loading every fluid's saturation expansions takes two seconds, and a density at (T, P) needs none.

    CoolProp announces their absence on the process's standard output, where `tieline check` prints its table.
    """
    os.environ.setdefault(_SKIP_EXPANSIONS, "1")
    standard_output = os.dup(1)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        from CoolProp import CoolProp

        CoolProp.get_fluid_param_string("CO2", "name")  # loads the fluids
    finally:
        os.dup2(standard_output, 1)
        os.close(standard_output)
    return CoolProp


def reference_density(
    identifier: str, T: NDArray[np.float64], P: NDArray[np.float64]
) -> tuple[NDArray[np.float64], str] | None:
    """mol/m³ at the points (K, Pa), NaN outside the equation's range, and its source. None if unknown."""
    coolprop = _coolprop()
    try:
        fluid = coolprop.get_fluid_param_string(identifier, "name")
    except (ValueError, RuntimeError):
        return None
    state = coolprop.AbstractState("HEOS", fluid)
    density = np.full(T.shape, np.nan)
    for index in zip(*np.nonzero(np.isfinite(T * P)), strict=True):
        try:
            state.update(coolprop.PT_INPUTS, float(P[index]), float(T[index]))
        except ValueError:  # frozen, or exactly on the saturation curve
            continue
        density[index] = state.rhomolar()
    return density, f"CoolProp's reference equation ({coolprop.get_BibTeXKey(fluid, 'EOS')})"
