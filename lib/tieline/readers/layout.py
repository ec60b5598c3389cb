"""Which rows of a table are its header, its data, and text around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from tieline.readers.grid import Cell, Row, plain
from tieline.readers.header import read_heading
from tieline.readers.limits import HEADER_WITHIN, LONGEST_CELL, MOST_CELLS, MOST_COLUMNS
from tieline.readers.measurements import Array
from tieline.readers.notes import Notes, quote
from tieline.readers.numbers import is_empty, is_number
from tieline.readers.options import DataSource
from tieline.readers.units import take_scale

_COMMENT = re.compile(r"#(?![A-Z/0]{3,}[!?]?$)|//|% |!")  # but not a spreadsheet's #DIV/0!
_RULE = re.compile(r"[-=_+:|─━═ ]*")
_CANDIDATE = re.compile(r"(?<![a-z])(?:[tp](?:exp)?|temp|press?|druck)|solub", re.I)


@dataclass
class Layout:
    """`text` holds the lines that are no data, each with the number of data rows above it."""

    headers: list[str]
    numbers: list[int] = field(default_factory=list)
    columns: list[list[Cell]] = field(default_factory=list)
    text: list[tuple[int, Row]] = field(default_factory=list)

    def blanks(self, column: int) -> Array:
        """Cells with nothing in them. A dash or "n/a" says that a value is missing, not that it repeats."""
        return np.array([cell == "" for cell in self.columns[column]])


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and _COMMENT.match(first) is not None


def text_of(row: Row) -> str:
    return " ".join(as_text(cell) for cell in row.cells if cell != "")


def find_header(rows: Sequence[Row], source: DataSource) -> tuple[int, int]:
    """The header's index and how many quantities it names. Failing that, the row above the first numbers."""
    best, most, first_data, data_below = 0, 0, None, 0
    for index, row in enumerate(rows[:HEADER_WITHIN]):
        if holds_numbers(row):
            first_data, data_below = index if first_data is None else first_data, data_below + 1
            if most >= 3 or (most == 2 and data_below >= 3):
                break
            continue
        count = _recognised(row, source)
        # A title may name as much as the header, which comes later. A header's second row joins its first.
        is_second_row = (
            index == best + 1 and len(row.cells) == len(rows[best].cells) and not is_comment(rows[best])
        )
        if count > most or (count == most > 0 and not (data_below or is_second_row or is_comment(row))):
            best, most, data_below = index, count, 0
    if most < 2 and first_data:
        return first_data - 1, _recognised(rows[first_data - 1], source)
    return best, most


def holds_numbers(row: Row) -> bool:
    return not is_comment(row) and sum(map(is_number, row.cells[:MOST_COLUMNS])) >= 2


def _recognised(row: Row, source: DataSource) -> int:
    """How many of T, P and a composition the row names. Sentences count for nothing."""
    cells = [
        cell for cell in row.cells[:MOST_COLUMNS] if isinstance(cell, str) and 0 < len(cell) <= LONGEST_CELL
    ]
    mapped = {plain(name).casefold() for name in source.columns.values() if isinstance(name, str)}
    count = sum(plain(cell).casefold() in mapped for cell in cells)
    if not count and not any(map(_CANDIDATE.search, cells)):
        return 0
    headings = [read_heading(cell) for cell in cells if "=" not in cell or cell[0] in "xyXY"]
    quantities = {heading.quantity for heading in headings if not heading.unexplained}
    return min(3, count + len(quantities & {"T", "P", "fraction"}))


def read_layout(rows: Iterator[Row], source: DataSource, separator: str, notes: Notes) -> Layout:
    start = list(islice(rows, HEADER_WITHIN))
    if not start:
        notes.refuse("it is empty.")
    index, recognised = find_header(start, source)
    if holds_numbers(start[index]) or not (recognised or any(map(holds_numbers, start))):
        notes.refuse("no table was found: it needs a header such as `T/K, P/MPa, y` above rows of numbers.")
    if above := [row.number for row in start[:index] if holds_numbers(row)]:
        notes.remark(f"{notes.rows(above)}: numbers above the header, which are not read.")
    head = [start[index]]
    below = [row for row in start[index + 1 :] if not _is_rule(row)]
    while below and len(head) < 3 and _is_units_row(below[0], head[0], separator):
        head.append(below.pop(0))
    layout = Layout(_joined(head), text=[(0, row) for row in start[:index]])
    if len(layout.headers) > MOST_COLUMNS:
        notes.refuse(f"there are more than {MOST_COLUMNS:,} columns, which is the limit.")
    _read_body(chain(below, rows), head, layout, separator, notes)
    return layout


def _is_rule(row: Row) -> bool:
    """A line drawn across the table, or a row of dashes for missing values."""
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in row.cells)


def _is_units_row(row: Row, header: Row, separator: str) -> bool:
    text = text_of(row)
    if (
        is_comment(row)
        or "=" in text
        or (separator.isspace() and separator != "\t" and len(row.cells) != len(header.cells))
    ):
        return False
    filled = [cell for cell in row.cells if not is_empty(cell)]
    numbers = [cell for cell in filled if is_number(cell)]
    if len(numbers) == len(filled) or any(
        take_scale(as_text(cell))[1].strip() not in ("", "1") for cell in numbers
    ):
        return False
    # A lone text in the first cell is a subheading, unless it is that column's unit.
    return (
        len(filled) > 1 or row.cells[0] == "" or not read_heading(f"{header.cells[0]} ({text})").unexplained
    )


def as_text(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell


def _joined(head: list[Row]) -> list[str]:
    width = max(len(row.cells) for row in head)
    headers = []
    for column in range(width):
        top, *lower = (as_text(row.cells[column]) if column < len(row.cells) else "" for row in head)
        for text in (text for text in lower if not is_empty(text)):
            is_unit = top and not text.startswith(("(", "[", "/")) and not read_heading(text).symbol
            top = f"{top} ({text})" if is_unit else f"{top} {text}"
        headers.append(" ".join(top.split()))
    return headers


def _read_body(rows: Iterator[Row], head: list[Row], layout: Layout, separator: str, notes: Notes) -> None:
    width = len(layout.headers)
    layout.columns = [[] for _ in range(width)]
    repeated = {text_of(row).casefold() for row in head}
    comments = []
    for row in rows:
        cells = row.cells
        if not _starts_with_number(cells[0]) or len(cells) != width:
            if _is_rule(row) or text_of(row).casefold() in repeated:
                continue
            if is_comment(row) or _is_text(row, width):
                layout.text.append((len(layout.numbers), row))
                comments += [row.number] * (is_comment(row) and sum(map(is_number, cells)) >= 2)
                continue
            if not _fits(row, width, separator, notes):
                continue
        layout.numbers.append(row.number)
        for column, cell in zip(layout.columns, chain(cells, [""] * (width - len(cells))), strict=False):
            column.append(cell)
        if len(layout.numbers) * width > MOST_CELLS:
            notes.refuse(f"the table has more than {MOST_CELLS:,} cells, which is the limit.")
    if comments:
        notes.remark(f"{notes.rows(comments)}: commented out, and not read.")


def _starts_with_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (cell[:1].isdigit() and cell[-1].isdigit())


def _is_text(row: Row, width: int) -> bool:
    """A title, subheading or footnote, as against a row of data with faults."""
    filled = [cell for cell in row.cells if not is_empty(cell)]
    numbers = sum(map(is_number, filled))
    if not numbers:
        return True
    return not is_number(filled[0]) and (
        "=" in text_of(row) or (len(row.cells) != width and 2 * numbers < len(filled))
    )


def _fits(row: Row, width: int, separator: str, notes: Notes) -> bool:
    count = len(row.cells)
    if any(cell != "" for cell in row.cells[width:]) and separator:
        hint = " A decimal comma or a thousands separator must be in quotes here." * (separator == ",")
        notes.fault(f"{quote(text_of(row))} has {count} cells, but the header has {width}.{hint}", row.number)
        return False
    if count < width and separator in (" ", "  "):
        text = f"{quote(text_of(row))} has {count} cells, but the header has {width}"
        notes.fault(f"{text}, and spaces do not show which is missing. Write - in its place.", row.number)
        return False
    return True
