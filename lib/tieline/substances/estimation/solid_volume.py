"""The molar volume of a crystal."""

from tieline.constants import AVOGADRO
from tieline.errors import InputError
from tieline.substances.estimation.groups import read_table
from tieline.substances.estimation.molecule import read_smiles

SOURCE = "estimated from Hofmann's atomic volumes"


def estimate_solid_volume(smiles: str) -> float:
    """v = N_A Σ n_i v_i in m³/mol at 298 K, with the mean atomic volumes of Hofmann (2002)."""
    volumes = read_table("hofmann")["volumes"]
    elements = read_smiles(smiles).elements
    if unknown := sorted(elements.keys() - volumes.keys()):
        raise InputError(
            f"No atomic volume is known for {', '.join(unknown)}. Give the solid's molar volume."
        )
    return AVOGADRO * 1e-30 * sum(count * volumes[element] for element, count in elements.items())
