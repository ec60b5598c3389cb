"""Measured properties of organic compounds, from the experimental tables in `chemicals`.

Its Yaws, PSRK, Pina-Martinez, Joback and Wilson-Jasperson tables hold estimates, and are not used.
"""

from functools import cache

import chemicals.critical
import chemicals.miscdata
import pandas as pd
from chemicals.identifiers import pubchem_db

from tieline.errors import InputError
from tieline.substances.estimation.groups import Fragments, count_groups
from tieline.substances.estimation.molecule import read_smiles


@cache
def fragments_of(cas: str) -> Fragments | None:
    """None if `chemicals` has no structure for the number, or the structure is a salt."""
    record = pubchem_db.search_CAS(cas)
    try:
        return count_groups(read_smiles(record.smiles)) if record else None
    except InputError:
        return None


def with_structures(table: pd.DataFrame) -> pd.DataFrame:
    """The rows, indexed by CAS number, that are one neutral molecule, with a column of their groups."""
    return table.assign(fragments=[fragments_of(cas) for cas in table.index]).dropna(subset="fragments")


def handbook() -> pd.DataFrame:
    """Tm, Tb, rho and RI from the CRC Handbook's physical constants of organic compounds."""
    return chemicals.miscdata.CRC_organic_data


@cache
def critical_constants() -> pd.DataFrame:
    """Tc and Pc from the IUPAC reviews, else the CRC Handbook's evaluated values, and the Handbook's Tb."""
    columns = ["Chemical", "Tc", "Pc"]
    iupac, crc = chemicals.critical.critical_data_IUPAC, chemicals.critical.critical_data_CRC
    reviewed = iupac[columns].copy()
    # Phenanthrene is listed at 0.869 K. A Tc below the boiling point is a misprint, not a measurement.
    reviewed["Tc"] = reviewed["Tc"].mask(reviewed["Tc"] < handbook()["Tb"].reindex(reviewed.index))
    return with_structures(reviewed.combine_first(crc[columns]).join(handbook()["Tb"]))
