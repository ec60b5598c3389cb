"""P-x-y diagrams from the shipped parameter table."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from tieline.config.pxy import PairDiagram, PxySystem
from tieline.constants import BAR
from tieline.errors import InputError
from tieline.parameter_table import find_pair
from tieline.regression.binary_models import MODELS, PARAMETERS
from tieline.regression.binary_objective import binary_mixture
from tieline.stages.binary.tie_lines import tie_line_table
from tieline.stages.constants import resolve_components
from tieline.stages.job import Job
from tieline.substances.component import Component

_SAME_TEMPERATURE = 1.0  # K


def run(job: Job[PxySystem]) -> xr.DataTree:
    names = job.system.substances()
    known = dict(zip(names, resolve_components(job, names), strict=True))
    nodes: dict[str, xr.Dataset] = {}
    for i, wanted in enumerate(job.system.diagrams):
        traced = _trace(wanted, tuple(known[name] for name in wanted.components))
        nodes |= {f"{i}/{model}": diagram for model, diagram in traced.items()}
    return xr.DataTree.from_dict(nodes)


def tables(result: xr.DataTree) -> dict[str, pd.DataFrame]:
    return tie_line_table(result)


def _trace(wanted: PairDiagram, components: tuple[Component, ...]) -> dict[str, xr.Dataset]:
    (first, second), T, label = components, wanted.T_K, " + ".join(wanted.components)
    pairs = [pair for model in MODELS if (pair := find_pair(first.cas, second.cas, model, wanted.table))]
    if not pairs:
        raise InputError(f"diagrams: the table `{wanted.table}` has no {label}. Fit it with `kind: binary`.")
    diagrams = {}
    for pair in pairs:
        if not pair.T_min - _SAME_TEMPERATURE <= T <= pair.T_max + _SAME_TEMPERATURE:
            fitted = f"{pair.T_min:g} to {pair.T_max:g} K"
            warnings.warn(f"{label} at {T:g} K is extrapolated: the fit covers {fitted}.", stacklevel=2)
        parameters = np.array([pair.kij(T), pair.lij, pair.mij])
        # Regressed parameters hold only with the constants that they were fitted with.
        constants = zip(pair.components or components, wanted.components, strict=True)
        fluids = tuple(replace(component, name=name) for component, name in constants)
        mix = binary_mixture(fluids, MODELS[pair.model].rule, parameters)
        diagram = mix.binary_diagram(T, P_max=wanted.P_max_bar * BAR)
        diagrams[pair.model] = diagram.assign(
            {name: ((), value, {"units": "1"}) for name, value in zip(PARAMETERS, parameters, strict=True)}
        ).assign_attrs(source=pair.source, cas=" ".join(pair.cas), fitted_at_K=pair.T_min)
    return diagrams
