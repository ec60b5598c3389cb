"""The rows of a pandas DataFrame, numbered as they would be in a file with its header."""

from collections.abc import Iterator
from numbers import Real
from typing import TYPE_CHECKING

from tieline.readers.grid import Cell, Row
from tieline.readers.limits import MOST_ROWS
from tieline.readers.notes import Notes

if TYPE_CHECKING:
    import pandas as pd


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
