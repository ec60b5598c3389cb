"""What a table says outside its cells: values written once for many rows, and titles and footnotes."""

import re
from itertools import pairwise

import numpy as np

from tieline.readers.columns import Column, Roles
from tieline.readers.grid import Row, plain
from tieline.readers.layout import Layout, is_comment, text_of
from tieline.readers.measurements import Array, Readings
from tieline.readers.notes import Notes, quote, setting
from tieline.readers.numbers import read_number
from tieline.readers.options import DataSource
from tieline.readers.units import take_unit

_LONGEST_TEXT = 2000
_NAMES = {"T": "t|temp|temperature", "P": "p|pressure"}
_STATED = {
    quantity: re.compile(
        rf"(?:^|(?<![\w(])(?:(?:{names}) ?(?P<before>[/(\[] ?[°\w]+ ?[)\]]?)? ?[=:]|at|isotherm) ?)"
        r"(?P<number>-?\d+(?:[.,]\d+)?) ?(?:± ?[\d.,]+ ?)?(?P<after>°? ?[a-z]+)?",
        re.I,
    )
    for quantity, names in _NAMES.items()
}
# A power of ten that is not part of a number, as in "solubility (y × 10^4)" but not in "u = 2 × 10^-6".
_LOOSE_FACTOR = re.compile(
    r"(?<![\d.])(?<!\d-)(?:10 ?\^ ?\(?[-+]?\d|10-\d(?![\d.])|(?<=\*) ?10[2-9]\b|1e[-+]?\d)", re.I
)
_NUMBER_WITH_POWER = re.compile(r"(?<![a-z_\d])\d[\d.,]* ?[*x] ?10|[=<≤±] ?1(?:0|e)", re.I)
_FACTOR_IN_WORDS = re.compile(
    r"(?<![\d.])(?:10[2-9]|100+) ?\*? ?[xy]\d?\b|\b[xy]\d? ?[*x] ?10\d|(?:multiplied|divided|scaled) by", re.I
)
_OTHER_UNIT = re.compile(
    r"(?:mass|weight) fraction|(?:\bin |[(\[])(?:(?:mole?|wt|mass)\.? ?)?(?:%|per ?cent)|g ?/ ?l\b|\bppm\b",
    re.I,
)
_ABOUT_SOMETHING_ELSE = re.compile(r"purit|pure\b|mole fraction|uncertaint|deviation|aard|error", re.I)
_COSOLVENT = re.compile(r"(?<!without )(?<!no )\b(?:co-?solvent|modifier|entrainer)", re.I)
_NEW_CONDITIONS = re.compile(r"%|\+|\bwith\b|solvent|modifier|entrainer", re.I)


def stated_in_text(quantity: str, layout: Layout, notes: Notes) -> Readings | None:
    """T or P from lines such as "T = 308.15 K". Each holds for the rows down to the next."""
    changes = {above: (row, found) for above, row in layout.text if (found := _stated(quantity, row))}
    changes.pop(len(layout.numbers), None)  # a footnote
    if 0 not in changes:
        return None
    values = np.empty(len(layout.numbers))
    for start, end in pairwise([*changes, len(values)]):
        row, found = changes[start]
        if len(found) > 1 or np.isnan(found[0]):
            notes.fault(
                f"{quote(text_of(row))} does not give one clear {quantity}. Add a column for it.", row.number
            )
        values[start:end] = found[0]
    notes.remark(
        f"{quantity} is taken from the text in {notes.rows([row.number for row, _ in changes.values()])}."
    )
    return Readings(quantity, values, np.full(len(values), np.nan))


def _stated(quantity: str, row: Row) -> list[float]:
    """Every value of the quantity in the line, in SI; NaN for one that can be read in two ways."""
    text = plain(text_of(row)[:_LONGEST_TEXT]).lstrip("#/%! ")
    found = []
    for match in _STATED[quantity].finditer(text):
        unit = take_unit(match["before"] or match["after"] or "", quantity)[0]
        if unit and (number := read_number(match["number"])):
            found.append(np.nan if number.doubt == "," else number.value * unit.factor + unit.offset)
    # "at 308 K and 318 K"
    units = re.findall(r"\d ?(°? ?[a-z]+)", text, re.I)
    count = sum(take_unit(unit, quantity)[0] is not None for unit in units)
    return found + [np.nan] * (count > len(found) > 0)


def fill_down(values: Array, blank: Array, blanks_per_value: float = 0.0) -> Array | None:
    """For each row the one that holds its value, if the column is written once per block of rows.

    That is so if no row repeats the row above and blanks are frequent. Otherwise a blank is a gap.
    """
    repeats = (values[1:] == values[:-1]) & ~blank[1:]
    if not blank.any() or blank[0] or repeats.any() or blank.sum() < blanks_per_value * (~blank).sum():
        return None
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(values))))


def check_text(layout: Layout, roles: Roles, source: DataSource, notes: Notes) -> None:
    """Text that is not read must not be what gives the numbers their meaning."""
    compositions = [column for column in roles.fractions if column.heading.phase != "cosolvent"]
    unread = []
    for above, row in layout.text:
        text = plain(text_of(row)[:_LONGEST_TEXT])
        if compositions and not {"x", "y"} & source.units.keys():
            _check_factor(text, row.number, compositions, notes)
        if above == 0 and len(roles.fractions) == 1 and _COSOLVENT.search(text):
            notes.remark(f"warning: {quote(text)} speaks of a cosolvent, but no column gives its fraction.")
        fills_the_row = sum(cell != "" for cell in row.cells) == len(layout.headers) and "=" not in text
        if is_comment(row) or above == 0:
            continue
        if above == len(layout.numbers):
            unread += [row] * fills_the_row  # else plainly a footnote
            continue
        is_state = any(_stated(quantity, row) for quantity in ("T", "P") if quantity not in roles.state)
        if _NEW_CONDITIONS.search(text) or (fills_the_row and not is_state):
            notes.fault(
                f"{quote(text)} is no row of numbers, and may change the meaning of those below. Give each "
                "table its own file and a cosolvent its own columns; or begin a comment with #.",
                row.number,
            )
        elif not is_state:
            unread.append(row)
    if unread:
        where = notes.rows([row.number for row in unread])
        notes.remark(f"{where}: text that is not read, such as {quote(text_of(unread[0]))}.")


def _check_factor(text: str, row: int, compositions: list[Column], notes: Notes) -> None:
    """A factor or unit in a title or footnote, above headers that have none."""
    headings = [column.heading for column in compositions]
    if any(heading.scale or (heading.unit and heading.unit.factor != 1) for heading in headings):
        return
    has_factor = _LOOSE_FACTOR.search(_NUMBER_WITH_POWER.sub(" ", text)) or _FACTOR_IN_WORDS.search(text)
    has_unit = _OTHER_UNIT.search(text) and not _ABOUT_SOMETHING_ELSE.search(text)
    if has_factor or (has_unit and not any(heading.unit for heading in headings)):
        key = "y" if headings[-1].phase == "y" else "x"
        options = (setting("units", unit, key) for unit in ("1e-4 mole fraction", "mole fraction"))
        notes.fault(
            f"{quote(text)} speaks of a factor or unit that {compositions[-1].place} lacks. "
            f"Say which holds, as in {' or '.join(options)}.",
            row,
        )
