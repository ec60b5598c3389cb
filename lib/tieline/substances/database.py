"""Substances by name, formula, CAS number or SMILES, from the tables of `chemicals`.

The identifier tables are searched as bytes. `chemicals.search_chemical` indexes all 46 MB first, which
costs every job seconds, and it answers a formula with one isomer without saying that there are others.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from tieline.errors import InputError

# In the order of precedence that `chemicals` gives them.
_TABLES = (
    "Inorganic db.tsv",
    "chemical identifiers example user db.tsv",
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers pubchem large.tsv",
)
_CAS, _FORMULA, _MASS, _SMILES, _INCHI, _INCHI_KEY, _IUPAC_NAME, _NAME = range(1, 9)

# What an engineer means by a text that is also a SMILES string, or the formula of several substances.
_CUSTOMARY = {
    "CO": "630-08-0",
    "NO": "10102-43-9",
    "COS": "463-58-1",
    "OCS": "463-58-1",
    "HCN": "74-90-8",
    "H2": "1333-74-0",
    "C1": "74-82-8",
    "C2": "74-84-0",
    "C3": "74-98-6",
    "C3H6": "115-07-1",
    "C6H6": "71-43-2",
}
_ELEMENT = re.compile(r"([A-Z][a-z]?)(\d*)")
_SMILES_TEXT = re.compile(r"(?:\[[^\]]+\]|Cl|Br|[BCNOPSFIbcnops\d()=#%/\\.:-])+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_Record = list[str]


@dataclass(frozen=True)
class Identity:
    """`molar_mass` is in kg/mol."""

    name: str
    cas: str
    formula: str
    smiles: str
    molar_mass: float


@cache
def identify(identifier: str) -> Identity:
    """The substance that a name, formula, CAS number, SMILES string or InChI key stands for.

    "CO" is carbon monoxide; "smiles=CO" is methanol. A formula that isomers share is refused.
    """
    text = " ".join(identifier.translate(_SUBSCRIPTS).split())
    record = _find(_CUSTOMARY.get(text, text)) if text else None
    if record is None:
        raise InputError(
            f"{identifier!r} is not a name, formula, CAS number or SMILES string that the database knows. "
            "Check the spelling, or give its constants under `components`."
        )
    name = record[_NAME] or record[_IUPAC_NAME]
    return Identity(name, record[_CAS], record[_FORMULA], record[_SMILES], float(record[_MASS]) / 1000)


def find_identity(identifier: str) -> Identity | None:
    """As `identify`, with None for a substance that is unknown or in doubt."""
    try:
        return identify(identifier)
    except InputError:
        return None


def _find(text: str) -> _Record | None:
    if text.lower().startswith("smiles="):
        return _by_smiles(text[7:])
    if text.startswith("InChI="):
        return next(_records(text.partition("/")[2], _INCHI), None)
    if re.fullmatch(r"\d{2,7}-\d\d-\d", text):
        return next(_records(text, _CAS), None) or _by_name(text)
    if re.fullmatch(r"[A-Z]{14}-[A-Z]{10}-[A-Z]", text):
        return next(_records(text, _INCHI_KEY), None)
    if _could_be_smiles(text) and (key := _inchi_key(text)):
        return _by_inchi_key(key)
    if re.fullmatch(f"(?:{_ELEMENT.pattern})+", text):
        return _by_formula(text) or _by_name(text)
    # "co2" and "h2s" are formulas typed in haste.
    if re.fullmatch(r"(?:[chnosf]\d*)+", text) and (re.search(r"\d", text) or text.upper() in _CUSTOMARY):
        return _find(_CUSTOMARY.get(text.upper(), text.upper()))
    return _by_name(text)


def _could_be_smiles(text: str) -> bool:
    """Ring labels come in pairs, which rules out most formulas without importing RDKit."""
    if not _SMILES_TEXT.fullmatch(text):
        return False
    digits = re.sub(r"\[[^\]]*\]|\D", "", text)
    return all(digits.count(digit) % 2 == 0 for digit in set(digits))


def _inchi_key(smiles: str) -> str:
    from rdkit import Chem, rdBase  # slow to import

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
        return Chem.MolToInchiKey(molecule) if molecule is not None else ""


def _by_smiles(smiles: str) -> _Record | None:
    key = _inchi_key(smiles)
    return _by_inchi_key(key) if key else None


def _by_inchi_key(key: str) -> _Record | None:
    return next(_records(key, _INCHI_KEY), None)


def _by_formula(text: str) -> _Record | None:
    elements = _ELEMENT.findall(text)
    counts: dict[str, int] = {}
    for symbol, count in elements:
        counts[symbol] = counts.get(symbol, 0) + int(count[:6] or 1)
    first = ("C", "H") if "C" in counts else ()
    order = sorted(counts, key=lambda symbol: (symbol not in first, symbol))
    hill = "".join(symbol + (str(counts[symbol]) if counts[symbol] > 1 else "") for symbol in order)
    isomers: dict[str, _Record] = {}
    for record in _records(hill, _FORMULA):
        if "/i" not in record[_INCHI] and "." not in record[_SMILES]:  # no labelled compounds or salts
            isomers.setdefault(record[_INCHI_KEY], record)
    if len(isomers) <= 1:
        return next(iter(isomers.values()), None)
    shows_structure = len(elements) > len(counts)  # C2H5OH
    if shows_structure and (named := _by_name(text)) and named[_FORMULA] == hill:
        return named
    names = ", ".join(record[_NAME] for record in list(isomers.values())[:4])
    raise InputError(f"{text!r} is the formula of several substances ({names}). Give a name or CAS number.")


def _by_name(text: str) -> _Record | None:
    """Within a table, a substance's own name outranks another's synonym."""
    for spelling in dict.fromkeys((text, text.replace("_", " "), re.sub(r"[ _-]", "", text))):
        for table in _TABLES:
            records = list(_records_in(table, spelling))
            for record in records:
                if spelling.lower() in (record[_NAME].lower(), record[_IUPAC_NAME].lower()):
                    return record
            for record in records:
                if spelling.lower() in map(str.lower, record[_NAME:]):
                    return record
    return None


def _records(value: str, field: int) -> Iterator[_Record]:
    for table in _TABLES:
        yield from (record for record in _records_in(table, value) if record[field] == value)


def _records_in(table: str, value: str) -> Iterator[_Record]:
    """The lines with a field equal to `value` but for case, last first as in `chemicals`."""
    content, searchable = _load(table)
    needle = b"\t" + value.encode(errors="replace").lower() + b"\t"
    end = len(content)
    while (hit := searchable.rfind(needle, 0, end)) >= 0:
        end = content.rfind(b"\n", 0, hit) + 1
        yield content[end : content.index(b"\n", hit)].decode().rstrip("\r").split("\t")


@cache
def _load(table: str) -> tuple[bytes, bytes]:
    """A table, and a copy in lower case in which every field ends in a tab."""
    package = find_spec("chemicals")
    assert package is not None and package.origin is not None
    content = (Path(package.origin).parent / "Identifiers" / table).read_bytes() + b"\n"
    return content, content.lower().replace(b"\n", b"\t")
