"""Whether two names mean one substance, and what it weighs."""

import re
from collections.abc import Sequence

from tieline.errors import InputError
from tieline.readers.measurements import Compound
from tieline.substances.database import Identity, find_identity


def identity_of(compound: Compound) -> Identity | None:
    for identifier in (compound.cas, compound.inchi_key, compound.name):
        if identifier and (identity := find_identity(identifier)):
            return identity
    return None


def position_among(name: str, compounds: Sequence[Compound]) -> int | None:
    """The compound that a name, formula, CAS number or SMILES stands for. The database is asked last."""
    for index, compound in enumerate(compounds):
        if name == compound.name:
            return index
    for index, compound in enumerate(compounds):
        if _spelling(name) in filter(None, (_spelling(compound.name), _spelling(compound.cas))):
            return index
    if (wanted := find_identity(name)) is None:
        return None
    for index, compound in enumerate(compounds):
        if wanted.cas == (compound.cas or getattr(identity_of(compound), "cas", None)):
            return index
    return None


def order_of(names: Sequence[str], compounds: Sequence[Compound]) -> list[int] | None:
    """Where each name stands among `compounds`, or None if they are not the same substances."""
    if len(names) != len(compounds):
        return None
    found = [index for name in names if (index := position_among(name, compounds)) is not None]
    return found if len(set(found)) == len(compounds) else None


def formula_of(smiles: str) -> str:
    from tieline.substances.estimation.molecule import read_smiles  # imports RDKit

    return read_smiles(smiles).formula


def molar_mass(compound: Compound) -> float | None:
    """In kg/mol: from the formula if there is one, else from the database."""
    if not compound.formula:
        identity = identity_of(compound)
        return identity.molar_mass if identity else None
    from chemicals.elements import molecular_weight, simple_formula_parser  # slow to import

    try:
        return molecular_weight(simple_formula_parser(compound.formula)) / 1000 or None
    except (ValueError, KeyError, OverflowError) as error:
        raise InputError(f"{compound.name}: {compound.formula!r} is not a formula.") from error


def _spelling(name: str) -> str:
    return re.sub(r"[\s_]+", " ", name).strip().casefold()
