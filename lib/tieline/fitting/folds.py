"""Which points are held out together."""

from typing import NamedTuple

import numpy as np

from tieline.arrays import Floats, Indices, Mask


class Folds(NamedTuple):
    """Each point's fold, or -1 if it is never held out; and the scheme in words."""

    of_point: Indices
    scheme: str

    @property
    def held_out(self) -> Mask:
        """Over (fold, point)."""
        return self.of_point == np.arange(self.of_point.max() + 1)[:, None]


def deal_folds(
    isotherm: Floats, points: Indices, *, fewest_isotherms: int, most_folds: int, point_folds: int
) -> Folds:
    """Whole isotherms of `points` if there are enough, else `point_folds` of single points, or none.

    Points whose `isotherm` is NaN are dealt in turn, in the order given, so that each is predicted once too.
    """
    fold, nominal = np.full(len(isotherm), -1), isotherm[points]
    isotherms, index = np.unique(nominal[np.isfinite(nominal)], return_inverse=True)
    if len(isotherms) >= fewest_isotherms:
        unit, n_units, n_folds = "isotherm", len(isotherms), min(len(isotherms), most_folds)
        fold[points[np.isfinite(nominal)]] = index % n_folds
    elif point_folds:
        unit, n_units, n_folds = "point", len(points), point_folds
    else:
        return Folds(fold, "nothing left out")
    loose = points[fold[points] < 0]
    fold[loose] = np.arange(len(loose)) % n_folds
    return Folds(fold, f"one {unit} left out" if n_units <= n_folds else f"every {n_folds}th {unit} left out")
