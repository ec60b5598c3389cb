"""From a file's bytes to sheets of rows. The content tells the format, not the file's name."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from tieline.readers.compounds import order_of
from tieline.readers.files import decode, unicode_encoding
from tieline.readers.frame import parquet_rows
from tieline.readers.grid import Row
from tieline.readers.layout import holds_numbers, text_of
from tieline.readers.markup import markup_rows
from tieline.readers.measurements import Compound, Subject
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.options import DataSource
from tieline.readers.other_workbooks import other_sheets, remark_on_hidden
from tieline.readers.statements import read_statement
from tieline.readers.text_table import text_rows

_ROWS_SEEN, _MOST_SHEETS = 50, 100  # of each sheet, to find those with a table


class Sheet(NamedTuple):
    """`separator` is empty unless the rows are from plain text."""

    name: str
    rows: Iterator[Row]
    separator: str = ""


def is_thermoml(content: bytes) -> bool:
    start = content[:2000].decode(unicode_encoding(content) or "latin-1", errors="ignore")
    is_html = re.search(r"<(?:!doctype html|html|table|body|head|p|h\d|div|meta)[\s>]", start, re.I)
    return bool(re.match(r"\s*<[?!A-Za-z]", start)) and (not is_html or "<DataReport" in start)


def sheets_in(content: bytes, source: DataSource, subject: Subject, notes: Notes) -> list[Sheet]:
    """Those that are to be read."""
    if (sheets := other_sheets(content, notes)) is not None:
        names = _wanted(list(sheets), lambda name: iter(sheets[name]), source, notes)
        return [Sheet(name, iter(sheets[name])) for name in names]
    if content.startswith(b"PK\x03\x04"):
        return _xlsx_sheets(content, source, subject, notes)
    if source.sheet is not None:
        notes.refuse("`sheet` is given, but this is no xlsx, xls or ods workbook.")
    if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        return [Sheet("", parquet_rows(content, notes))]
    text = decode(content, source.encoding, notes)
    if re.match(r'\s*[\[{]\s*["{]', text):
        notes.refuse(
            "this is JSON, which is not read. NIST offers each ThermoML file as XML too: take that one."
        )
    rows = markup_rows(text, notes)
    return [Sheet("", *text_rows(text, source, notes)) if rows is None else Sheet("", iter(rows))]


def _xlsx_sheets(content: bytes, source: DataSource, subject: Subject, notes: Notes) -> list[Sheet]:
    # Imported here so that a text table does not wait for openpyxl.
    from tieline.readers.benchmark_workbook import sheets_of
    from tieline.readers.spreadsheet import Spreadsheet

    workbook = Spreadsheet(content, notes)
    names = [workbook.find(source.sheet)] if source.sheet is not None else []
    for entry in sheets_of(workbook) if subject.components and not names else ():
        if order_of(subject.components, list(map(Compound, entry.components, entry.cas))) is not None:
            names = [entry.name]
            break
    names = names or _wanted(workbook.visible, workbook.rows, source, notes)
    for name in names:
        remark_on_hidden([row for row in workbook.hidden_rows(name) if row not in source.skip_rows], notes)
    return [Sheet(name, workbook.rows(name)) for name in names]


def _wanted(
    names: list[str], rows_of: Callable[[str], Iterator[Row]], source: DataSource, notes: Notes
) -> list[str]:
    """The one sheet with a table on it, or all, if each says what tells it from the others."""
    if source.sheet is not None:
        found = [name for name in names if name.strip().casefold() == source.sheet.strip().casefold()]
        return found[:1] or notes.refuse(
            f"there is no sheet {quote(source.sheet)}. There are {listing(map(quote, names))}."
        )
    starts = {name: list(islice(rows_of(name), _ROWS_SEEN)) for name in names}
    filled = [name for name, rows in starts.items() if rows]
    if not filled:
        notes.refuse("it is empty.")
    # Any sheet with rows of numbers may be the one that is meant, whether or not its header is understood.
    tables = [name for name in filled if any(map(holds_numbers, starts[name]))] or filled
    if len(tables) > 1 and not (
        len(tables) <= _MOST_SHEETS and all(_is_told_apart(name, starts[name]) for name in tables)
    ):
        notes.refuse(
            f"it has the sheets {listing(map(quote, tables))}. Choose one, as in "
            f"{setting('sheet', tables[-1])}."
        )
    return tables


def _is_told_apart(name: str, rows: list[Row]) -> bool:
    said, title = read_statement(sheet_title(name), True), read_statement(text_of(rows[0]))
    if said.mentions and said.mentions.unknown:
        return False
    return bool(said.T or said.P or said.side or said.mentions or title.T or title.P)


def sheet_title(name: str) -> str:
    """A sheet's name as a title would say it: T308K becomes T = 308K."""
    return re.sub(r"^([TP])[ _]?(?=\d)", r"\1 = ", name).replace("_", " ")
