"""The regular-solution paper of Li et al. (2004), published against reproduced."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr

from tieline.constants import KELVIN, NUMBER
from tieline.errors import InputError
from tieline.formatting import kelvin, number
from tieline.papers.comparison import Comparison
from tieline.systems.solid.fitting import build_models, fit_model
from tieline.systems.solid.model import Omitted, Setup
from tieline.systems.solid.models.regular_solution import fluid_density
from tieline.systems.solid.records import Stored
from tieline.systems.solid.restore import stored_series, stored_substances
from tieline.systems.solid.system import Solid

_PAPER = "Li et al. 2004"
_DENSITY_TOLERANCE = 1.5  # %
_AARD_TOLERANCE = 0.1  # percentage points
_PARAMETER_TOLERANCE = 0.1  # relative; the paper does not print the constants that it used
_DENSITY_COLUMN, _MODEL_COLUMN = "extra_density_mol_per_L", "extra_y_paper_model"
_MOLAR = {"units": "mol/m3"}


def _is_this_paper(solid: Solid) -> bool:
    return solid.settings.published is not None and solid.settings.published.paper == "li"


def correlate(solid: Solid) -> Iterator[tuple[str, xr.Dataset]]:
    """The paper's densities beside ours, and the k1 and k2 that give its calculated y in the pure solvent."""
    if not _is_this_paper(solid):
        return
    data, substances, all_series = solid.stages["ingest"], stored_substances(solid), stored_series(solid)
    pure = all_series[0]
    if pure.cosolvent or not {_DENSITY_COLUMN, _MODEL_COLUMN} <= data.data_vars.keys():
        raise InputError("`published.paper: li` is for that paper's own table, with its calculated columns.")
    density, printed_y = np.empty(data.sizes["point"]), data[_MODEL_COLUMN].to_numpy()
    for series in all_series:
        density[series.point] = fluid_density(substances[series.cosolvent], series.states)
    [model] = build_models(
        ["regular-solution"], Setup(substances[""], replace(pure, y=printed_y[pure.point]))
    )
    if isinstance(fit := model if isinstance(model, Omitted) else fit_model(model, "aard"), Omitted):
        raise InputError(f"`published.paper: li` needs the regular-solution model, and {fit.reason}.")
    columns = {
        "density": ("point", density, _MOLAR),
        "printed_density": ("point", data[_DENSITY_COLUMN].to_numpy() * 1e3, _MOLAR),
        "printed_y": ("point", printed_y, NUMBER),
        "k1": ("isotherm", fit.values["k1"], _MOLAR),
        "k2": ("isotherm", fit.values["k2"], NUMBER),
    }
    yield "reproduction", xr.Dataset(columns, coords={"isotherm": ("isotherm", pure.isotherms, KELVIN)})


def comparisons(solid: Solid) -> list[Comparison]:
    rows: list[Comparison] = []
    printed = solid.records("estimate", "printed", "figure") if _is_this_paper(solid) else []
    for each in printed:
        if each["table"] == "Table 1":
            item = f"AARD / % of {each['item'].lower()} with {each['cosolvent']}"
            reason = "The measurements (Dobbs et al. 1986 and 1987) are not available."
            rows.append(Comparison(_PAPER, "Table 1", item, str(each["value"]), "–", "not checkable", reason))
        elif each["item"] == "deviation_percent_at_18_MPa":
            rows += _misprint(solid, each)
        elif each["table"] == "Tables 2-5":
            rows.append(_error(solid, each, solid.points.index))
        elif each["item"] == "aard_percent" and len(points := solid.points_of(each["cosolvent"]).index):
            rows += [_density(solid, each, points), _error(solid, each, points)]
            rows += _parameters(solid, [other for other in printed if other["table"] == each["table"]])
    return rows


def _compare(of: Stored, item: str, printed: str, ours: str, agrees: bool, cause: str) -> Comparison:
    row = Comparison(_PAPER, str(of["table"]), item, printed, ours, "agrees")
    return row if agrees else replace(row, verdict="differs", reason=cause)


def _density(solid: Solid, of: Stored, points: np.ndarray) -> Comparison:
    stored = solid.stages["correlate"]["reproduction"]
    printed, ours = (stored[name].to_numpy()[points] / 1e3 for name in ("printed_density", "density"))
    worst = 100 * np.abs(ours / printed - 1).max()
    return _compare(
        of,
        f"Patel-Teja density / mol L⁻¹, {solid.medium(of['cosolvent'])}",
        f"{printed.min():.2f} to {printed.max():.2f}",
        f"{ours.min():.2f} to {ours.max():.2f}, each within {number(worst, 2)} %",
        worst <= _DENSITY_TOLERANCE,
        "The paper does not give its critical constants.",
    )


def _error(solid: Solid, of: Stored, points: np.ndarray) -> Comparison:
    y = solid.points["y"].to_numpy()
    fitted = np.nansum(
        [fit["fitted"]["y_fitted"] for fit in solid.fits if fit["model"] == "regular-solution"], 0
    )
    printed_y = solid.stages["correlate"]["reproduction/printed_y"].to_numpy()
    ours, of_column = (100 * np.abs(each / y - 1)[points].mean() for each in (fitted, printed_y))
    printed = float(of["value"])
    cause = (
        "Our fit minimises the AARD itself, and ends lower."
        if ours < printed
        else "The paper's constants are not given, and its parameters could not be reproduced."
    ) + f" The paper's own calculated column gives {of_column:.2f}."
    agrees = abs(ours - printed) <= _AARD_TOLERANCE
    return _compare(of, f"AARD / % of {len(points)} points", str(of["value"]), f"{ours:.2f}", agrees, cause)


def _misprint(solid: Solid, of: Stored) -> Iterator[Comparison]:
    """The paper's calculated y against the one that its printed deviation implies."""
    points = solid.points_of(of["cosolvent"])
    column = solid.stages["correlate"]["reproduction/printed_y"].to_numpy()
    for point in points.index[np.isclose(points["T"], of["T"]) & np.isclose(points["P"], 18e6)]:
        printed, implied = column[point], points["y"][point] * (1 + float(of["value"]) / 100)
        item, agrees = f"calculated y at {kelvin(of['T'])} and 18 MPa", abs(implied / printed - 1) < 1e-3
        cause = f"A misprint: ours follows from the paper's own deviation, {of['value']} %."
        yield _compare(of, item, number(printed), number(implied), agrees, cause)


def _parameters(solid: Solid, printed: list[Stored]) -> Iterator[Comparison]:
    rows: dict[float, dict[str, float]] = {}
    for each in (each for each in printed if each["item"].startswith("k")):
        rows.setdefault(each["T"], {})[str(each["item"])] = float(each["value"])
    for fit in solid.of_model(printed[0]["cosolvent"], "regular-solution"):
        for T, row in ((T, row) for T, row in rows.items() if np.isclose(T, solid.isotherms).any()):
            ours = [fit["fitted"][name][np.isclose(T, solid.isotherms)][0] for name in row]
            texts = (
                ", ".join(f"{value:g}".replace("-", "−") for value in row.values()),
                ", ".join(map(number, ours)),
            )
            cause = _cosolvent_cause(T, rows) if fit["cosolvent"] else _pure_cause(solid, T, rows)
            yield _compare(
                printed[0], f"{', '.join(row)} at {kelvin(T)}", *texts, _are_close(ours, row), cause
            )


def _are_close(values: list[float], row: dict[str, float]) -> bool:
    return bool(np.allclose(values, list(row.values()), rtol=_PARAMETER_TOLERANCE))


def _pure_cause(solid: Solid, T: float, rows: dict[float, dict[str, float]]) -> str:
    stored = solid.stages["correlate"]["reproduction"].to_dataset().sel(isotherm=T, method="nearest")
    implied = [float(stored["k1"]), float(stored["k2"])]
    text = f"The paper's own calculated column implies {number(implied[0])}, {number(implied[1])}"
    for other, row in rows.items():
        if other != T and _are_close(implied, row):
            return f"{text}, which is near the row printed at {kelvin(other)}: the rows seem to be displaced."
    return f"{text}."


def _cosolvent_cause(T: float, rows: dict[float, dict[str, float]]) -> str:
    twins = [kelvin(other) for other, row in rows.items() if other != T and row == rows[T]]
    text = "The printed values could not be reproduced from eq. 17, whose constants the paper does not give."
    return text + (f" It prints the same pair at {twins[0]}." if twins else "")
