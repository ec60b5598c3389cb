"""A ternary's rows of the summary.

The variant is the parameter set's name. A fit to the ternary's data adds to it: `published-fitted-epsilon`.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

from tieline.fitting.intervals import Interval
from tieline.systems.summary_row import SummaryRow
from tieline.systems.ternary.cases import CONFORMAL, FITTED_EPSILON, FITTED_MODEL, THREE_BODY
from tieline.systems.ternary.scores import scores
from tieline.systems.ternary.system import Ternary

Row = partial[SummaryRow]


def rows(ternary: Ternary) -> Iterator[SummaryRow]:
    for name in ternary.settings.parameters:
        for case, model in ternary.cases(name).items():
            row = partial(SummaryRow, ternary.name, model.name, model.variant)
            if case == THREE_BODY:
                yield row(None, "epsilon", ternary.settings.three_body.epsilon)
            if case in FITTED_MODEL:
                yield from _fit(row, ternary.stages["regress"][name].to_dataset(), case)
            if ternary.settings.data:
                yield from _scores(row, ternary.stages["predict"], name, case)


def _fit(row: Row, fits: xr.Dataset, case: str) -> Iterator[SummaryRow]:
    fit, n_points = fits.sel(case=case), fits.sizes["bubble_point"]
    quantity = "epsilon" if case == FITTED_EPSILON else "kij_shift"
    yield row(None, quantity, *Interval.around(fit["value"], fit["half_width"]), n_points)
    yield row(
        None,
        "cv_aard_percent",
        float(fit["cv_aard_percent"]),
        math.nan,
        math.nan,
        n_points,
        int(fit["cv_n_failed"]),
    )
    if case == FITTED_EPSILON:
        for rival, change in zip(fits["against"].to_numpy(), fits["change"].to_numpy().tolist(), strict=True):
            against = "no_term" if rival == CONFORMAL else "control"
            yield row(None, f"cv_aard_less_{against}_percent", *change, n_points)


def _scores(row: Row, predict: xr.DataTree, name: str, case: str) -> Iterator[SummaryRow]:
    for T in (None, *np.unique(predict["measured/isotherm"].to_numpy()).tolist()):
        for quantity, score in scores(predict, name, case, T).items():
            if math.isfinite(score.value):
                yield row(T, quantity, score.value, n_points=score.n_points, n_failed=score.n_failed)
