"""The errors of one case on a ternary's measurements."""

import math
from typing import NamedTuple

import numpy as np
import xarray as xr


class Score(NamedTuple):
    value: float
    n_points: int
    n_failed: int


def cases_of(predict: xr.DataTree, name: str) -> list[str]:
    return predict[f"sets/{name}/case"].to_numpy().tolist()


def scores(predict: xr.DataTree, name: str, case: str, isotherm: float | None = None) -> dict[str, Score]:
    """By the summary's names, over all points or over one isotherm.

    `aard_percent` counts a failed bubble point with its continued deviation. `mean_abs_dy` is over the
    points with a calculated vapour and the first two components, as in Benmekki and Mansoori's Table 2.
    """
    measured, points = predict["measured"], predict[f"sets/{name}/points"]
    index = points["case"].to_numpy().tolist().index(case)
    error, y, reason = (points[key].to_numpy()[index] for key in ("error", "y", "reason"))
    chosen, failed = (measured["isotherm"].to_numpy() == isotherm) | (isotherm is None), reason != ""

    def mean(values: np.ndarray, concerned: np.ndarray) -> Score:
        counted = values[concerned & np.isfinite(values)]
        value = float(counted.mean()) if counted.size else math.nan
        return Score(value, int(concerned.sum()), int(np.sum(concerned & failed)))

    bubble, vapours = chosen & np.isfinite(error), measured["y"].to_numpy()[:, :2]
    return {
        "aard_percent": mean(100 * error, bubble),
        "mean_abs_dy": mean(
            np.abs(y[:, :2] - vapours).mean(axis=1), chosen & np.isfinite(vapours).all(axis=1)
        ),
    }
