"""A table with a header, from text or from a sheet, becomes columns in SI."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tieline.readers.column_units import unit_of
from tieline.readers.columns import Column, Roles, assign_roles
from tieline.readers.context import check_text, fill_down, stated_in_text
from tieline.readers.decimals import settle_decimal_marks
from tieline.readers.grid import Row
from tieline.readers.header import is_derived
from tieline.readers.layout import Layout, read_layout
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.measurements import Array, Fractions, Observations, Readings, Subject
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.numbers import NumberColumn, is_empty, is_number
from tieline.readers.options import DataSource
from tieline.readers.text_columns import keep_one_system, read_labels
from tieline.readers.units import Unit

# How many blanks per value show that a column is written once per block. A blank P is more often a gap.
_BLANKS_PER_VALUE = {"T": 0.5, "P": 2.0}


def read_table(
    rows: Iterator[Row], separator: str, source: DataSource, subject: Subject, notes: Notes
) -> Observations:
    """`separator` is empty for a sheet."""
    layout = read_layout(rows, source, separator, notes)
    roles = assign_roles(layout.headers, source, notes)
    if not layout.numbers:
        notes.refuse("there are no rows of data below the header.")
    keep_one_system(layout, roles, subject, notes)
    check_text(layout, roles, source, notes)
    return _Table(layout, roles, separator, source, notes).observations()


class _Table:
    def __init__(
        self, layout: Layout, roles: Roles, separator: str, source: DataSource, notes: Notes
    ) -> None:
        self.layout, self.roles, self.source, self.notes = layout, roles, source, notes
        self.row = np.array(layout.numbers)
        self.given_units = {str(key): text for key, text in source.units.items()}
        self.unused_units = set(self.given_units)
        for index, column in list(roles.uncertainties.items()):
            if not column.heading.quantity and not any(map(is_number, layout.columns[column.index])):
                roles.others.append(roles.uncertainties.pop(index))  # an "error" column of words
        measured = [*roles.state.values(), *roles.fractions, *roles.uncertainties.values()]
        self.numbers = {column: NumberColumn(layout.columns[column.index]) for column in measured}
        for column, numbers in self.numbers.items():
            for index in numbers.unreadable:
                notes.fault(f"{quote(numbers.cells[index])} is not a number.", self.row[index], column.place)
        self.decimal = settle_decimal_marks(self.numbers, self.row, separator, source.decimal, notes)

    def observations(self) -> Observations:
        T = self._state("T")
        P = self._state("P", T)
        fractions = [self._fractions(column) for column in self.roles.fractions]
        lacking = [key for key, found in (("T", T), ("P", P), ("y", fractions)) if not found]
        if T is None or P is None or not fractions:
            self.notes.refuse(
                f"no column was recognised as {' or '.join(lacking).replace('y', 'a composition')} among "
                f"{listing(map(quote, self.layout.headers))}. Name it as in "
                f"{setting('columns', 'HEADER', lacking[0])}. Each point needs a row of its own."
            )
        for key in sorted(self.unused_units):
            self.notes.fault(f"`units` gives a unit for {key}, but no column holds {key}.")
        self._report_gaps()
        labels = read_labels(self.layout, self.roles, fractions, self.source, self.notes)
        return Observations(self.row, T, P, fractions, labels, self._extras())

    def _state(self, quantity: str, T: Readings | None = None) -> Readings | None:
        column = self.roles.state.get(quantity)
        if column is None:
            return stated_in_text(quantity, self.layout, self.notes)
        series, _ = self._series(column, quantity)
        blank = self.layout.blanks(column.index)
        above = fill_down(self.numbers[column].values, blank, _BLANKS_PER_VALUE[quantity])
        # Along an isotherm the pressure must change, so there a blank is a gap.
        if above is None or (T is not None and (T.values == T.values[above])[blank].any()):
            return series
        self.notes.remark(
            f"{column.place} is blank in {self.notes.rows(self.row[blank])}: read as the value above."
        )
        return Readings(series.place, series.values[above], series.uncertainty[above])

    def _fractions(self, column: Column) -> Fractions:
        heading = column.heading
        series, unit = self._series(column, self._units_key(column))
        return Fractions(
            **vars(series),
            phase=heading.phase,
            label=heading.label,
            basis=unit.basis or "mole",
            header=column.header if self.layout.headers.count(column.header) == 1 else column.index + 1,
        )

    def _units_key(self, column: Column) -> str:
        """A column headed x may turn out to be the solubility or the cosolvent, so their units serve too."""
        phase = column.heading.phase
        if phase not in ("x", "xII"):
            return "x_cosolvent" if phase == "cosolvent" else "y"
        other = "y" if len(self.roles.fractions) == 1 else "x_cosolvent"
        return other if other in self.given_units and "x" not in self.given_units else "x"

    def _series(self, column: Column, key: str) -> tuple[Readings, Unit]:
        numbers = self.numbers[column]
        unit = unit_of(column, numbers.values, self.given_units.get(key), key, self.notes)
        self.unused_units.discard(key)
        factor = np.where(numbers.is_percent & ("%" not in unit.name), 0.01, unit.factor)
        if "%" not in unit.name and (unit.factor != 1 or unit.basis not in ("mole", "mass")):
            for row in self.row[numbers.is_percent]:
                self.notes.fault("the % in the cell contradicts the column's unit.", row, column.place)
        uncertainty = numbers.uncertainty * factor
        if spread := self.roles.uncertainties.get(column.index):
            uncertainty = self._uncertainty(spread, column, np.abs(numbers.values * factor), unit, key)
        return Readings(column.place, numbers.values * factor + unit.offset, uncertainty), unit

    def _uncertainty(self, column: Column, owner: Column, size: Array, unit: Unit, key: str) -> Array:
        """In its own unit if it has one; else in its quantity's."""
        heading, spread = column.heading, self.numbers[column].values
        in_percent = "%" in column.header or self.numbers[column].is_percent.any()
        if heading.is_relative or (in_percent and "%" not in unit.name):
            return size * spread * (0.01 if in_percent else 1.0)
        if in_percent:
            return spread * unit.factor
        own = replace(owner.heading, unit=heading.unit or owner.heading.unit, scale=heading.scale)
        if (heading.scale or heading.unit) and (own.unit or own.symbol):
            like_owner = replace(column, heading=replace(own, unexplained=""))
            return spread * unit_of(like_owner, self.numbers[owner].values, None, key, self.notes).factor
        # "u(y)" beside "10^4 y" has no factor, unless it would then exceed y itself.
        return spread if heading.symbol and not (spread > size).any() else spread * unit.factor

    def _report_gaps(self) -> None:
        """Missing compositions in rows that have another. A row that has none is reported as left out."""
        columns = [column for column in self.roles.fractions if column.heading.phase != "cosolvent"]
        missing = np.array([np.isnan(self.numbers[column].values) for column in columns], dtype=bool)
        places: dict[str, list[str]] = defaultdict(list)
        for column, gaps in zip(columns, missing & ~missing.all(axis=0), strict=True):
            if gaps.any():
                places[self.notes.rows(self.row[gaps])].append(column.place)
        for rows, names in places.items():
            self.notes.remark(f"{rows}: the value is missing in {listing(names)}.")

    def _extras(self) -> dict[str, Array]:
        """Other columns that hold numbers are kept as they stand, under names that netCDF accepts."""
        extras: dict[str, Array] = {}
        unused = []
        for column in self.roles.others:
            cells = self.layout.columns[column.index]
            first = next((cell for cell in cells if not is_empty(cell)), None)
            if first is not None and not is_derived(column.header):
                unused.append(column.place)
            numbers = NumberColumn(cells) if first is not None and is_number(first) else None
            if numbers and not numbers.unreadable and set(numbers.doubtful) <= {self.decimal}:
                name = re.sub(r"[^A-Za-z0-9]+", "_", column.header[:LONGEST_CELL]).strip("_")
                extras[name if name and name not in extras else f"{name}_{column.index + 1}"] = numbers.values
        if unused:
            self.notes.remark(f"not used: {listing(unused)}.")
        return extras
