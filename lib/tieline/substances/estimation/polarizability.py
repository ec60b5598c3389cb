"""The mean dipole polarizability of a molecule."""

import math

from rdkit.Chem import rdMolDescriptors

from tieline.constants import AVOGADRO, BOHR
from tieline.errors import InputError
from tieline.substances.estimation.molecule import read_smiles

SOURCE = "estimated from the Wildman-Crippen molar refractivity"

# The refractivity scheme counts other atoms as zero or as one average metal.
_ELEMENTS = {"H", "C", "N", "O", "F", "P", "S", "Cl", "Br", "I"}


def estimate_polarizability(smiles: str) -> float:
    """α = 3 R_m/(4π N_A) in atomic units (Lorentz-Lorenz), with RDKit's Wildman-Crippen refractivity R_m."""
    molecule = read_smiles(smiles)
    if unknown := sorted(molecule.elements.keys() - _ELEMENTS):
        raise InputError(f"The polarizability cannot be estimated for a compound of {', '.join(unknown)}")
    _, refractivity = rdMolDescriptors.CalcCrippenDescriptors(molecule.graph)  # cm³/mol
    return 3 * refractivity * 1e-6 / (4 * math.pi * AVOGADRO * BOHR**3)
