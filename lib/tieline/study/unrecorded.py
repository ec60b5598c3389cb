"""The settings of results that were stored without them, as by 8187a7a, recovered from their numbers."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from scipy.optimize import least_squares

from tieline.api.stages import new_system
from tieline.errors import InputError
from tieline.systems.kinds import parse_settings, part_of
from tieline.systems.parameter_table import TABLE_1_SOURCE, find_pairs
from tieline.systems.settings import Settings
from tieline.systems.ternary.cases import THREE_BODY

Stages = Mapping[str, xr.DataTree]
_UNKNOWN = "not recorded"


def recovered_settings(name: str, stages: Stages) -> Settings:
    """As far as the summary and the predictions depend on them."""
    data, groups = {"data": _UNKNOWN} if "ingest" in stages else {}, {*stages.get("estimate", ())}
    if {"solute", "grid"} <= groups and "predict" in stages:
        return _solid(name, stages, {"kind": "solid", **data})
    if "nu" in groups and "predict" in stages:
        return _ternary(name, stages, {"kind": "ternary", **data})
    if "Tc" in groups:
        return parse_settings({"kind": "binary", **data, "diagrams_K": None if "predict" in stages else []})
    if list(stages) == ["correlate"] and "comparison" in stages["correlate"]:
        return parse_settings(
            {"kind": "survey", "systems": stages["correlate"]["fits/system"].to_numpy().tolist()}
        )
    if list(stages) == ["predict"] and "0" in stages["predict"]:
        pairs = [stages["predict"][str(i)].leaves for i in range(len(stages["predict"].children))]
        return parse_settings({"kind": "pxy", "diagrams": [_pair_diagram(*traced) for traced in pairs]})
    raise InputError(f"the results of {name} are incomplete: its run failed or was cut short. Run it again.")


def _solid(name: str, stages: Stages, entry: dict[str, Any]) -> Settings:
    """A fit was weighted if its band comes out as the stored one only so."""
    grid, estimate = stages["predict"]["grid"].to_dataset().isel(prediction=0), stages["estimate"]
    entry |= {key: estimate[key].attrs["name"] for key in ("solute", "solvent")}
    if "data" not in entry:
        paper = dict.fromkeys(("citation", "property_sets", "kij"), _UNKNOWN)
        curve = {"A": 0, "B_K": 1, "log": "ln", "unit": "Pa"}  # the stored sets have the true one
        asked = {"variant": grid["variant"].item(), "P_bar": [1]}
        return parse_settings(entry | {"published": paper, "sublimation": curve, "predict": asked})
    entry["objective"] = stages["regress"]["fits"].attrs["objective"]

    def misfit(settings: Settings) -> float:
        model = next(part_of("solid", "verdict").models(new_system(name, settings, stages=stages)))
        band = model.predict(grid["T"].values[:, None], grid["P"].values, grid["x_cosolvent"].item())["y_low"]
        return float(np.nansum(np.abs(np.log(band.values / grid["y_low"].values))))

    plain, weighted = parse_settings(entry), parse_settings(entry | {"weighted": True})
    return min((plain, weighted), key=misfit) if (stages["ingest"]["u_y"] > 0).all() else plain


def _ternary(name: str, stages: Stages, entry: dict[str, Any]) -> Settings:
    """ε is the one that gives the stored bubble pressures."""
    sets = stages["predict"]["sets"].children
    entry["components"] = stages["predict"]["component"].to_numpy().tolist()
    entry["parameters"] = {key: {"table": "regressed"} for key in stages["estimate"]["sets"].children}
    ternary: Any = new_system(name, parse_settings(entry), stages=stages)
    for key, node in ((key, node) for key, node in sets.items() if THREE_BODY in node["case"].to_numpy()):
        if "grid" in node:
            grid = node["grid"].to_dataset().sel(case=THREE_BODY)
            T, x, P = (
                np.repeat(grid["T"].values, len(grid["x"])),
                np.tile(grid["x"], (grid["T"].size, 1)),
                grid["P"],
            )
        elif "points" in node and ternary.data.has_liquid.any():
            points = node["points"].to_dataset().sel(case=THREE_BODY)
            T, x, P = (
                ternary.data.T,
                ternary.data.x,
                (1 + points["deviation"].where(points["reason"] == "")) * ternary.data.P,
            )
        else:
            warnings.warn(f"{name} was stored without its ε, so the default stands in.", stacklevel=4)
            break
        known, model = np.isfinite(np.ravel(P)), ternary.cases(key)[THREE_BODY]

        def miss(epsilon: Any) -> Any:
            found = replace(model, epsilon=epsilon[0]).predict(T[known], x[known])["P"].values  # noqa: B023
            return np.nan_to_num(found / np.ravel(P)[known] - 1)  # noqa: B023

        epsilon = least_squares(miss, [model.epsilon], diff_step=1e-3, gtol=1e-15).x[0]
        return parse_settings(entry | {"three_body": {"epsilon": round(float(epsilon), 6)}})
    return ternary.settings


def _pair_diagram(*traced: xr.DataTree) -> dict[str, Any]:
    last, table = traced[-1], "regressed"
    if last.attrs["source"].startswith(TABLE_1_SOURCE):
        first, second = last.attrs["cas"].split()
        pair = find_pairs(first, second, "published")[str(last.name)]
        table = "published" if pair.kij_intercept == last["kij"].item() else "published-vlle"
    return {"components": last["component"].to_numpy().tolist(), "T_K": last["T"].item(), "table": table}
