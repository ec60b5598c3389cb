"""Which substance a name, formula, CAS number or SMILES string means. In doubt it is refused."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tieline.errors import InputError
from tieline.substances.formulas import condensed_smiles, hill_formula
from tieline.substances.names import by_name
from tieline.substances.records import Record, records_with

_SMILES_TEXT = re.compile(r"(?:\[[^\]]+\]|Cl|Br|[BCNOPSFIbcnops\d()=#%/\\.:-])+")
_REFRIGERANT = re.compile(
    r"(?:r|h?c?fc|h?c?fo|pfc|freon|refrigerant)[ -]?([ce]?)[ -]?"
    r"(\d{2,4}(?:[bi]\d|[a-z]{0,4}))-?(?:\(?([ez])\)?)?"
)
_ELEMENT_OR_HYDRIDE = ("B", "F", "P", "Cl", "Br", "I")  # C, N, O and S are the usual SMILES of common fluids
_ALKANE = re.compile(r"n-?C(\d\d?)(?:H(\d+))?")
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉‐‑–−′’", "0123456789----''")


@dataclass(frozen=True)
class Identity:
    """`molar_mass` is in kg/mol. A structure that the tables lack has no `cas`."""

    name: str
    cas: str
    formula: str
    smiles: str
    molar_mass: float

    def __str__(self) -> str:
        return f"{self.name} ({f'CAS {self.cas}' if self.cas else 'not in the database'}, {self.formula})"


def identify(identifier: str) -> Identity:
    """The substance that a name, formula, CAS number, SMILES string or InChI key stands for.

    "CO" is carbon monoxide; "smiles=CO" is methanol. Mixtures and ambiguous names are refused.
    """
    if not isinstance(identifier, str):
        raise InputError(f"identifier must be a name, formula, CAS number or SMILES, not {identifier!r}")
    return _identify(identifier)


def find_identity(identifier: str) -> Identity | None:
    """As `identify`, with None for a substance that is unknown or in doubt."""
    try:
        return identify(identifier)
    except InputError:
        return None


def identify_structure(identifier: str) -> Identity:
    """As `identify`, but a SMILES string need not be in the tables."""
    try:
        return identify(identifier)
    except InputError:
        text = str(identifier).strip()
        is_marked = text.lower().startswith("smiles=")
        if not (is_marked or (_could_be_smiles(text) and _inchi_key(text))):
            raise
    from tieline.substances.estimation.molecule import read_smiles  # imports RDKit

    molecule = read_smiles(text[7:] if is_marked else text)
    return Identity(molecule.smiles, "", molecule.formula, molecule.smiles, molecule.molar_mass)


@cache
def _identify(identifier: str) -> Identity:
    text = " ".join(identifier.translate(_PLAIN).split())
    record = _find(text) if text else None
    if record is None:
        raise InputError(
            f"{identifier!r} is not a name, formula, CAS number or SMILES string that the database knows. "
            "Check the spelling, or give its structure as `smiles=...` or its constants under `components`."
        )
    return Identity(record.title, record.cas, record.formula, record.smiles, record.grams_per_mole / 1000)


def _find(text: str) -> Record | None:
    if text.lower().startswith("smiles="):
        return _by_smiles(text[7:])
    if text.startswith("InChI="):
        return _first("inchi", text.partition("/")[2])
    if number := re.fullmatch(r"(?:CAS[ :=]*)?(\d{2,10}-\d\d-\d)", text):
        return _first("cas", number[1])
    if re.fullmatch(r"[A-Z]{14}-[A-Z]{10}-[A-Z]", text):
        return _first("inchi_key", text)
    if text in _ELEMENT_OR_HYDRIDE:
        raise InputError(f"{text!r} could be the element or, as SMILES, its hydride. Give the full name.")
    is_symbol = re.fullmatch(r"[A-Z][a-z]", text)  # Co is not CO
    if not is_symbol and (record := _by_alias(text)):
        return record
    if (alkane := _ALKANE.fullmatch(text)) and int(alkane[2] or 2 * int(alkane[1]) + 2) == 2 * int(
        alkane[1]
    ) + 2:
        return _by_smiles("C" * int(alkane[1]))
    if _could_be_smiles(text) and (key := _inchi_key(text)):
        return _first("inchi_key", key)
    if (formula := hill_formula(text)) and (record := _by_formula(text, formula)):
        return record
    # "co2" and "h2s" are formulas typed in haste.
    if re.fullmatch(r"(?:[chnosf]\d*)+", text) and re.search(r"\d", text):
        return _find(text.upper())
    return None if is_symbol else by_name(text)


def _first(field: str, value: str) -> Record | None:
    return next(records_with(field, value), None)


@cache
def _aliases() -> tuple[dict[str, str], dict[str, str]]:
    """The CAS numbers of customary names, and the candidates of ambiguous ones."""
    table = tomllib.loads(Path(__file__).with_name("aliases.toml").read_text("utf-8"))
    meant = {_alias_key(name): cas for cas, names in table["meant"].items() for name in names}
    return meant, {name.lower(): candidates for name, candidates in table["ambiguous"].items()}


def _alias_key(text: str) -> str:
    """One spelling for R-134a, HFC 134A and their like."""
    key = text.lower().replace("_", " ")
    return (
        f"r{''.join(number.groups(''))}" if (number := _REFRIGERANT.fullmatch(key)) else key.replace(" ", "")
    )


def _by_alias(text: str) -> Record | None:
    (meant, ambiguous), key = _aliases(), _alias_key(text)
    if key in meant:
        return _first("cas", meant[key])
    if text.lower() in ambiguous:
        raise InputError(
            f"{text!r} could be {ambiguous[text.lower()]}. Give the full name or the CAS number."
        )
    if re.fullmatch(r"r(?:[45]\d\d[a-z]?|729)", key):
        raise InputError(f"{text!r} is a mixture, not one substance. Name its components.")
    if _REFRIGERANT.fullmatch(text.lower()):
        isomers = [name.replace("r", "R", 1) for name in meant if re.fullmatch(f"{key}[a-z]+", name)]
        hint = f" Is it {' or '.join(isomers)}?" if isomers else ""
        raise InputError(f"The refrigerant {text!r} is not known.{hint} Give its CAS number or `smiles=...`.")
    return None


def _could_be_smiles(text: str) -> bool:
    """Ring labels come in pairs, which rules out most formulas without importing RDKit."""
    if not _SMILES_TEXT.fullmatch(text):
        return False
    digits = re.sub(r"\[[^\]]*\]|\D", "", text)
    return all(digits.count(digit) % 2 == 0 for digit in set(digits))


def same_structure(first: str, second: str) -> bool:
    """Of two SMILES strings. One that leaves its stereochemistry open is the same as any of its isomers."""
    keys = _inchi_key(first), _inchi_key(second)
    is_open = any(key[15:23] == "UHFFFAOY" for key in keys)
    return bool(keys[0]) and (keys[0] == keys[1] or (is_open and keys[0][:14] == keys[1][:14]))


@cache
def _inchi_key(smiles: str) -> str:
    from rdkit import Chem, rdBase  # slow to import

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
        return Chem.MolToInchiKey(molecule) if molecule is not None else ""


def _by_smiles(smiles: str) -> Record | None:
    key = _inchi_key(smiles)
    return _first("inchi_key", key) if key else None


def _by_formula(text: str, formula: str) -> Record | None:
    """A formula that isomers share is refused, unless the way in which it is written tells them apart."""
    isomers: dict[str, Record] = {}
    for record in records_with("formula", formula):
        if "/i" not in record.inchi and "." not in record.smiles:  # no labelled compounds or salts
            isomers.setdefault(record.inchi_key, record)
    smiles = condensed_smiles(text) if "C" in formula and (text != formula or formula[1:2] == "H") else None
    if smiles and (shown := _by_smiles(smiles)) and shown.formula == formula:
        return shown
    if len(isomers) <= 1 and not smiles:
        return next(iter(isomers.values()), None) or next(
            (each for each in records_with("formula", formula) if text.lower() in each.synonyms), None
        )
    named = [each for each in isomers.values() if text != formula and text.lower() in each.synonyms]
    if len(named) == 1 and not smiles:
        return named[0]
    if not isomers:
        return None
    names = ", ".join(record.title for record in list(isomers.values())[:4])
    raise InputError(f"{text!r} could be one of several isomers ({names}). Give a name or CAS number.")
