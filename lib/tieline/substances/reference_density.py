"""A pure fluid's density from its reference equation of state, through CoolProp."""

import numpy as np

from tieline.arrays import Floats


def reference_density(identifier: str, T: Floats, P: Floats) -> tuple[Floats, str] | None:
    """mol/m³ at the points (K, Pa), NaN outside the equation's range, and its source. None if unknown."""
    from CoolProp import CoolProp  # slow to import

    try:
        fluid = CoolProp.get_fluid_param_string(identifier, "name")
    except (ValueError, RuntimeError):
        return None
    state = CoolProp.AbstractState("HEOS", fluid)
    density = np.full(T.shape, np.nan)
    is_inside = (state.Tmin() <= T) & (state.Tmax() >= T) & (state.pmax() >= P)
    for index in zip(*np.nonzero(is_inside), strict=True):
        try:
            state.update(CoolProp.PT_INPUTS, float(P[index]), float(T[index]))
        except ValueError:  # frozen, or exactly on the saturation curve
            continue
        density[index] = state.rhomolar()
    return density, f"CoolProp's reference equation ({CoolProp.get_BibTeXKey(fluid, 'EOS')})"
