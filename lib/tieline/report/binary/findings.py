"""A binary's recommended model, in words."""

from collections.abc import Callable

import xarray as xr

from tieline.formatting import kelvin, number, percent, straight_line
from tieline.report.blocks import Finding
from tieline.systems.binary.verdict import held_out_errors, simpler_rival
from tieline.systems.registry import EQUATIONS

_MEASURES: dict[str, tuple[Callable[[float], str], str]] = {
    "aard_percent": (percent, "in pressure"),
    "mean_abs_dy": (lambda value: number(value, 2), "in y"),
    "three_phase_aard_percent": (percent, "at the three-phase points"),
}


def recommend(correlate: xr.DataTree) -> Finding:
    ranked = held_out_errors(correlate).dropna()
    if ranked.empty:
        return Finding("There are too few points to hold any out, so no model is recommended.")
    size, measure = _MEASURES[str(ranked.name)]
    model, error = str(ranked.index[0]), f"{size(ranked.iloc[0])} {measure}"
    fit = correlate.to_dataset().sel(model=model)
    span = " to ".join(dict.fromkeys(kelvin(round(float(fit[end]), 1)) for end in ("T_min", "T_max")))
    statement = (
        f"With {correlate.attrs['held_out_scheme']}, {model} predicts the {int(fit['n_points'])} points "
        f"({span}) with an error of {error}"
    )
    others = ", ".join(f"{name}: {size(value)}" for name, value in ranked.iloc[1:].items())
    statement += f" ({others})." if others else "."
    if rival := simpler_rival(ranked):
        statement += f" {rival} is nearly as good with fewer parameters."
    return Finding(statement, model, _parameters(fit, model), error)


def _parameters(fit: xr.Dataset, model: str) -> str:
    intercept, slope = float(fit["kij_intercept"]), float(fit["kij_slope"])
    shared = (f"{name[0]} = {number(float(fit[name]))}" for name in EQUATIONS[model].pair[1:])
    return ", ".join([f"k = {straight_line(intercept, slope) if slope else number(intercept)}", *shared])
