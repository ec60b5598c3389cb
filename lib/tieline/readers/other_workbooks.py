"""The sheets of ods and xls workbooks, as a person sees them."""

import io
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from tieline.errors import InputError
from tieline.readers.grid import Cell, Row
from tieline.readers.limits import MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from tieline.readers.notes import Notes, quote

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


def other_sheets(content: bytes, notes: Notes) -> dict[str, list[Row]] | None:
    """By name; None if it is neither kind of workbook."""
    is_ods = content.startswith(b"PK") and b"opendocument.spreadsheet" in content[:200]
    if not (is_ods or content.startswith(XLS_SIGNATURE)):
        return None
    try:
        return dict(_ods_sheets(content, notes) if is_ods else _xls_sheets(content, notes))
    except InputError:
        raise
    except Exception as error:  # damage shows as errors of many types
        cause = quote(f"{type(error).__name__}: {error}")
        notes.refuse(
            f"this is no readable {'ods' if is_ods else 'xls'} workbook ({cause}). Save it as xlsx or CSV."
        )


def remark_on_hidden(rows: list[int], notes: Notes) -> None:
    if rows:
        notes.remark(
            f"{notes.rows(rows)}: hidden in the sheet, and read all the same. `skip_rows` leaves rows out."
        )


def _xls_sheets(content: bytes, notes: Notes) -> Iterator[tuple[str, list[Row]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def shown(sheet: Any, row: int, column: int) -> Cell:
        cell = sheet.cell(row, column)
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            text = (
                str(cell.value)
                if cell.ctype in (xlrd.XL_CELL_TEXT, xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
                else "#VALUE!"
            )
            for start, font in reversed(sheet.rich_text_runlist_map.get((row, column), [])):
                text = text[:start] + "^" * (book.font_list[font].escapement == 1) + text[start:]
            return text.strip()
        is_percent = "%" in book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        return f"{cell.value * 100:.14e}%" if is_percent else float(cell.value)

    for sheet in (each for each in book.sheets() if not each.visibility):
        rows = [
            Row(row + 1, [shown(sheet, row, column) for column in range(sheet.ncols)])
            for row in range(sheet.nrows)
        ]
        rows = [row for row in rows if any(cell != "" for cell in row.cells)]
        remark_on_hidden(
            [row.number for row in rows if getattr(sheet.rowinfo_map.get(row.number - 1), "hidden", 0)], notes
        )
        yield sheet.name, rows


def _ods_sheets(content: bytes, notes: Notes) -> Iterator[tuple[str, list[Row]]]:
    from defusedxml.ElementTree import fromstring

    archive = ZipFile(io.BytesIO(content))
    if archive.getinfo("content.xml").file_size > MOST_BYTES:
        notes.refuse(f"it unpacks to more than {MOST_BYTES / 1e6:.0f} MB, which is the limit.")
    root = fromstring(archive.read("content.xml"), forbid_dtd=True)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    positions = {
        style.get("name"): part.get("text-position", "0") for style in root.iter("style") for part in style
    }
    raised = {name for name, position in positions.items() if not position.startswith(("0", "-", "sub"))}
    size = 0
    for table in root.iter("table"):
        rows, hidden, number = list[Row](), list[int](), 1
        for row in table.iter("table-row"):
            cells, times = _ods_cells(row, raised, notes), int(row.get("number-rows-repeated", 1))
            size += len(cells) * times
            if cells and (number + times > MOST_ROWS + 1 or size > MOST_CELLS):
                notes.refuse(
                    f"it has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells, which is the limit."
                )
            rows += [Row(number + offset, cells) for offset in range(times if cells else 0)]
            hidden += [number] * bool(cells and row.get("visibility", "visible") != "visible")
            number += times
        remark_on_hidden(hidden, notes)
        width = max((len(row.cells) for row in rows), default=0)
        yield (
            table.get("name", ""),
            [Row(row.number, [*row.cells, *[""] * (width - len(row.cells))]) for row in rows],
        )


def _ods_cells(row: Element, raised: set[str | None], notes: Notes) -> list[Cell]:
    """Up to the last that is filled: a row's empty end is stored as thousands of cells."""
    cells, gap = list[Cell](), 0
    for cell in row:
        times, kind = int(cell.get("number-columns-repeated", 1)), cell.get("value-type")
        for span in cell.iter("span"):
            span.text = "^" * (span.get("style-name") in raised) + (span.text or "")
        for space in cell.iter("s"):
            space.text = " "
        shown: Cell = " ".join("".join(line.itertext()) for line in cell.findall("p")).strip()
        if kind in ("float", "percentage"):
            value = float(cell.get("value", "nan"))
            shown = value if kind == "float" else f"{value * 100:.14e}%"
        if shown == "":
            gap += times
        elif len(cells) + gap + times > MOST_COLUMNS:
            notes.refuse(f"there are more than {MOST_COLUMNS:,} columns, which is the limit.")
        else:
            cells, gap = [*cells, *[""] * gap, *[shown] * times], 0
    return cells
