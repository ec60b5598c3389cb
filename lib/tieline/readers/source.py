"""Reading a data source, whatever its format: the entry to this package."""

import re
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from tieline.readers.compounds import order_of
from tieline.readers.files import decode, read_bytes, unicode_encoding
from tieline.readers.fluid import fluid_measurements
from tieline.readers.frame import frame_rows
from tieline.readers.isotherms import with_isotherms
from tieline.readers.layout import holds_numbers
from tieline.readers.measurements import Compound, Kind, Measurements, Observations, Subject, concatenate
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.options import DataSource
from tieline.readers.plausibility import warn_of_exchange, warn_of_slips
from tieline.readers.screening import complete_points, report_duplicates, selected_points
from tieline.readers.solid import solid_measurements
from tieline.readers.table import read_table
from tieline.readers.text_table import text_rows

if TYPE_CHECKING:
    import pandas as pd

    from tieline.readers.spreadsheet import Spreadsheet

_ROWS_SEEN = 50  # of each sheet, to find the one with the table


def read_measurements(
    source: DataSource, subject: Subject, frame: "pd.DataFrame | None" = None
) -> Measurements:
    """One system, from the file or else from `frame`. Raises InputError with every fault that was found."""
    systems = read_systems(source, subject, frame)
    if len(systems) > 1:
        titles = listing(quote(system.title) for system in systems)
        Notes(source.file).refuse(
            f"it holds several systems: {titles}. Name the `solute` or the `components`."
        )
    return systems[0]


def read_systems(
    source: DataSource, subject: Subject, frame: "pd.DataFrame | None" = None
) -> list[Measurements]:
    """Every system in the file that fits `subject`. Only ThermoML holds more than one."""
    notes = Notes(source.file)
    with np.errstate(all="ignore"):  # a faulty cell is NaN until the faults are raised
        found = (
            _observations(source, subject, notes)
            if frame is None
            else _of_frame(frame, source, subject, notes)
        )
        systems = [_measurements(parts, source, subject, notes) for parts in found]
    usable = [system for system in systems if len(system)]
    if not usable:
        notes.refuse("\n".join(["no point has T, P and a composition.", *notes.remarks]))
    return [replace(each, remarks=tuple(notes.remarks), source=source, subject=subject) for each in usable]


def _of_frame(
    frame: "pd.DataFrame", source: DataSource, subject: Subject, notes: Notes
) -> list[list[Observations]]:
    if source.sheet is not None or source.encoding is not None:
        notes.refuse("`sheet` and `encoding` are for files.")
    return [[read_table(frame_rows(frame, notes), "", source, subject, notes)]]


def _observations(source: DataSource, subject: Subject, notes: Notes) -> list[list[Observations]]:
    """The parts of each system. The content tells the format, not the file's name."""
    content = read_bytes(Path(source.file), notes)
    if content.startswith(b"PK\x03\x04"):
        return [[_read_sheet(content, source, subject, notes)]]
    if source.sheet is not None:
        notes.refuse("`sheet` is given, but this is no xlsx workbook.")
    start = content[:400].decode(unicode_encoding(content) or "latin-1", errors="ignore")
    if re.match(r"\s*<[?!A-Za-z]", start):
        from tieline.readers.thermoml import read_thermoml

        return read_thermoml(content, source, subject, notes)
    rows, separator = text_rows(decode(content, source.encoding, notes), source, notes)
    return [[read_table(rows, separator, source, subject, notes)]]


def _read_sheet(content: bytes, source: DataSource, subject: Subject, notes: Notes) -> Observations:
    # Imported here so that a text table does not wait for openpyxl.
    from tieline.readers.benchmark_workbook import is_benchmark_sheet, read_benchmark_sheet
    from tieline.readers.spreadsheet import Spreadsheet

    workbook = Spreadsheet(content, notes)
    sheet = workbook.find(source.sheet) if source.sheet is not None else _only_sheet(workbook, subject, notes)
    notes.where += f", sheet {quote(sheet)}"
    rows = workbook.rows(sheet)
    start = list(islice(rows, 10))
    if not is_benchmark_sheet(start):
        return read_table(chain(start, rows), "", source, subject, notes)
    if source.columns or source.units or source.ignore:
        notes.refuse("`columns`, `units` and `ignore` do not apply to the benchmark workbook.")
    return read_benchmark_sheet(chain(start, rows), notes)


def _only_sheet(workbook: "Spreadsheet", subject: Subject, notes: Notes) -> str:
    """The one sheet with a table on it, or the benchmark workbook's sheet for the components."""
    from tieline.readers.benchmark_workbook import sheets_of

    for entry in sheets_of(workbook) if subject.components else ():
        if order_of(subject.components, list(map(Compound, entry.components, entry.cas))) is not None:
            return entry.name
    starts = {name: list(islice(workbook.rows(name), _ROWS_SEEN)) for name in workbook.visible}
    filled = [name for name, rows in starts.items() if rows]
    if not filled:
        notes.refuse("it is empty.")
    # Any sheet with rows of numbers may be the one that is meant, whether or not its header is understood.
    tables = [name for name in filled if any(map(holds_numbers, starts[name]))] or filled
    if len(tables) > 1:
        notes.refuse(
            f"it has the sheets {listing(map(quote, tables))}. "
            f"Choose one, as in {setting('sheet', tables[-1])}."
        )
    return tables[0]


def _measurements(
    parts: list[Observations], source: DataSource, subject: Subject, notes: Notes
) -> Measurements:
    kind = parts[0].kind or subject.kind or _kind_shown(parts[0])
    if subject.kind not in (None, kind):
        notes.refuse(f"it holds {kind} data, but the system is a {subject.kind}.")
    if kind == "fluid" and source.cosolvent:
        notes.refuse("`cosolvent` is given, but these are data of fluids.")
    build = solid_measurements if kind == "solid" else fluid_measurements
    measurements = concatenate([build(part, subject, notes) for part in parts])
    notes.raise_faults()
    measurements = complete_points(measurements, notes)
    if not len(measurements):
        return measurements
    measurements = selected_points(with_isotherms(measurements, source.isotherm_tolerance_K), source, notes)
    report_duplicates(measurements, notes)
    warn_of_slips(measurements, notes)
    is_unnamed = all(not column.label or column.label.isdigit() for column in parts[0].fractions)
    if is_unnamed and len(subject.components) == 2:
        warn_of_exchange(measurements, notes)
    return replace(measurements, citation=source.citation or _citation(measurements))


def _citation(measurements: Measurements) -> str:
    """The file's own, after the references of the points if these are few."""
    references = [text for text in dict.fromkeys(measurements.points["reference"]) if text]
    if not 0 < len(references) <= 3:
        return measurements.citation
    return "; ".join(references) + f"; through {measurements.citation}" * bool(measurements.citation)


def _kind_shown(observations: Observations) -> Kind:
    """A solid's table has one small y, and perhaps a cosolvent. Any other composition makes it a fluid's."""
    columns = observations.fractions
    liquids = [column for column in columns if column.phase in ("x", "xII")]
    vapours = [column for column in columns if column.phase == "y" and column.basis != "g/L"]
    if "cosolvent" in observations.labels or any(column.phase == "cosolvent" for column in columns):
        return "solid"
    if liquids:
        labels = {column.label for column in liquids}
        beside_solute = (
            len(liquids) == len(vapours) == 1
            and vapours[0].label in ("", "2")
            and not labels & {"", "1", "2"}
        )
        return "solid" if beside_solute else "fluid"
    is_named = vapours and all(column.label not in ("", "2") for column in vapours)
    total = np.nansum([column.values for column in vapours], axis=0)
    is_whole = len(vapours) > 1 and np.median(np.abs(total - 1)) < 0.02
    is_solvent = len(vapours) == 1 and vapours[0].label.lower() in ("co2", "carbon dioxide")
    return "fluid" if is_whole or is_solvent or (is_named and 0.3 < np.max(total) <= 1.02) else "solid"
