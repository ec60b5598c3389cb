"""A table's columns of names: solute, cosolvent, reference and kind."""

import numpy as np

from tieline.readers.columns import Column, Roles
from tieline.readers.layout import Layout, as_text
from tieline.readers.measurements import Array, Fractions
from tieline.readers.notes import Notes, setting
from tieline.readers.numbers import is_empty, is_number
from tieline.readers.options import DataSource


def fill_down(values: Array, blank: Array, blanks_per_value: float = 0.0) -> Array | None:
    """For each row the one that holds its value, if the column is written once per block of rows.

    That is so if no row repeats the row above and blanks are frequent. Otherwise a blank is a gap.
    """
    repeats = (values[1:] == values[:-1]) & ~blank[1:]
    if not blank.any() or blank[0] or repeats.any() or blank.sum() < blanks_per_value * (~blank).sum():
        return None
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(values))))


def read_labels(
    layout: Layout, roles: Roles, fractions: list[Fractions], source: DataSource, notes: Notes
) -> dict[str, Array]:
    labels = {}
    if "kind" in roles.text:
        labels["kind"] = texts_of(layout, roles.text["kind"][0])
    if "reference" in roles.text:
        labels["reference"] = carried_down(texts_of(layout, roles.text["reference"][0]))
    if "cosolvent" in roles.text:
        column = roles.text["cosolvent"][0]
        if source.cosolvent:
            notes.fault(f"`cosolvent` is given, but {column.place} names the cosolvent already.")
        labels["cosolvent"] = _cosolvents(layout, column, fractions, notes)
    elif source.cosolvent:
        labels["cosolvent"] = np.full(len(layout.numbers), source.cosolvent, dtype=object)
    return labels


def texts_of(layout: Layout, column: Column) -> Array:
    cells = layout.columns[column.index]
    texts = {cell: "" if is_empty(cell) else " ".join(as_text(cell).split()) for cell in set(cells)}
    return np.array([texts[cell] for cell in cells], dtype=object)


def carried_down(texts: Array) -> Array:
    above = fill_down(texts, texts == "")
    return texts if above is None else texts[above]


def _cosolvents(layout: Layout, column: Column, fractions: list[Fractions], notes: Notes) -> Array:
    """A name written once holds for the rows below it, but only for those that give a fraction."""
    names = texts_of(layout, column)
    if any(is_number(name) and name != "0" for name in set(names)):
        notes.refuse(
            f"{column.place} holds numbers, not names. For the cosolvent's fraction give "
            f"{setting('columns', column.header, 'x_cosolvent')} and its unit, as in "
            f"{setting('units', 'mol %', 'x_cosolvent')}."
        )
    first = int(np.argmax(names != ""))
    blank = layout.blanks(column.index)[first:]
    above = fill_down(names[first:], blank)
    amount = next((series.values[first:] for series in fractions if series.phase == "cosolvent"), None)
    if above is None or amount is None:
        return names
    for row in np.array(layout.numbers[first:])[blank & np.isnan(amount) & (amount[above] > 0)]:
        text = "a blank may mean the pure solvent or the cosolvent above. Write its fraction, or 0."
        notes.fault(text, row, column.place)
    names[first:] = np.where(np.isnan(amount), names[first:], names[first:][above])
    return names
