"""A text becomes rows of cells. The separator is the one under which the header makes most sense."""

import csv
import re
from collections.abc import Iterator, Sequence

from tieline.readers.grid import Row
from tieline.readers.layout import find_header, is_comment
from tieline.readers.limits import HEADER_WITHIN, LONGEST_LINE, MOST_ROWS
from tieline.readers.notes import Notes
from tieline.readers.numbers import is_number
from tieline.readers.options import DataSource
from tieline.readers.spaced import split_at_gaps, split_at_spaces

_SEPARATORS = ("\t", ";", ",", "|", "  ", " ")
_ROWS_COMPARED = 30


def text_rows(text: str, source: DataSource, notes: Notes) -> tuple[Iterator[Row], str]:
    """The rows that are not empty, and their separator."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n", 0, -1) >= MOST_ROWS:
        notes.refuse(f"the file has more than {MOST_ROWS:,} rows, which is the limit.")
    lines = text.split("\n")
    if max(map(len, lines)) > LONGEST_LINE:
        notes.refuse(f"a line is longer than {LONGEST_LINE:,} characters, which is the limit.")
    if re.fullmatch(r'"?sep=."?\s*', lines[0], re.I):  # a hint to Excel
        lines[0] = ""
    start = _start(lines)
    separator = max(_SEPARATORS, key=lambda separator: _merit(start, separator, source))
    return _split(lines, separator), separator


def _start(lines: list[str]) -> list[str]:
    """Enough lines to hold the header and some data."""
    start: list[str] = []
    size = 0
    for line in filter(str.strip, lines):
        start.append(line)
        size += len(line)
        if len(start) >= HEADER_WITHIN + _ROWS_COMPARED or size > 2 * LONGEST_LINE:
            break
    return start


def _merit(lines: list[str], separator: str, source: DataSource) -> tuple[int, int, int]:
    """Recognised headers; then rows as wide as the header; then, with no header to go by, numbers."""
    if separator.strip(" ") and not any(separator in line for line in lines):
        return -1, 0, 0
    rows = list(_split(lines, separator))
    index, recognised = find_header(rows, source)
    body = [row.cells for row in rows[index + 1 : index + 1 + _ROWS_COMPARED] if not is_comment(row)]
    counts = [sum(map(is_number, cells)) for cells in body]
    if max(counts, default=0) < 2 and body:
        return min(recognised, 1), 0, 0
    matching = sum(
        len(cells) == len(rows[index].cells) and count > 1 for cells, count in zip(body, counts, strict=True)
    )
    return recognised, matching, sum(counts) if recognised < 2 else 0


def _split(lines: Sequence[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        return split_at_spaces(lines)
    if separator == "  ":
        return split_at_gaps(lines)
    return _split_delimited(lines, separator)


def _split_delimited(lines: Sequence[str], separator: str) -> Iterator[Row]:
    """A quoted cell may hold line breaks, but a stray quote must not swallow the rows below it."""
    index = 0
    while index < len(lines):
        line, number = lines[index], index + 1
        index += 1
        if '"' not in line:
            cells = line.split(separator)
        else:
            if line.count('"') % 2 and re.search(rf'(?:^|{re.escape(separator)}) *"', line):
                more = _continuation(lines[index : index + 5], separator)
                line, index = "\n".join([line, *more]), index + len(more)
            one_line = line.replace("\n", " ")[:LONGEST_LINE]
            cells = next(csv.reader([one_line], delimiter=separator, skipinitialspace=True))
        if any(stripped := [cell.strip() for cell in cells]):
            yield Row(number, list(stripped))


def _continuation(following: Sequence[str], separator: str) -> Sequence[str]:
    """The lines up to the closing quote, unless one of them is a row of numbers."""
    for count, line in enumerate(following, start=1):
        if sum(map(is_number, line.partition('"')[0].split(separator))) >= 2:
            break
        if line.count('"') % 2:
            return following[:count]
    return ()
