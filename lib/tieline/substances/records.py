"""The identifier tables of `chemicals`, searched as bytes: its own search first indexes all 46 MB."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

# In the order of precedence that `chemicals` gives them.
_TABLES = (
    "Identifiers/Inorganic db.tsv",
    "Identifiers/chemical identifiers example user db.tsv",
    "Identifiers/chemical identifiers pubchem small.tsv",
    "Identifiers/chemical identifiers pubchem large.tsv",
)
# Edited tables, whose lines start with a CAS number and a name.
_HANDBOOKS = (
    "Misc/Physical Constants of Organic Compounds.csv",
    "Misc/Physical Constants of Inorganic Compounds.csv",
    "Critical Properties/CRCCriticalOrganics.tsv",
    "Critical Properties/IUPACOrganicCriticalProps.tsv",
)


class Record(NamedTuple):
    """`names` are the substance's own two. `synonyms` are anyone's, the most used first. In lower case."""

    cas: str
    formula: str
    grams_per_mole: float
    smiles: str
    inchi: str
    inchi_key: str
    title: str
    names: tuple[str, ...]
    synonyms: tuple[str, ...]

    @property
    def skeleton(self) -> str:
        """The same for all stereoisomers and isotopes."""
        return self.inchi_key[:14] or self.cas


def records_with(field: str, value: str) -> Iterator[Record]:
    return (record for record in records_mentioning(value) if getattr(record, field) == value)


def records_mentioning(value: str) -> Iterator[Record]:
    """Those with any field equal to `value` but for case."""
    for table in _TABLES:
        for _, cas, formula, mass, smiles, inchi, key, iupac, name, *others in _lines(table, value):
            own, synonyms = (name.lower(), iupac.lower()), tuple(map(str.lower, others))
            yield Record(cas, formula, float(mass), smiles, inchi, key, name or iupac, own, synonyms)


def records_in_handbooks(name: str) -> Iterator[Record]:
    for cas in dict.fromkeys(
        line[0] for table in _HANDBOOKS for line in _lines(table, name) if line[1].lower() == name
    ):
        yield from records_with("cas", cas)


def is_listed_mixture(name: str) -> bool:
    return any(
        line[0].lower() == name or name in map(str.lower, line[3 + 4 * int(line[2]) :])
        for line in _lines("Identifiers/Mixtures Compositions.tsv", name)
        if line[2].isdigit()
    )


def _lines(table: str, value: str) -> Iterator[list[str]]:
    """The lines with a field equal to `value` but for case, last first as in `chemicals`."""
    content, searchable = _load(table)
    needle = b"\t" + value.encode(errors="replace").lower() + b"\t"
    end = len(content)
    while (hit := searchable.rfind(needle, 0, end)) >= 0:
        start = content.rfind(b"\n", 0, hit + 1) + 1
        yield content[start : content.index(b"\n", start)].decode().rstrip("\r").split("\t")
        end = start


@cache
def _load(table: str) -> tuple[bytes, bytes]:
    """A table, and a copy in lower case in which every field ends in a tab."""
    package = find_spec("chemicals")
    assert package is not None and package.origin is not None
    content = (Path(package.origin).parent / table).read_bytes() + b"\n"
    return content, content.lower().replace(b"\n", b"\t")
