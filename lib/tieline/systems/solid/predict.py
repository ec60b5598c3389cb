"""Solubilities on the user's grid and along whole isotherms, and the crossover pressures."""

import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from tieline.arrays import Floats
from tieline.constants import BAR
from tieline.errors import InputError
from tieline.systems.solid.crossover import crossover_pressure, interpolate_isotherm
from tieline.systems.solid.fitted import SolidModel
from tieline.systems.solid.records import Record, identity, stack
from tieline.systems.solid.series import States, cosolvent_levels
from tieline.systems.solid.system import Solid
from tieline.systems.solid.verdict import models

_UNITS = {"y": "1", "concentration": "g/L"}


class Choice(NamedTuple):
    """A model to predict with, at one cosolvent fraction. `role` is "first-ranked" or "requested"."""

    model: SolidModel
    x: float
    role: str


def run(solid: Solid) -> xr.DataTree:
    choices, estimate = list(_choices(solid)), solid.stages["estimate"]
    groups = {name: _predict(choices, estimate.children[name]) for name in ("grid", "curves")}
    curves, density = groups["curves"], estimate["curves/density"].to_numpy()
    crossings = [
        record
        for choice, ln_y in zip(choices, np.log(curves["y"].to_numpy()), strict=True)
        if choice.role == "first-ranked" or not solid.settings.data
        for record in _crossovers(choice, ln_y, curves, density)
    ]
    _warn_of_doubts(groups["grid"])
    _warn_of_flagged_sets(solid, choices)
    groups |= {"suggested": _suggested(solid, choices[0])} if solid.settings.data else {}
    return xr.DataTree.from_dict({**groups, "crossover": stack("pair", crossings)})


def tables(result: xr.DataTree) -> dict[str, pd.DataFrame]:
    frame = result["grid"].to_dataset().to_dataframe(["prediction", "T", "P"]).reset_index()
    labels = ["cosolvent", "x_cosolvent", "model", "variant", "role", "T", "P"]
    numbers = [name + end for name in ("y", "concentration") for end in ("", "_low", "_high")]
    units = {"T": "T_K", "P": "P_Pa"} | {name: f"{name}_g_per_L" for name in numbers[3:]}
    return {"predictions": frame[[*labels, *numbers, "extrapolated", "reason"]].rename(columns=units)}


def _suggested(solid: Solid, choice: Choice) -> xr.Dataset:
    limits = solid.settings.suggest
    P = limits.P_bar and BAR * np.array(limits.P_bar)
    found = choice.model.suggest(limits.T_K, P, x_cosolvent=choice.x)
    units = {"T": "K", "P": "Pa"}
    return xr.Dataset(
        {key: ("state", found[key].to_numpy(), {"units": units.get(key, "1")}) for key in found}
    )


def _choices(solid: Solid) -> Iterator[Choice]:
    every, wanted = list(models(solid)), solid.settings.predict
    of_model = [model for model in every if model.name == wanted.model]
    requested = [model for model in of_model if wanted.variant in (None, model.variant)]
    if wanted.variant is None and solid.settings.data:  # a set with an unphysical constant must be asked for
        plausible = [model for model in requested if model.is_plausible]
        requested = plausible or requested * ("model" in wanted.model_fields_set)
    if not requested and (wanted.model_fields_set & {"model", "variant"} or not solid.settings.data):
        key, name = ("variant", wanted.variant) if of_model else ("model", wanted.model)
        known = [model.variant for model in of_model] or [model.name for model in every]
        raise InputError(
            f"predict.{key}: there is no {name!r}. Choose from {', '.join(dict.fromkeys(known))}."
        )
    for cosolvent in dict.fromkeys(model.cosolvent for model in every):
        roles: dict[SolidModel, str] = {}
        for role, candidates in (
            ("first-ranked", every if solid.settings.data else []),
            ("requested", requested),
        ):
            if model := next((each for each in candidates if each.cosolvent == cosolvent), None):
                roles.setdefault(model, role)
        for model, role in roles.items():
            yield from (Choice(model, float(x), role) for x in cosolvent_levels(model.series.states.x))


def _predict(choices: list[Choice], grid: xr.DataTree) -> xr.Dataset:
    T, P = np.meshgrid(grid["T"].to_numpy(), grid["P"].to_numpy(), indexing="ij")
    records = []
    for model, x, role in choices:
        answers = model.answers(States(T, P, np.full(T.shape, x), grid["density"].to_numpy()))
        record = identity(model.fit.model) | {"x_cosolvent": ((), x, "1"), "role": ((), role, "")}
        for name, values in answers.items():
            record[name] = (("T", "P"), values, _UNITS.get(name.partition("_")[0], ""))
        records.append(record)
    return stack("prediction", records).assign_coords(T=grid["T"].variable, P=grid["P"].variable)


def _crossovers(choice: Choice, ln_y: Floats, curves: xr.Dataset, density: Floats) -> Iterator[Record]:
    points = choice.model.series[choice.model.series.nominal_states.x == choice.x]
    T, P = curves["T"].to_numpy(), curves["P"].to_numpy()
    for pair in pairwise(choice.model.series.isotherms):
        rows = np.searchsorted(T, pair)
        cold, warm = (interpolate_isotherm(points[points.isotherm == T[row]], density[row]) for row in rows)
        yield identity(choice.model.fit.model) | {
            "x_cosolvent": ((), choice.x, "1"),
            "T_cold": ((), pair[0], "K"),
            "T_warm": ((), pair[1], "K"),
            "P_calculated": ((), crossover_pressure(P, *ln_y[rows]), "Pa"),
            "P_measured": ((), crossover_pressure(P, cold, warm), "Pa"),
        }


def _warn_of_doubts(grid: xr.Dataset) -> None:
    outside, reasons = grid["extrapolated"].to_numpy(), grid["reason"].to_numpy()
    if outside.any():
        warnings.warn(
            f"In predictions.csv, {outside.sum()} of {outside.size} predicted points lie outside the "
            "measured temperatures, pressures or densities. They are marked as extrapolated.",
            stacklevel=2,
        )
    unsolved = np.isnan(grid["y"].to_numpy())
    if unsolved.any():
        causes = "; ".join(dict.fromkeys(reasons[unsolved]))
        warnings.warn(
            f"{unsolved.sum()} of {unsolved.size} predictions have no value: {causes}.", stacklevel=2
        )
    if (metastable := (reasons != "") & ~unsolved).any():
        models = ", ".join(dict.fromkeys(grid["model"].to_numpy()[metastable.any(axis=(1, 2))]))
        warnings.warn(
            f"{metastable.sum()} of {metastable.size} predicted points are metastable in {models}: they "
            "solve the usual solid-fluid equation, but with these constants a liquid would be more stable. "
            "Take them as a correlation, not as a phase diagram.",
            stacklevel=2,
        )


def _warn_of_flagged_sets(solid: Solid, choices: list[Choice]) -> None:
    used = {choice.model.variant for choice in choices}
    for each in solid.records("estimate", "sets", "variant"):
        if each["variant"] in used and each["flags"]:
            warnings.warn(
                f"Predictions use {each['variant']}, which is flagged: {each['flags']}.", stacklevel=2
            )
