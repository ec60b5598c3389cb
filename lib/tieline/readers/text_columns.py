"""A table's columns of names: solute, cosolvent, reference and kind."""

import numpy as np

from tieline.readers.columns import Column, Roles
from tieline.readers.compounds import position_among
from tieline.readers.context import fill_down
from tieline.readers.layout import Layout, as_text
from tieline.readers.measurements import Array, Compound, Fractions, Subject
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.numbers import is_empty, is_number
from tieline.readers.options import DataSource

_MOST_SOLUTES = 100


def keep_one_system(layout: Layout, roles: Roles, subject: Subject, notes: Notes) -> None:
    """Rows of different solutes, or of different phases in one column, must not be pooled."""
    for column in roles.text.get("solute", []) + roles.text.get("phase", []):
        texts = _carried_down(_texts(layout, column))
        names = list(dict.fromkeys(texts[texts != ""]))
        if len({name.casefold() for name in names}) < 2:
            continue
        wanted = subject.solute or subject.smiles
        found = position_among(wanted, list(map(Compound, names[:_MOST_SOLUTES]))) if wanted else None
        if found is None:
            notes.refuse(
                f"{column.place} tells the rows apart: {listing(map(quote, names))}. Name one as the "
                "`solute` (--solute), or give each its own file or column, or pool them with "
                f"{setting('ignore', column.header)}."
            )
        kept = [index for index, text in enumerate(texts) if text.casefold() == names[found].casefold()]
        notes.remark(f"only the {len(kept)} rows of {quote(names[found])} in {column.place} are read.")
        layout.numbers = [layout.numbers[index] for index in kept]
        layout.columns = [[cells[index] for index in kept] for cells in layout.columns]
        layout.text = [(int(np.searchsorted(kept, above)), row) for above, row in layout.text]


def read_labels(
    layout: Layout, roles: Roles, fractions: list[Fractions], source: DataSource, notes: Notes
) -> dict[str, Array]:
    labels = {}
    if "kind" in roles.text:
        labels["kind"] = _texts(layout, roles.text["kind"][0])
    if "reference" in roles.text:
        labels["reference"] = _carried_down(_texts(layout, roles.text["reference"][0]))
    if "cosolvent" in roles.text:
        column = roles.text["cosolvent"][0]
        if source.cosolvent:
            notes.fault(f"`cosolvent` is given, but {column.place} names the cosolvent already.")
        labels["cosolvent"] = _cosolvents(layout, column, fractions, notes)
    elif source.cosolvent:
        labels["cosolvent"] = np.full(len(layout.numbers), source.cosolvent, dtype=object)
    return labels


def _texts(layout: Layout, column: Column) -> Array:
    cells = layout.columns[column.index]
    texts = {cell: "" if is_empty(cell) else " ".join(as_text(cell).split()) for cell in set(cells)}
    return np.array([texts[cell] for cell in cells], dtype=object)


def _carried_down(texts: Array) -> Array:
    above = fill_down(texts, texts == "")
    return texts if above is None else texts[above]


def _cosolvents(layout: Layout, column: Column, fractions: list[Fractions], notes: Notes) -> Array:
    """A name written once holds for the rows below it, but only for those that give a fraction."""
    names = _texts(layout, column)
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
