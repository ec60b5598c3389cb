"""The rows of a pandas DataFrame or a Parquet file, numbered as they would be below a header."""

import io
from collections.abc import Iterator
from numbers import Real
from typing import TYPE_CHECKING

from tieline.readers.grid import Cell, Row
from tieline.readers.limits import MOST_BYTES, MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from tieline.readers.notes import Notes, quote

if TYPE_CHECKING:
    import pandas as pd


def parquet_rows(content: bytes, notes: Notes) -> Iterator[Row]:
    from fastparquet import ParquetFile  # slow to import

    try:
        table = ParquetFile(io.BytesIO(content))
        rows, columns = table.count(), len(table.columns)
        size = sum(group.total_byte_size for group in table.row_groups)
        is_elsewhere = any(column.file_path for group in table.row_groups for column in group.columns)
        fits = (
            rows <= MOST_ROWS
            and columns <= MOST_COLUMNS
            and rows * columns <= MOST_CELLS
            and size <= MOST_BYTES
        )
        frame = table.to_pandas() if fits and not is_elsewhere else None
    except Exception as error:  # damage shows as errors of many types
        notes.refuse(f"this is no readable Parquet file ({quote(error)}).")
    if frame is None:
        notes.refuse("it is beyond the limits of rows, columns or size, or refers to other files.")
    return frame_rows(frame, notes)


def frame_rows(frame: "pd.DataFrame", notes: Notes) -> Iterator[Row]:
    """A named index counts among the columns, and the levels of a column's label make one header."""
    if len(frame) > MOST_ROWS:
        notes.refuse(f"it has more than {MOST_ROWS:,} rows, which is the limit.")
    frame = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame
    labels = (label if isinstance(label, tuple) else (label,) for label in frame.columns)
    yield Row(1, [" ".join(map(str, label)).strip() for label in labels])
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False, name=None)
    for number, values in enumerate(cells, start=2):
        if any(value != "" for value in values):
            yield Row(number, [_cell(value) for value in values])


def _cell(value: object) -> Cell:
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else str(value).strip()
