"""The regular-solution model of Li, Zhong, Zhang and Zhou, Korean J. Chem. Eng. 21 (2004), eqs. 14-17.

With 1 the solute, 2 the solvent, 3 the cosolvent, and ρ the Patel-Teja density in mol/m³:

    ln y = −(ΔH_fus/RT)(1 − T/T_m) − ln γ
    RT ln γ = V1 (C11 + C22 φ2² + C33 φ3² − 2 C12 φ2 − 2 C13 φ3 + 2 C23 φ2 φ3)

C22 = −RTρ(1 − x) is negative. It keeps its sign in the sum, and loses it under the roots of C12 and C23.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan

import numpy as np

from tieline.arrays import Floats
from tieline.constants import R
from tieline.fitting.parameters import Parameter, Values
from tieline.fitting.temperature import values_at
from tieline.systems.registry import REGRESSED, Entry
from tieline.systems.solid.model import Fit, Omitted, Setup, SolubilityModel
from tieline.systems.solid.patel_teja import patel_teja_density
from tieline.systems.solid.series import States
from tieline.systems.solid.substances import Fluid, Substances

_LIQUID_PER_SOLID_VOLUME = 1.02
_SOLVENT_PAIR = (Parameter("k1", "mol/m3", 2e3), Parameter("k2", scale=0.1, starts=(1.0,)))
_COSOLVENT_PAIR = (Parameter("k3", "mol/m3", 500), Parameter("k4"))


@dataclass(frozen=True, kw_only=True)
class RegularSolutionModel(SolubilityModel):
    """The values are (k1, k2), or (k3, k4) where `pure` supplies the first two."""

    pure: Fit | None = None

    def ln_solubility(self, values: Values, states: States) -> Floats:
        solute, cosolvent, T, x = self.substances.solute, self.substances.cosolvent, states.T, states.x
        k = {"k3": 0.0, "k4": 0.0, **(values_at(self.pure.lines, T) if self.pure else {}), **values}
        density = fluid_density(self.substances, states)
        volume = _LIQUID_PER_SOLID_VOLUME * solute.volume
        C11 = _positive((solute.fusion_enthalpy - R * T) / volume)
        C22 = -R * T * density * (1 - x)
        C12 = np.sqrt(-C11 * C22) * (1 - k["k1"] / (density * (1 - x)) - k["k2"])
        energy = C11 + C22 - 2 * C12
        if cosolvent:
            phi3 = x * cosolvent.liquid_volume / (x * cosolvent.liquid_volume + (1 - x) / density)
            phi2 = 1 - phi3
            C33 = _cohesive_energy(cosolvent, T)
            C13 = np.sqrt(C11 * C33) * (1 - k["k3"] / (density * x) - k["k4"])
            C23 = np.sqrt(-C22 * C33)
            energy = C11 + C22 * phi2**2 + C33 * phi3**2 + 2 * (C23 * phi2 * phi3 - C12 * phi2 - C13 * phi3)
        return -(solute.fusion_enthalpy * (1 - T / solute.melting_point) + volume * energy) / (R * T)


def fluid_density(substances: Substances, states: States) -> Floats:
    """The model's ρ in mol/m³: the solvent with its cosolvent, without the solute."""
    fluids = [fluid.component for fluid in (substances.solvent, substances.cosolvent) if fluid]
    z = np.stack([1 - states.x, states.x], axis=-1)[..., : len(fluids)]
    return patel_teja_density(fluids, states.T, states.P, z)


def build(entry: Entry, setup: Setup) -> Iterator[SolubilityModel | Omitted]:
    if reason := _what_is_missing(setup.substances):
        yield Omitted(entry.name, REGRESSED, reason)
        return
    pure = setup.pure_fits.get((entry.name, REGRESSED))
    alone = setup.substances.cosolvent and not pure
    yield RegularSolutionModel(
        name=entry.name,
        data=setup.series,
        parameters=_COSOLVENT_PAIR if pure else _SOLVENT_PAIR,
        per_isotherm=True,
        equation="Regular solution with " + ("l₁₃ = k3/(ρx) + k4" if pure else "l₁₂ = k1/ρ + k2"),
        note="Without a fit to the pure solvent, k3 and k4 are zero." if alone else "",
        substances=setup.substances,
        pure=pure,
    )


def _what_is_missing(substances: Substances) -> str:
    solute, liquid = substances.solute, substances.cosolvent
    if isnan(solute.volume):
        return "it needs the solute's structure, or `solid_volume_cm3_per_mol`"
    if isnan(solute.melting_point + solute.fusion_enthalpy):
        return "it needs `melting_point_K` and `fusion_enthalpy_kJ_per_mol`"
    if liquid and isnan(_cohesive_energy(liquid, np.array(liquid.boiling_point))):
        return "the database lacks the cosolvent's enthalpy of vaporisation, heat capacity or liquid density"
    return ""


def _cohesive_energy(liquid: Fluid, T: Floats) -> Floats:
    """C33 in J/m³, with the sign of the heat-capacity term as the paper prints it."""
    enthalpy = liquid.vaporisation_enthalpy - liquid.heat_capacity * (liquid.boiling_point - T)
    return _positive((enthalpy - R * T) / liquid.liquid_volume)


def _positive(energy: Floats) -> Floats:
    return np.where(energy > 0, energy, np.nan)
