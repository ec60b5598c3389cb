"""Each model fitted to each isotherm alone, and the published parameters on the same data."""

import warnings

import numpy as np
import xarray as xr

from tieline.config.binary import BinarySystem
from tieline.equilibrium.mixture import Mixture
from tieline.errors import InputError
from tieline.parameter_table import published_pairs
from tieline.regression.binary_data import BinaryData
from tieline.regression.binary_fit import fit_isotherms
from tieline.regression.binary_models import MODELS, PARAMETERS
from tieline.regression.binary_objective import BinaryObjective
from tieline.stages.binary.inputs import components_of, data_of
from tieline.stages.binary.scores import KELVIN, NUMBER, compare, per_point, stacked
from tieline.stages.job import Job
from tieline.substances.component import Component


def run(job: Job[BinarySystem]) -> xr.DataTree:
    components, data = components_of(job), data_of(job)
    models = _usable_models(job.system.models, components)
    fits = [_fit(BinaryObjective(components, MODELS[m].rule, data), MODELS[m].n_parameters) for m in models]
    nodes = {"points": _points(data), "isotherms": stacked(fits, "model", models)}
    if published := _published(components, data, models):
        nodes["published"] = xr.concat(published, "entry", data_vars="all", coords="minimal", join="exact")
    return xr.DataTree.from_dict(nodes)


def _usable_models(wanted: tuple[str, ...], components: tuple[Component, ...]) -> list[str]:
    usable, faults = [], []
    for model in wanted:
        try:
            Mixture(components, rule=MODELS[model].rule)
            usable.append(model)
        except InputError as error:
            faults.append(f"{model} is left out: {error}")
    if not usable:
        raise InputError("\n".join(faults))
    for fault in faults:
        warnings.warn(fault, stacklevel=2)
    return usable


def _points(data: BinaryData) -> xr.Dataset:
    return xr.Dataset(
        {
            "T": ("point", data.T, KELVIN),
            "P": ("point", data.P, {"units": "Pa"}),
            "x": ("point", data.x, NUMBER),
            "y": ("point", data.y, NUMBER),
            "nominal_T": ("point", data.isotherm, KELVIN),
            "role": ("point", data.role),
            "fitted": ("point", data.fitted),
        }
    )


def _fit(objective: BinaryObjective, n_parameters: int) -> xr.Dataset:
    solution = fit_isotherms(objective, n_parameters)
    unused = ((0, 0), (0, len(PARAMETERS) - n_parameters))
    value = np.pad(solution.coefficients, unused)
    return compare(objective, per_point(objective, value)).assign(
        value=(("isotherm", "parameter"), value, NUMBER),
        half_width=(("isotherm", "parameter"), np.pad(solution.half_width, unused), NUMBER),
        converged=("isotherm", solution.converged),
        parameter=list(PARAMETERS),
    )


def _published(components: tuple[Component, ...], data: BinaryData, models: list[str]) -> list[xr.Dataset]:
    entries = []
    for pair in published_pairs():
        if set(pair.cas) == {component.cas for component in components} and pair.model in models:
            value = np.array([pair.kij_intercept, pair.lij, pair.mij])
            objective = BinaryObjective(components, MODELS[pair.model].rule, data)
            entries.append(
                compare(objective, np.tile(value, (len(data.T), 1))).assign(
                    model=pair.model,
                    variant=pair.variant,
                    T=((), pair.T_min, KELVIN),
                    value=("parameter", value, NUMBER),
                    parameter=list(PARAMETERS),
                )
            )
    return entries
