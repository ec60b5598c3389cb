"""The density of the pure solvent, on which the density correlations and the g/L figures rest."""

from tieline.arrays import Floats
from tieline.equilibrium.mixture import Mixture
from tieline.substances.component import Component
from tieline.substances.reference_density import reference_density


def solvent_density(solvent: Component, T: Floats, P: Floats) -> tuple[Floats, str]:
    """mol/m³ at the points (T, P), and its source. NaN outside the range of the reference equation."""
    if reference := reference_density(solvent.cas or solvent.name, T, P):
        return reference
    volume = Mixture([solvent]).molar_volume(T, P, [1.0])
    return 1 / volume, "Peng-Robinson, since CoolProp has no reference equation for this fluid"
