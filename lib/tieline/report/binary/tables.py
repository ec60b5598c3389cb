"""The tables of a fluid binary."""

import numpy as np
import pandas as pd
import xarray as xr

from tieline.constants import BAR
from tieline.formatting import MISSING, with_interval
from tieline.systems.binary.fitting import DETERMINED_WITHIN
from tieline.systems.registry import EQUATIONS, PAIR_PARAMETERS

SYMBOLS = dict(zip(PAIR_PARAMETERS, "klm", strict=True))
_SCORES = {
    "aard_percent": "AARD in P / %",
    "mean_abs_dy": "mean |Δy|",
    "three_phase_aard_percent": "three-phase AARD / %",
}


def estimate(value: float | xr.DataArray, half_width: float | xr.DataArray) -> str:
    value, half_width = float(value), float(half_width)
    return with_interval(value, value - half_width, value + half_width)


def errors(correlate: xr.DataTree) -> pd.DataFrame:
    rows = []
    for model in correlate["model"].to_numpy().tolist():
        fit = correlate.sel(model=model)
        held_out = {f"held-out {label}": value for label, value in _scores(fit["held_out"]["score"]).items()}
        counts = {"points": int(fit["n_points"].to_numpy()), "failed": int(fit["n_failed"].to_numpy())}
        rows.append({"model": model, **_scores(fit["line"]["score"]), **held_out, **counts})
    return _without_empty_columns(rows)


def correlations(fits: xr.Dataset) -> pd.DataFrame:
    rows = []
    for model in fits["model"].values.tolist():
        fit = fits.sel(model=model)
        row: dict[str, object] = {"model": model}
        for name, label in (("kij_intercept", "k₀"), ("kij_slope", "k₁ / K⁻¹")):
            row[label] = estimate(fit[name], fit[f"{name}_half_width"])
            row[f"s.e. of {label}"] = float(fit[f"{name}_standard_error"])
        row["r"] = float(fit["kij_r"])
        for name in PAIR_PARAMETERS[1:]:
            fitted = name in EQUATIONS[model].pair
            row[SYMBOLS[name]] = estimate(fit[name], fit[f"{name}_half_width"]) if fitted else MISSING
        rows.append(row)
    return _without_empty_columns(rows)


def along_the_line(correlate: xr.DataTree) -> pd.DataFrame:
    line = correlate["line"]["isotherm_score"].sel(quantity="aard_percent")
    return _without_empty_columns(
        [
            {
                **labels,
                "k": estimate(fit["kij"], fit["kij_half_width"]),
                **_isotherm_scores(fit),
                "AARD of the line / %": float(line.sel(model=labels["model"], isotherm=labels["T / K"])),
            }
            for labels, fit in _each_isotherm(correlate["isotherms"].to_dataset())
        ]
    )


def isotherms_alone(fits: xr.Dataset) -> pd.DataFrame:
    rows = []
    for labels, fit in _each_isotherm(fits):
        symbols = [SYMBOLS[name] for name in EQUATIONS[labels["model"]].pair]
        fitted = list(zip(symbols, fit["value"].values, fit["half_width"].values, strict=False))
        values = dict.fromkeys(SYMBOLS.values(), MISSING) | {name: estimate(*rest) for name, *rest in fitted}
        loose = ", ".join(name for name, _, spread in fitted if not spread < DETERMINED_WITHIN)
        rows.append({**labels, **values, "not determined": loose or MISSING, **_isotherm_scores(fit)})
    return _without_empty_columns(rows)


def published(entries: xr.Dataset) -> pd.DataFrame:
    rows = []
    for i in range(entries.sizes["entry"]):
        entry = entries.isel(entry=i)
        rows.append(
            {
                "model": entry["model"].item(),
                "parameters": entry["variant"].item(),
                **dict(zip(SYMBOLS.values(), entry["value"].values, strict=True)),
                **_scores(entry["score"]),
                "failed": int(np.sum(entry["reason"].values != "")),
            }
        )
    return _without_empty_columns(rows)


def failed_points(line: xr.Dataset, points: xr.Dataset, file_rows: np.ndarray) -> pd.DataFrame:
    model, point = np.nonzero(line["reason"].values != "")
    return pd.DataFrame(
        {
            "model": line["model"].values[model],
            "row of the file": file_rows[point],
            "T / K": points["T"].values[point],
            "P / bar": points["P"].values[point] / BAR,
            "compared": points["role"].values[point],
            "reason": line["reason"].values[model, point],
            "counted as / %": 100 * line["error"].values[model, point],
        }
    )


def constants(stored: xr.Dataset) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "component": stored["component"].values,
            "Tc / K": stored["Tc"].values,
            "Pc / bar": stored["Pc"].values / BAR,
            "ω": stored["omega"].values,
            "source": stored["source"].values,
        }
    )


def _each_isotherm(fits: xr.Dataset) -> list[tuple[dict, xr.Dataset]]:
    return [
        ({"model": model, "T / K": T}, fits.sel(model=model, isotherm=T))
        for model in fits["model"].values.tolist()
        for T in fits["isotherm"].values.tolist()
    ]


def _scores(score: xr.DataArray | xr.DataTree) -> dict[str, float]:
    return dict(
        zip((_SCORES[key] for key in score["quantity"].to_numpy()), score.to_numpy().tolist(), strict=True)
    )


def _isotherm_scores(fit: xr.Dataset) -> dict[str, float]:
    evaluated = int(np.argmax(fit["isotherm_n_points"].values > 0))
    return {
        **_scores(fit["isotherm_score"]),
        "points": int(fit["isotherm_n_points"][evaluated]),
        "failed": int(fit["isotherm_n_failed"][evaluated]),
    }


def _without_empty_columns(rows: list[dict]) -> pd.DataFrame:
    return pd.DataFrame(rows).dropna(axis="columns", how="all")
