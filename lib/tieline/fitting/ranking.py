"""Which of several models to believe."""

from collections.abc import Sequence
from math import nan
from typing import NamedTuple

import numpy as np

from tieline.arrays import Floats, Indices


class Merit(NamedTuple):
    """What a model is ranked by. The errors are in %, and NaN where they are not known."""

    held_out_error: float
    n_parameters: int
    fitted_error: float = nan
    aicc: float = nan
    loses_points: bool = False


def ranks(merits: Sequence[Merit]) -> Indices:
    """1 for the best. By held-out error; where that is unknown by AICc, and then by simplicity.

    A model that loses points, having no solution there, comes after all that have one.
    """

    def key(each: Merit) -> tuple[float, ...]:
        # Rounded, so that the order of equivalent models does not hang on the last digits.
        scores = np.nan_to_num([each.held_out_error, each.aicc, each.fitted_error], nan=np.inf).round(4)
        return each.loses_points, *scores[:2], each.n_parameters, scores[2]

    return np.argsort(sorted(range(len(merits)), key=lambda index: key(merits[index]))) + 1


def aicc(residuals: Floats, n_parameters: int) -> float:
    """Akaike's corrected criterion for normal residuals, whose variance counts as a parameter."""
    n, k = residuals.size, n_parameters + 1
    if n <= k + 1:
        return nan
    return float(n * np.log(np.maximum(np.mean(residuals**2), 1e-300)) + 2 * k * n / (n - k - 1))
