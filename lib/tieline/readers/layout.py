"""Which rows of a table are its header, its data, and text around them."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain, islice, pairwise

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
_FOOTNOTE = re.compile(r"[*†‡§^]|[a-h]\)? |[ᵃ-ᵉ]|.*uncertaint")
_HEADING = re.compile(r"\d{2,}[\d.,]* ?°? ?[KC]\b|bubble|dew", re.I)
_RULE = re.compile(r"[-=_+:|─━═ ]*")
_CANDIDATE = re.compile(r"(?<![a-z])(?:[tp](?:exp)?|temp|press?|druck)|solub", re.I)
_MOST_TABLES = 200


@dataclass
class Layout:
    """`text` holds the lines that are no data, each with the number of data rows above it.

    Where blocks stand side by side, the columns of the others are `hidden`, and `shown` are the headers
    without the conditions that tell the blocks apart. `follows` if another table stands above this one.
    """

    headers: list[str]
    header_row: int = 0
    numbers: list[int] = field(default_factory=list)
    columns: list[list[Cell]] = field(default_factory=list)
    text: list[tuple[int, Row]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    shown: list[str] = field(default_factory=list)
    follows: bool = False

    def blanks(self, column: int) -> Array:
        """Cells with nothing in them. A dash or "n/a" says that a value is missing, not that it repeats."""
        return np.array([cell == "" for cell in self.columns[column]])

    def take(self, rows: Sequence[int]) -> "Layout":
        if len(rows) == len(self.numbers):
            return self
        return replace(
            self,
            numbers=[self.numbers[row] for row in rows],
            columns=[[cells[row] for row in rows] for cells in self.columns],
            text=[(bisect_left(rows, above), row) for above, row in self.text],
        )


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


def read_layouts(rows: Iterator[Row], source: DataSource, separator: str, notes: Notes) -> Iterator[Layout]:
    """The tables from top to bottom. A new one begins where a row is another header."""
    rows = filter(lambda row: row.number not in source.skip_rows, rows)
    for count in range(_MOST_TABLES):
        start = [_with_temperatures(row, source) for row in islice(rows, HEADER_WITHIN)]
        if not start:
            notes.refuse("it is empty.")
        layout, head, below = _head(start, source, separator, notes)
        layout.follows = count > 0
        next_table = _read_body(rest := chain(below, rows), head, layout, separator, source, notes)
        yield layout
        if not next_table:
            return
        rows = chain(next_table, rest)
    notes.refuse(f"there are more than {_MOST_TABLES} tables, which is the limit.")


def _head(
    start: list[Row], source: DataSource, separator: str, notes: Notes
) -> tuple[Layout, list[Row], list[Row]]:
    """A table without its body, the rows of its header, and the rows after them."""
    index, recognised = find_header(start, source)
    first = next((place for place, row in enumerate(start) if holds_numbers(row)), None)
    is_by_position = bool(source.columns) and all(isinstance(each, int) for each in source.columns.values())
    if (
        first is not None
        and is_by_position
        and recognised < 2
        and (
            first == 0
            or len(start[first - 1].cells) != len(start[first].cells)
            or is_comment(start[first - 1])
        )
    ):
        text = [(0, row) for row in start[:first]]
        return Layout([""] * len(start[first].cells), start[first].number - 1, text=text), [], start[first:]
    if holds_numbers(start[index]) or not (recognised or first is not None):
        notes.refuse(
            "no table was found: it needs a header such as `T/K, P/MPa, y` above rows of numbers. Without "
            "one, "
            "give each column's position and unit, as in `columns: {T: 1, P: 2, y: 3}` and `units: {T: K, "
            "...}`."
        )
    if above := [row.number for row in start[:index] if holds_numbers(row)]:
        notes.remark(f"{notes.rows(above)}: numbers above the header, which are not read.")
    head, titles = [start[index]], start[:index]
    below = [row for row in start[index + 1 :] if not _is_rule(row)]
    while below and len(head) < 3 and _is_units_row(below[0], head[0], separator):
        head.append(below.pop(0))
    headers = _joined(head)
    if len(headers) > MOST_COLUMNS:
        notes.refuse(f"there are more than {MOST_COLUMNS:,} columns, which is the limit.")
    if titles and separator not in (" ", "  ") and (spanned := _under(titles[-1], headers)):
        headers, titles = spanned, titles[:-1]
    return Layout(headers, head[0].number, text=[(0, row) for row in titles]), head, below


def _with_temperatures(row: Row, source: DataSource) -> Row:
    """A header such as `P/MPa, 308.15, 318.15` gets the unit of its temperatures, if that was given."""
    first, *others = row.cells
    is_header = (
        "T" in source.units
        and isinstance(first, str)
        and len(others) > 1
        and read_heading(first).quantity == "P"
    )
    if is_header and all(map(is_number, others)):
        return Row(row.number, [first, *(f"{as_text(cell)} {source.units['T']}" for cell in others)])
    return row


def _under(row: Row, headers: list[str]) -> list[str] | None:
    """The headers with the text of the row above, if its cells stand over compositions, as merged ones do."""
    cells = [*map(as_text, row.cells), *[""] * len(headers)][: len(headers)]
    is_fraction = [read_heading(header).quantity == "fraction" for header in headers]
    if (
        cells[0]
        or not any(cells)
        or not all(fits for cell, fits in zip(cells, is_fraction, strict=True) if cell)
    ):
        return None
    over = accumulate(zip(cells, is_fraction, strict=True), lambda left, own: (own[0] or left[0], own[1]))
    return [
        f"{top} {header}".strip() if fits else header
        for (top, fits), header in zip(over, headers, strict=True)
    ]


def _is_rule(row: Row) -> bool:
    """A line drawn across the table, or a row of dashes for missing values."""
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in row.cells)


def _is_units_row(row: Row, header: Row, separator: str) -> bool:
    text = text_of(row)
    if (
        is_comment(row)
        or ("=" in text and row.cells[0] != "")
        or (separator.isspace() and separator != "\t" and len(row.cells) != len(header.cells))
    ):
        return False
    if _HEADING.match(as_text(row.cells[0])):
        return False
    filled = [cell for cell in row.cells if not is_empty(cell)]
    numbers = [cell for cell in filled if is_number(cell)]
    if len(numbers) == len(filled) or any(
        take_scale(as_text(cell))[1].strip() not in ("", "1") for cell in numbers
    ):
        return False
    if len(filled) > 1 or (place := row.cells.index(filled[0])) >= len(header.cells):
        return True
    # A lone text is a heading, unless it is its column's unit, or belongs to a column that is not read.
    above, joined = (read_heading(f"{header.cells[place]}{more}") for more in ("", f" ({text})"))
    if not above.quantity:
        return place > 0 or not joined.unexplained
    return not joined.unexplained and joined.label in (above.label, *"123")


def as_text(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell


def _joined(head: list[Row]) -> list[str]:
    width = max(len(row.cells) for row in head)
    grid = [[*map(as_text, row.cells), *[""] * (width - len(row.cells))] for row in head]
    for upper, under in pairwise(grid):  # a merged cell holds for every column under it
        for column in range(1, width):
            if not upper[column] and not is_empty(under[column]) and not is_empty(under[column - 1]):
                upper[column] = upper[column - 1] if read_heading(under[column]).quantity != "P" else ""
    headers = []
    for top, *lower in zip(*grid, strict=True):
        for text in (text for text in lower if not is_empty(text)):
            is_unit = top and not text.startswith(("(", "[", "/")) and not read_heading(text).symbol
            top = f"{top} ({text})" if is_unit else f"{top} {text}"
        headers.append(" ".join(top.split()))
    return headers


def _read_body(
    rows: Iterator[Row], head: list[Row], layout: Layout, separator: str, source: DataSource, notes: Notes
) -> list[Row]:
    """Returns the titles and the header of the next table, if there is one."""
    width = len(layout.headers)
    layout.columns = [[] for _ in range(width)]
    repeated = {text_of(row).casefold() for row in head}
    numeric = [0]  # the cells that show at a glance that a row is like the last
    comments, next_table = list[int](), list[Row]()
    for row in rows:
        cells = row.cells
        if len(cells) != width or not all(_starts_with_number(cells[index]) for index in numeric):
            if _is_rule(row) or text_of(row).casefold() in repeated:
                continue
            if (
                layout.numbers
                and not is_comment(row)
                and not holds_numbers(row)
                and _recognised(row, source) >= 2
            ):
                while (
                    layout.text
                    and layout.text[-1][0] == len(layout.numbers)
                    and not _FOOTNOTE.match(text_of(layout.text[-1][1]))
                ):
                    next_table.insert(0, layout.text.pop()[1])
                next_table.append(row)
                break
            if is_comment(row) or _is_text(row, width):
                layout.text.append((len(layout.numbers), row))
                comments += [row.number] * (is_comment(row) and sum(map(is_number, cells)) >= 2)
                continue
            if not _fits(row, width, separator, notes):
                continue
            found = [index for index, cell in enumerate(cells[:width]) if _starts_with_number(cell)]
            numeric = found[:3] if len(found) > 2 and found[0] > 0 else [0]
        layout.numbers.append(row.number)
        for column, cell in zip(layout.columns, chain(cells, [""] * (width - len(cells))), strict=False):
            column.append(cell)
        if len(layout.numbers) * width > MOST_CELLS:
            notes.refuse(f"the table has more than {MOST_CELLS:,} cells, which is the limit.")
    if comments:
        notes.remark(f"{notes.rows(comments)}: commented out, and not read.")
    return next_table


def _starts_with_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (cell[:1].isdigit() and cell[-1].isdigit())


def _is_text(row: Row, width: int) -> bool:
    """A title, subheading or footnote, as against a row of data with faults."""
    filled = [cell for cell in row.cells if not is_empty(cell)]
    numbers = sum(map(is_number, filled))
    if not numbers:
        return True
    return not is_number(filled[0]) and (
        (numbers < 3 and bool(re.search(r"= ?\(?-?\d", text_of(row))))
        or (len(row.cells) != width and 2 * numbers < len(filled))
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
