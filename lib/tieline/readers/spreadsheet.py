"""The rows of one sheet of an xlsx workbook, as a person sees them."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zipfile import ZipFile

from openpyxl.cell.rich_text import CellRichText
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from tieline.errors import InputError
from tieline.readers.grid import Cell, Row
from tieline.readers.limits import MOST_BYTES, MOST_COLUMNS, MOST_ROWS
from tieline.readers.notes import Notes, listing, quote, setting

_RAISED_RUN = re.compile(rb'<vertAlign val="superscript" ?/>.{0,400}?<t(?: [^>]*)?>')
_LAST_ROW = 1_048_576  # that a sheet can have


class _Sheet(ReadOnlyWorksheet):
    def _get_source(self) -> io.BytesIO:
        """Row by row, openpyxl drops the formats of text that stands in the sheet itself."""
        with super()._get_source() as source:
            return io.BytesIO(_RAISED_RUN.sub(rb"\g<0>^", source.read()))

    def _get_size(self) -> None:
        """Some programs state a sheet's size wrongly, and rows beyond it would be lost."""


class Spreadsheet:
    """Opens only the sheets asked for. `openpyxl.load_workbook` opens all, which can outlast a fit."""

    def __init__(self, content: bytes, notes: Notes) -> None:
        self._notes = notes
        with self._damage_reported():
            self._reader = reader = ExcelReader(
                io.BytesIO(content), read_only=True, data_only=True, rich_text=True
            )
            self._check_size(reader.archive)
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            sheets = [
                (sheet, link) for sheet, link in reader.parser.find_sheets() if "chartsheet" not in link.Type
            ]
            self._parts = {sheet.name: link.target for sheet, link in sheets}
            self.visible = [sheet.name for sheet, _ in sheets if sheet.state == "visible"]

    def find(self, name: str) -> str:
        """The sheet's own spelling of its name."""
        for sheet in self._parts:
            if sheet.strip().casefold() == name.strip().casefold():
                return name if name in self._parts else sheet
        self._notes.refuse(
            f"there is no sheet {quote(name)}. There are {listing(map(quote, self._parts))}; "
            f"choose one as in {setting('sheet', next(iter(self._parts), 'NAME'))}."
        )

    def rows(self, name: str) -> Iterator[Row]:
        """Rows that are not empty."""
        with self._damage_reported():
            sheet = _Sheet(self._reader.wb, name, self._parts[name], self._reader.shared_strings)
            for number, cells in enumerate(sheet.iter_rows(), start=1):
                if number > _LAST_ROW or (number > MOST_ROWS and _any_value(cells)):
                    self._notes.refuse(f"the sheet has more than {MOST_ROWS:,} rows, which is the limit.")
                if _any_value(cells[MOST_COLUMNS:]):
                    self._notes.refuse(
                        f"there are more than {MOST_COLUMNS:,} columns, which is the limit.", number
                    )
                if any(shown := [_shown(cell) for cell in cells[:MOST_COLUMNS]]) or 0.0 in shown:
                    yield Row(number, shown)

    def hidden_rows(self, name: str) -> list[int]:
        """openpyxl does not tell these when it reads row by row."""
        with self._damage_reported():
            tags = re.findall(
                rb"<(?:\w+:)?row [^>]*hidden=\"(?:1|true)\"[^>]*>",
                self._reader.archive.read(self._parts[name]),
            )
        return [int(found[1]) for tag in tags if (found := re.search(rb' r="(\d+)"', tag))]

    def _check_size(self, archive: ZipFile) -> None:
        """zipfile unpacks no more than the size that an entry states, so the stated sizes are a bound."""
        size = sum(entry.file_size for entry in archive.infolist())
        if size > MOST_BYTES:
            self._notes.refuse(f"it unpacks to {size / 1e6:.0f} MB; the limit is {MOST_BYTES / 1e6:.0f} MB.")

    @contextmanager
    def _damage_reported(self) -> Iterator[None]:
        """A damaged workbook makes openpyxl, zipfile and the XML parser raise errors of many types."""
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            cause = quote(f"{type(error).__name__}: {error}")
            self._notes.refuse(f"this is no readable xlsx workbook ({cause}). Save it again as xlsx or CSV.")


def _any_value(cells: tuple[Any, ...]) -> bool:
    """Formatting often reaches far beyond a table."""
    return any(cell.value is not None for cell in cells)


def _shown(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, CellRichText):  # 10⁴ is usually typed as "104" with a raised 4
        raised = (getattr(getattr(part, "font", None), "vertAlign", None) == "superscript" for part in value)
        return "".join(
            "^" * is_raised + str(part) for part, is_raised in zip(value, raised, strict=True)
        ).strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).replace("_x001A_", "").strip()
    if "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{value * 100:.14e}%"
    return float(value)
