"""Reading a data source, whatever its format: the entry to this package."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tieline.errors import InputError
from tieline.readers.blocks import Block, blocks_of
from tieline.readers.choosing import Candidate, candidates, chosen, named_in
from tieline.readers.columns import assign_roles
from tieline.readers.compounds import order_of
from tieline.readers.containers import Sheet, is_thermoml, sheet_title, sheets_in
from tieline.readers.files import read_bytes
from tieline.readers.fluid import fluid_measurements
from tieline.readers.frame import frame_rows
from tieline.readers.grid import Row
from tieline.readers.isotherms import with_isotherms
from tieline.readers.layout import read_layouts
from tieline.readers.measurements import (
    PER_VOLUME,
    Compound,
    Kind,
    Measurements,
    Observations,
    Subject,
    concatenate,
)
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.options import DataSource
from tieline.readers.plausibility import warn_of_exchange, warn_of_slips
from tieline.readers.screening import complete_points, report_duplicates, selected_points
from tieline.readers.solid import solid_measurements
from tieline.readers.table import observations_of
from tieline.readers.unfolding import unfolded

if TYPE_CHECKING:
    import pandas as pd


class Listed(NamedTuple):
    """A system that a file holds. `parts` reads its numbers. `compounds` leave out a solid's solvent."""

    label: str
    kind: Kind | None
    compounds: tuple[Compound, ...]
    solvent: str
    parts: Callable[[Notes], list[Observations]]


def read_measurements(
    source: DataSource, subject: Subject, frame: "pd.DataFrame | None" = None
) -> Measurements:
    """One system, from the file or else from `frame`. Raises InputError with every fault that was found."""
    notes = Notes(source.file)
    listed = list_systems(source, subject, notes, frame)
    if len(listed) > 1:
        notes.refuse(
            f"it holds several systems: {listing(quote(each.label) for each in listed)}. Name the `solute` "
            f"or the `components`, or choose one as in {setting('label', listed[0].label)}."
        )
    return read_listed(listed[0], source, subject, notes)


def read_systems(source: DataSource, subject: Subject) -> list[Measurements]:
    """Every system in the file that fits `subject`. Those that cannot be read become remarks of the first."""
    notes = Notes(source.file)
    listed, systems, faults = list_systems(source, subject, notes), list[Measurements](), list[str]()
    left_out = []
    for each in listed:
        try:
            systems.append(read_listed(each, source, subject, notes.of_system()))
        except InputError as error:
            faults += str(error).splitlines()
            left_out.append(quote(each.label))
    faults = list(dict.fromkeys(faults))
    if not systems:
        raise InputError("\n".join(faults[:201]))
    faults += [f"{source.file}: left out for these faults: {listing(left_out)}."] * bool(left_out)
    return [replace(systems[0], remarks=(*systems[0].remarks, *faults)), *systems[1:]]


def list_systems(
    source: DataSource, subject: Subject, notes: Notes, frame: "pd.DataFrame | None" = None
) -> list[Listed]:
    """The systems that fit `subject`, with their numbers still unread."""
    if frame is not None:
        if source.sheet is not None or source.encoding is not None:
            notes.refuse("`sheet` and `encoding` are for files.")
        return _in_tables([Sheet("", frame_rows(frame, notes))], source, subject, notes)
    content = read_bytes(Path(source.file), notes)
    if is_thermoml(content) and source.sheet is None:
        from tieline.readers.thermoml import label_of, read_thermoml

        return [_ready(label_of(parts), parts) for parts in read_thermoml(content, source, subject, notes)]
    sheets = sheets_in(content, source, subject, notes)
    if len(sheets) == 1 and sheets[0].name:
        from tieline.readers.benchmark_workbook import is_benchmark_sheet, read_benchmark_sheet

        notes.where += f", sheet {quote(sheets[0].name)}"
        start = list(islice(sheets[0].rows, 10))
        sheets = [sheets[0]._replace(rows=chain(start, sheets[0].rows))]
        if is_benchmark_sheet(start):
            if source.columns or source.units or source.ignore:
                notes.refuse("`columns`, `units` and `ignore` do not apply to the benchmark workbook.")
            return [_ready(sheets[0].name, [read_benchmark_sheet(sheets[0].rows, notes)])]
    return _in_tables(sheets, source, subject, notes)


def _ready(label: str, parts: list[Observations]) -> Listed:
    kind, compounds = parts[0].kind, parts[0].compounds
    is_solid = kind == "solid"
    return Listed(label, kind, compounds[is_solid:], compounds[0].name * is_solid, lambda _: parts)


def _in_tables(sheets: list[Sheet], source: DataSource, subject: Subject, notes: Notes) -> list[Listed]:
    known = tuple(filter(None, (source.label, subject.solute)))
    blocks = [block for sheet in sheets for block in _blocks(sheet, source, known, notes)]
    phases = {column.heading.phase for block in blocks for column in block.roles.fractions}
    has_pairs = any(len(block.compounds) > 1 for block in blocks)
    is_solid = (
        subject.kind == "solid"
        if subject.kind
        else not has_pairs
        and not phases & {"x", "xII"}
        and not any(block.said.side == "x" for block in blocks)
    )
    found = chosen(candidates(blocks, is_solid, subject, source.cosolvent), source.label, subject, notes)
    if len(found) > 1:
        notes.raise_faults()
    read = partial(_parts, separator=sheets[0].separator, source=source, subject=subject, is_solid=is_solid)
    return [
        Listed(
            each.label, "solid" if is_solid else "fluid", each.compounds, each.solvent, partial(read, each)
        )
        for each in found
    ]


def _blocks(sheet: Sheet, source: DataSource, known: tuple[str, ...], notes: Notes) -> Iterator[Block]:
    title = [(0, Row(0, [sheet_title(sheet.name)]))] if sheet.name and 0 not in source.skip_rows else []
    for whole in read_layouts(sheet.rows, source, sheet.separator, notes):
        if not whole.numbers:
            assign_roles(whole, source, notes)
            notes.refuse("there are no rows of data below the header.")
        whole.text = [*title, *whole.text]
        for layout in unfolded(whole, source):
            if layout.numbers:
                yield from blocks_of(layout, assign_roles(layout, source, notes), known, notes)


def _parts(
    candidate: Candidate, notes: Notes, separator: str, source: DataSource, subject: Subject, is_solid: bool
) -> list[Observations]:
    """Each block's numbers, with the substances that the file declares for it."""
    parts = []
    for block in candidate.blocks:
        part, (compounds, is_numbered) = observations_of(block, separator, source, notes), named_in(block)
        kind = subject.kind or _kind_shown(part)
        if kind == "solid" and is_solid and (candidate.compounds or candidate.solvent):
            solute = (
                Compound(subject.solute) if subject.solute else next(iter(candidate.compounds), Compound(""))
            )
            part.compounds = (
                Compound(candidate.solvent or subject.solvent or "CO2"),
                Compound("") if subject.smiles and not subject.solute else solute,
            )
        elif kind == "fluid" and len(compounds) > 1:
            part.compounds = _declared(part, compounds, is_numbered, candidate, source, subject, notes)
        parts.append(part)
    return parts


def _declared(
    part: Observations,
    compounds: tuple[Compound, ...],
    is_numbered: bool,
    candidate: Candidate,
    source: DataSource,
    subject: Subject,
    notes: Notes,
) -> tuple[Compound, ...]:
    """The fluids in the file's order. If its numbering is only implied, it must be the user's too."""
    wanted = subject.components
    order = order_of(wanted, compounds) if wanted else list(range(len(compounds)))
    if order is None:
        is_renamed = source.label is not None and len(wanted) == len(compounds)
        return (
            tuple(Compound(wanted[candidate.compounds.index(each)]) for each in compounds)
            if is_renamed and set(compounds) == set(candidate.compounds)
            else ()
        )
    unnamed = (each for each in part.fractions if not each.label or each.label.isdigit())
    column = next((each for each in unnamed if not each.said_of), None)
    if not is_numbered and column and order != sorted(order):
        notes.refuse(
            f"the text names {' + '.join(each.name for each in compounds)}, in another order than "
            f"`components`, so "
            f"{column.place} could be either. List the components in the table's order, or name the "
            f"columns, as in "
            f"{setting('columns', column.header, f'{column.phase}_{compounds[0].name}')}."
        )
    return compounds


def read_listed(listed: Listed, source: DataSource, subject: Subject, notes: Notes) -> Measurements:
    with np.errstate(all="ignore"):  # a faulty cell is NaN until the faults are raised
        measurements = _measurements(listed.parts(notes), source, subject, notes)
    if not len(measurements):
        notes.refuse("\n".join(["no point has T, P and a composition.", *notes.remarks]))
    return replace(
        measurements, remarks=tuple(notes.remarks), source=source, subject=subject, label=listed.label
    )


def _measurements(
    parts: list[Observations], source: DataSource, subject: Subject, notes: Notes
) -> Measurements:
    kind = parts[0].kind or subject.kind or min(map(_kind_shown, parts))  # "fluid", if any part is
    if subject.kind not in (None, kind):
        notes.refuse(f"it holds {kind} data, but the system is a {subject.kind}.")
    if kind == "fluid" and source.cosolvent:
        notes.refuse("`cosolvent` is given, but these are data of fluids.")
    build = solid_measurements if kind == "solid" else fluid_measurements
    is_ordered = kind == "solid" or subject.components or not parts[0].compounds
    ordered = (
        subject
        if is_ordered
        else replace(subject, components=tuple(each.name for each in parts[0].compounds))
    )
    measurements = concatenate([build(part, ordered, notes) for part in parts])
    notes.raise_faults()
    measurements = complete_points(measurements, notes)
    if not len(measurements):
        return measurements
    measurements = selected_points(with_isotherms(measurements, source.isotherm_tolerance_K), source, notes)
    report_duplicates(measurements, notes)
    warn_of_slips(measurements, notes)
    is_unnamed = all(not column.label or column.label.isdigit() for column in parts[0].fractions)
    if is_unnamed and not parts[0].compounds and len(subject.components) == 2:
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
    vapours = [column for column in columns if column.phase == "y" and column.basis not in PER_VOLUME]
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
