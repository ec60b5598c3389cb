"""A model beside the measurements: point by point, per isotherm and as a whole."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from tieline.arrays import Floats
from tieline.constants import KELVIN, NUMBER
from tieline.fitting.parameters import Values
from tieline.systems.binary.objective import BinaryObjective
from tieline.systems.binary.points import PRESSURE_ROLES, THREE_PHASE_ROLES, BinaryData, Role

QUANTITIES = ("aard_percent", "mean_abs_dy", "three_phase_aard_percent")


def compare(objective: BinaryObjective, values: Values) -> xr.Dataset:
    """Evaluate each parameter's `values` at the points; a point where they are NaN is passed over.

    `aard_percent` is the mean error in pressure over the fitted bubble and dew points, failed ones
    included. `mean_abs_dy` is over the solved points with a measured vapour, and
    `three_phase_aard_percent` over the three-phase points, fitted or not.
    """
    data = objective.data
    point = np.flatnonzero(np.isfinite(list(values.values())).all(axis=0))
    found = objective.checked_deviations({name: value[point] for name, value in values.items()}, point)
    deviation, error, y = np.full((3, len(data.T)), np.nan)
    reason = np.full(len(data.T), "", dtype=object)
    deviation[point], error[point], reason[point] = found.miss, found.error, found.reason
    y[point] = np.where(data.role[point] == Role.DEW, np.nan, found.incipient[:, 0])

    has_vapour = np.isin(data.role, (Role.BUBBLE, Role.VAPOUR)) & np.isfinite(data.y) & data.fitted
    concerned = np.isfinite(error) & np.array(
        [np.isin(data.role, PRESSURE_ROLES) & data.fitted, has_vapour, np.isin(data.role, THREE_PHASE_ROLES)]
    )
    errors = np.array([100 * error, np.abs(y - data.y), 100 * error])
    whole = _averages(errors, concerned, reason != "")
    by_isotherm = _averages(errors, concerned & data.on_isotherm[:, None], reason != "")
    return xr.Dataset(
        {
            "deviation": ("point", deviation, NUMBER),
            "error": ("point", error, NUMBER),
            "y_calculated": ("point", y, NUMBER),
            "reason": ("point", reason.astype(str)),
            **{key: ("quantity", *entry) for key, entry in whole.items()},
            **{f"isotherm_{key}": (("isotherm", "quantity"), *entry) for key, entry in by_isotherm.items()},
        },
        coords={"quantity": list(QUANTITIES), "isotherm": ("isotherm", data.isotherms, KELVIN)},
    )


def per_point(data: BinaryData, per_isotherm: Values) -> Values:
    """Each isotherm's values at its fitted points; NaN elsewhere."""
    index = np.vstack([data.on_isotherm & data.fitted, np.full(len(data.T), True)]).argmax(axis=0)
    return {name: np.append(value, np.nan)[index] for name, value in per_isotherm.items()}


def stacked(parts: Sequence[xr.Dataset], dim: str, labels: Sequence[str]) -> xr.Dataset:
    return xr.concat(parts, dim, data_vars="all", coords="minimal", join="exact").assign_coords({dim: labels})


def _averages(
    values: Floats, concerned: np.ndarray, failed: np.ndarray
) -> dict[str, tuple[np.ndarray, dict]]:
    counted = concerned & np.isfinite(values)
    total, count = np.where(counted, values, 0).sum(axis=-1), counted.sum(axis=-1)
    return {
        "score": (
            np.where(count > 0, total / np.maximum(count, 1), np.nan),
            {"units": "as `quantity` names"},
        ),
        "n_points": (concerned.sum(axis=-1), NUMBER),
        "n_failed": ((concerned & failed).sum(axis=-1), NUMBER),
    }
