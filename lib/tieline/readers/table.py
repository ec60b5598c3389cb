"""A table with a header, from text or from a sheet, becomes columns in SI."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from tieline.readers.applying import roles_as_said
from tieline.readers.blocks import Block
from tieline.readers.column_units import unit_of
from tieline.readers.columns import Column
from tieline.readers.decimals import settle_decimal_marks
from tieline.readers.doubts import COSOLVENT
from tieline.readers.grid import plain
from tieline.readers.header import is_derived
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.measurements import Array, Fractions, Observations, Readings
from tieline.readers.mentions import find_mentions
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.numbers import NumberColumn, is_empty, is_number
from tieline.readers.options import DataSource
from tieline.readers.owners import owner_of
from tieline.readers.statements import stated
from tieline.readers.text_columns import fill_down, read_labels
from tieline.readers.units import OF_SOLVENT, Unit, as_gauge, read_unit

# How many blanks per value show that a column is written once per block. A blank P is more often a gap.
_SHARE = re.compile(r"%|ratio|frac|conc|additive|loading", re.I)
_BLANKS_PER_VALUE = {"T": 0.5, "P": 2.0}


def observations_of(block: Block, separator: str, source: DataSource, notes: Notes) -> Observations:
    """`separator` is empty for a sheet."""
    return _Table(block, separator, source, notes).observations()


class _Table:
    def __init__(self, block: Block, separator: str, source: DataSource, notes: Notes) -> None:
        self.block, self.source, self.notes = block, source, notes
        self.layout = layout = block.layout.take(block.rows)
        roles = roles_as_said(block.roles, block.said, source, notes)
        self.roles = roles = replace(
            roles, uncertainties=dict(roles.uncertainties), others=list(roles.others)
        )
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
                f"{setting('columns', 'HEADER', lacking[0])}."
                + f" If it is the same in every row, give {setting('constant', 'VALUE UNIT', lacking[0])}."
                * (lacking[0] != "y")
            )
        self._report_gaps()
        labels = read_labels(self.layout, self.roles, fractions, self.source, self.notes)
        said = self.block.said
        for name, text in (
            ("kind", said.kind * (said.kind not in ("vle", "both"))),
            ("reference", said.reference),
        ):
            labels |= (
                {name: np.full(len(self.row), text, dtype=object)} if text and name not in labels else {}
            )
        self._add_cosolvent(fractions, labels)
        self._refuse_unread_share(T, P)
        # With bubble and dew points in blocks of their own, a unit of x or y serves only some.
        for key in sorted(self.unused_units - ({"x", "y"} if said.side else set())):
            self.notes.fault(f"`units` gives a unit for {key}, but no column holds {key}.")
        return Observations(self.row, T, P, fractions, labels, self._extras())

    def _state(self, quantity: str, T: Readings | None = None) -> Readings | None:
        column = self.roles.state.get(quantity)
        if column is None:
            return self._stated(quantity)
        if any(each and each.row == self.layout.header_row for each in getattr(self.block, quantity)[:1]):
            self.notes.fault(
                f"a header states a {quantity}, which is not understood beside {column.place}. Keep one of "
                f"the two."
            )
        if quantity in self.source.constant:
            self.notes.fault(f"`constant` gives {quantity}, but so does {column.place}.")
        series, _ = self._series(column, quantity)
        blank = self.layout.blanks(column.index)
        above = fill_down(self.numbers[column].values, blank, _BLANKS_PER_VALUE[quantity])
        if (
            quantity == "T"
            and blank[0]
            and (~blank).sum() <= blank.sum()
            and not blank.all()
            and above is None
        ):
            text = (
                "T is given for few rows, and not for the first. Write it in the first row of each isotherm."
            )
            self.notes.fault(text, self.row[0], column.place)
        # Along an isotherm the pressure must change, so there a blank is a gap.
        if above is None or (T is not None and (T.values == T.values[above])[blank].any()):
            return series
        self.notes.remark(
            f"{column.place} is blank in {self.notes.rows(self.row[blank])}: read as the value above."
        )
        return Readings(series.place, series.values[above], series.uncertainty[above])

    def _stated(self, quantity: str) -> Readings | None:
        """From the option `constant`, or from text such as "T = 308.15 K"."""
        found = getattr(self.block, quantity)
        if text := {str(key): each for key, each in self.source.constant.items()}.get(quantity):
            value, rest = stated(quantity, plain(text))
            if value is None or rest.strip(" ;") or np.isnan(value.number):
                self.notes.refuse(
                    f"`constant`: {quote(text)} is no {quantity} with its unit, such as 308.15 K or 1 bar."
                )
            if len(set(found)) > 1:
                self.notes.refuse(f"`constant` gives one {quantity}, but the text gives several.")
            found = [value] * len(found)
        if None in found:
            return None
        values, given = {}, read_unit(self.given_units.get(quantity, ""), quantity)[1]
        self.unused_units.discard(quantity)
        for each in dict.fromkeys(found):
            unit = each.unit or given
            if unit is None or np.isnan(each.number):
                self.notes.refuse(
                    f"the text does not give one clear {quantity} with its unit. Add a column for it, or "
                    f"give {setting('constant', 'VALUE UNIT', quantity)}.",
                    each.row,
                )
            unit = as_gauge(unit) if quantity == "P" and self.block.said.is_gauge else unit
            values[each] = each.number * unit.factor + unit.offset
        if rows := [each.row for each in values if each.row > 0]:
            self.notes.remark(f"{quantity} is taken from the text in {self.notes.rows(rows)}.")
        return Readings(quantity, np.array([values[each] for each in found]), np.full(len(found), np.nan))

    def _add_cosolvent(self, fractions: list[Fractions], labels: dict[str, Array]) -> None:
        """From text such as "with 3 mol % ethanol", where no column gives it."""
        said, count = self.block.said, len(self.row)
        doubt = next((each for each in said.doubts if each.topic == COSOLVENT), None)
        if len(fractions) > 1 or not (said.cosolvent or doubt):
            return
        row, text = doubt.origin if doubt and not said.cosolvent else said.origin or (0, "")
        name, amount, unit = said.cosolvent or ("", np.nan, Unit("", np.nan))
        unit = read_unit(self.given_units.get("x_cosolvent", ""), "fraction")[1] or unit
        self.unused_units.discard("x_cosolvent")
        if unit.basis not in ("mole", "mass") or np.isnan(amount):
            remedy = (
                f"Give its unit, as in {setting('units', 'mol %', 'x_cosolvent')}"
                if said.cosolvent
                else "Add a column for it"
            )
            self.notes.refuse(
                f"{quote(text)} speaks of a cosolvent, but not of its mole or mass fraction. {remedy}. "
                f"If these points have none, give {setting('skip_rows', row)}.",
                row,
            )
        if name:
            values = np.full(count, amount * unit.factor), np.full(count, np.nan)
            fractions.append(Fractions(quote(text), *values, "cosolvent", name, unit.basis))
            labels["cosolvent"] = np.full(count, name, dtype=object)

    def _refuse_unread_share(self, T: Readings, P: Readings) -> None:
        """A column of a few amounts of something, which tells apart points at one T and P."""
        for column in (
            self.roles.others if [each.heading.phase for each in self.roles.fractions] == ["y"] else ()
        ):
            cells = self.layout.columns[column.index]
            if (
                is_derived(column.header)
                or column.heading.is_uncertainty
                or not is_number(cells[0])
                or 2 * len(set(cells)) > len(cells)
            ):
                continue
            states = set(zip(T.values, P.values, strict=True))
            is_share = (
                _SHARE.search(column.header)
                or column.heading.quantity == "fraction"
                or find_mentions(column.header, False).names
            )
            if is_share and len(set(zip(T.values, P.values, cells, strict=True))) > len(states):
                self.notes.fault(
                    f"it tells apart points at one T and P, and is not understood. If it is a cosolvent's "
                    f"fraction, give "
                    f"{setting('columns', column.header, 'x_cosolvent')}. If it changes nothing, give "
                    f"{setting('ignore', column.header)}.",
                    place=column.place,
                )

    def _fractions(self, column: Column) -> Fractions:
        heading = column.heading
        labels = {each.heading.label for each in self.roles.fractions}
        series, unit = self._series(column, self._units_key(column))
        if unit.name.endswith(OF_SOLVENT):
            series = Readings(
                series.place,
                series.values / (1 + series.values),
                series.uncertainty / (1 + series.values) ** 2,
            )
        return Fractions(
            **vars(series),
            phase=heading.phase,
            label=heading.label,
            said_of=owner_of(heading.label, dict(self.block.said.owners), len(labels) == 1),
            basis=unit.basis or "mole",
            header=column.header if self.layout.headers.count(column.header) == 1 else column.index + 1,
        )

    def _units_key(self, column: Column) -> str:
        """A column headed x may turn out to be the solubility or the cosolvent, so their units serve too."""
        phase = column.heading.phase
        if (
            not phase
            and column.heading.label
            and any(each.heading.phase == "y" for each in self.roles.fractions)
        ):
            return "x_cosolvent"
        if phase == "y" and self.block.said.side == "y" and "y" not in self.given_units:
            return "x" if "x" in self.given_units else "y"
        if phase not in ("x", "xII"):
            return "x_cosolvent" if phase == "cosolvent" else "y"
        other = "y" if len(self.roles.fractions) == 1 else "x_cosolvent"
        return other if other in self.given_units and "x" not in self.given_units else "x"

    def _series(self, column: Column, key: str) -> tuple[Readings, Unit]:
        numbers = self.numbers[column]
        if base := column.heading.ln_base:
            numbers.values = np.exp(base * numbers.values)
            numbers.uncertainty = abs(base) * numbers.values * numbers.uncertainty
            self.notes.remark(
                f"{column.place} is read as {'natural' if abs(base) == 1 else 'decimal'} logarithms."
            )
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
