"""One number of `summary.csv`."""

from math import nan
from typing import NamedTuple


class SummaryRow(NamedTuple):
    """`T_K` is None for a whole-system figure; `low` and `high` are a 95 % interval, or NaN."""

    system: str
    model: str
    variant: str
    T_K: float | None
    quantity: str
    value: float
    low: float = nan
    high: float = nan
    n_points: int | None = None
    n_failed: int | None = None
