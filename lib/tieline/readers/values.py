"""Values that cannot be right, and the variables that solids and fluids have in common."""

import numpy as np

from tieline.readers.measurements import PER_VOLUME, Array, Fractions, Observations, Readings
from tieline.readers.notes import Notes, setting

_HIGHEST_T = 5000.0
_HIGHEST_P = 5e9
_ROUNDING = 1e-9


def state_variables(observations: Observations, notes: Notes) -> dict[str, Array]:
    """T, P and what else a point carries besides its compositions."""
    T, P, row = observations.T, observations.P, observations.row
    _report(T, T.values <= 0, "T = {:g} K is not above absolute zero.", row, notes)
    _report(T, T.values > _HIGHEST_T, "T = {:g} K is too high. Check the unit.", row, notes)
    _report(P, P.values <= 0, "P = {:g} Pa is not positive.", row, notes)
    _report(P, P.values > _HIGHEST_P, "P = {:g} Pa is too high. Check the unit.", row, notes)
    for series in (T, P):
        _report(series, series.uncertainty < 0, "the uncertainty of {:g} is negative.", row, notes)
    extras = {f"extra_{name}": values for name, values in observations.extras.items()}
    state = {"T": T.values, "P": P.values, "u_T": T.uncertainty, "u_P": P.uncertainty, "row": row}
    return state | {"reference": text_column(observations, "reference")} | extras


def text_column(observations: Observations, name: str) -> Array:
    return observations.labels.get(name, np.full(len(observations.row), "", dtype=object)).copy()


def possible_fractions(column: Fractions, row: Array, notes: Notes) -> Array:
    """The column's values. An impossible one is a fault, and NaN so that it causes no second one."""
    negative = column.values < 0
    too_large = (column.values > 1 + _ROUNDING) & (column.basis not in PER_VOLUME)
    _report(column, negative, "{:g} is negative.", row, notes)
    _report(column, column.uncertainty < 0, "the uncertainty of {:g} is negative.", row, notes)
    if too_large.sum() > 1 and too_large.mean() > 0.5:
        key = {"cosolvent": "x_cosolvent", "x": "x", "xII": "x"}.get(column.phase, "y")
        notes.fault(
            f"most {column.basis} fractions exceed 1, so a scale factor or a % seems to be missing. Write it "
            f"in the header, or give for example {setting('units', f'1e-4 {column.basis} fraction', key)}.",
            place=column.place,
        )
    _report(column, too_large, f"the {column.basis} fraction {{:g}} exceeds 1.", row, notes)
    values = column.values if column.basis in PER_VOLUME else np.minimum(column.values, 1.0)
    return np.where(negative | too_large, np.nan, values)


def _report(series: Readings, wrong: Array, text: str, row: Array, notes: Notes) -> None:
    for index in np.flatnonzero(wrong):
        notes.fault(text.format(series.values[index]), row[index], series.place)
