"""The workbook of Jaubert et al., Ind. Eng. Chem. Res. (2020), doi:10.1021/acs.iecr.0c01734.

A sheet holds one binary: six rows of constants, then sections of data sets, each under its reference.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from tieline.constants import BAR
from tieline.readers.files import read_bytes
from tieline.readers.grid import Cell, Row, plain
from tieline.readers.measurements import Compound, Fractions, Observations, Readings
from tieline.readers.notes import Notes, quote
from tieline.readers.spreadsheet import Spreadsheet

CITATION = "Jaubert et al., doi:10.1021/acs.iecr.0c01734, supporting information"

_HEAD = ("Name", "CAS", "InChiKey", "Critical temperature / K", "Critical pressure / bar", "Acentric factor")
_SECTIONS = {
    "Isothermal phase equilibrium data": "isothermal",
    "Isobaric phase equilibrium data": "isobaric",
    "Critical point": "critical line",
    "Three-phase line": "three-phase line",
    "Azeotropic point": "azeotropic line",
    "Enthalpy of mixing": "",
    "Heat capacity of mixing": "",
}
_QUANTITIES = {"T / K": "T", "P / bar": "P", "x1": "x", "x1α": "x", "x1β": "xII", "y1": "y"}
_MARKS = {"": "", "AZEO": "", "CRIT": "critical", "3PL": "vlle"}


@dataclass(frozen=True)
class SheetEntry:
    name: str
    components: tuple[str, ...]
    cas: tuple[str, ...]
    has_isotherms: bool


@dataclass(frozen=True)
class _Point:
    row: int
    values: dict[str, float]
    labels: dict[str, str | int]


def list_sheets(path: str | Path) -> list[SheetEntry]:
    """The binaries of the workbook. Only the first rows of each sheet are read."""
    notes = Notes(str(path))
    entries = list(sheets_of(Spreadsheet(read_bytes(Path(path), notes), notes)))
    if not entries:
        notes.refuse(f"no sheet has the layout of the workbook of {CITATION}.")
    return entries


def sheets_of(workbook: Spreadsheet) -> Iterator[SheetEntry]:
    for name in workbook.visible:
        rows = list(islice(workbook.rows(name), len(_HEAD) + 2))
        if is_benchmark_sheet(rows):
            names, cas = (tuple(map(str, row.cells[1:3])) for row in rows[:2])
            yield SheetEntry(name, names, cas, _SECTIONS.get(str(rows[-1].cells[0])) == "isothermal")


def is_benchmark_sheet(first_rows: list[Row]) -> bool:
    head = first_rows[: len(_HEAD)]
    return tuple(row.cells[0] for row in head) == _HEAD and all(len(row.cells) >= 3 for row in head)


def read_benchmark_sheet(rows: Iterable[Row], notes: Notes) -> Observations:
    """The phase equilibria of one sheet. Enthalpies and heat capacities are not read."""
    rows = iter(rows)
    compounds = _compounds(list(islice(rows, len(_HEAD))), notes)
    points = list(_points(rows, notes))
    if not points:
        notes.refuse("the sheet has no phase equilibrium data.")
    unstated = np.full(len(points), np.nan)

    def column(quantity: str) -> np.ndarray:
        return np.array([point.values.get(quantity, np.nan) for point in points])

    labels = {
        name: np.array([point.labels[name] for point in points], dtype=object) for name in points[0].labels
    }
    return Observations(
        row=np.array([point.row for point in points]),
        T=Readings("T", column("T"), unstated),
        P=Readings("P", column("P") * BAR, unstated),
        fractions=[
            Fractions(phase, column(phase), unstated, phase, compounds[0].name, "mole")
            for phase in ("x", "xII", "y")
        ],
        labels=labels | {"series": labels["series"].astype(int)},
        compounds=compounds,
        kind="fluid",
        citation=CITATION,
    )


def _compounds(head: list[Row], notes: Notes) -> tuple[Compound, ...]:
    compounds = []
    for column in (1, 2):
        name, cas, key = (str(row.cells[column]) for row in head[:3])
        Tc, Pc, omega = (_number(row, column, notes, required=True) for row in head[3:])
        compounds.append(Compound(name, cas, inchi_key=key, constants=(Tc, Pc * BAR, omega)))
    return tuple(compounds)


def _points(rows: Iterable[Row], notes: Notes) -> Iterator[_Point]:
    section, reference, series = "", "", 0
    fixed: dict[str, float] = {}
    columns: list[str] = []
    for row in rows:
        first = row.cells[0]
        text = plain(first) if isinstance(first, str) and first != "-" else None
        if text in _SECTIONS:
            section, columns = _SECTIONS[text], []
        elif not section or (text and text.startswith("---")):
            continue
        elif text is None and columns:
            values = fixed | {quantity: _number(row, index, notes) for index, quantity in enumerate(columns)}
            if section == "azeotropic line":
                values["y"] = values.get("x", math.nan)
            kind = _kind(section, columns, row, notes)
            yield _Point(
                row.number,
                values,
                {"kind": kind, "reference": reference, "series": series, "series_kind": section},
            )
        elif text and text.endswith("=") and text.rstrip(" =") in _QUANTITIES:
            unknown = str(_cell(row, 1)).startswith("UNKNOWN")
            fixed[_QUANTITIES[text.rstrip(" =")]] = (
                math.nan if unknown else _number(row, 1, notes, required=True)
            )
        elif (headers := [plain(str(cell)) for cell in row.cells if cell != ""]) and set(headers) <= set(
            _QUANTITIES
        ):
            columns, series = [_QUANTITIES[header] for header in headers], series + 1
        elif text and len(headers) == 1:
            reference, fixed, columns = " ".join(str(first).split()), {}, []
        else:
            notes.fault(f"{quote(' '.join(headers))} does not fit the workbook's layout.", row.number)


def _kind(section: str, columns: list[str], row: Row, notes: Notes) -> str:
    """Empty where the phases that were measured tell the kind."""
    mark = str(_cell(row, len(columns)))
    if mark not in _MARKS:
        notes.fault(f"the mark {quote(mark)} is not known.", row.number, f"column {len(columns) + 1}")
    by_section = {"critical line": "critical", "three-phase line": "vlle"}.get(section, "")
    return _MARKS.get(mark) or by_section or ("lle" if "xII" in columns and "y" not in columns else "")


def _cell(row: Row, index: int) -> Cell:
    return row.cells[index] if index < len(row.cells) else ""


def _number(row: Row, index: int, notes: Notes, required: bool = False) -> float:
    cell = _cell(row, index)
    if isinstance(cell, float):
        return cell
    if required or cell not in ("", "-"):
        notes.fault(f"{quote(cell)} is not a number.", row.number, f"column {index + 1}")
    return math.nan
