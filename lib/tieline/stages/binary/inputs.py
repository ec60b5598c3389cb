"""From a job's stored measurements and constants to what the regression takes."""

from collections import Counter

import numpy as np
import xarray as xr

from tieline.config.binary import BinarySystem
from tieline.errors import InputError
from tieline.regression.binary_data import BinaryData, classify
from tieline.regression.least_squares import Floats
from tieline.stages.constants import components_from_dataset
from tieline.stages.job import Job
from tieline.substances.component import Component


def components_of(job: Job[BinarySystem]) -> tuple[Component, ...]:
    return tuple(components_from_dataset(job.results["estimate"]))


def data_of(job: Job[BinarySystem]) -> BinaryData:
    """The points in the order of `ingest`."""
    points = job.results["ingest"]
    x, y, x2 = (points[key].to_numpy()[:, 0] for key in ("x", "y", "x2"))
    data = classify(
        components_of(job),
        points["T"].to_numpy(),
        points["P"].to_numpy(),
        x,
        y,
        x2=x2,
        kind=points["kind"].to_numpy().astype(str),
        isotherm=_isotherms(points.to_dataset()),
        fit_to=job.system.fit_to,
    )
    if not data.fitted.any():
        found = "; ".join(f"{role} ({count})" for role, count in Counter(data.role.tolist()).items())
        raise InputError(
            f"{job.system.data.file}: no point to fit among `fit_to` = {list(job.system.fit_to)}. "
            f"The points are: {found}"
        )
    return data


def _isotherms(points: xr.Dataset) -> Floats:
    """NaN on an isobar. Azeotropes join an isotherm at their temperature, but make none of their own."""
    nominal = np.where(points["isobaric"].values, np.nan, points["isotherm"].values)
    return np.where(
        np.isin(nominal, nominal[points["series_kind"].values != "azeotropic line"]), nominal, np.nan
    )
