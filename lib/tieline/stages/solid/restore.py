"""The library's objects, from a system's stored results."""

from typing import Any

import numpy as np
import xarray as xr

from tieline.config.solid import SolidSystem
from tieline.errors import InputError
from tieline.solids.catalogue import fit_every_model
from tieline.solids.model import Fit, Model, Omitted, Problem
from tieline.solids.models.peng_robinson import FORMS, peng_robinson
from tieline.solids.series import Floats, Series, States
from tieline.solids.substances import Fluid, PropertySet, Solute, Substances
from tieline.stages.job import Job
from tieline.stages.solid.records import each_record
from tieline.substances.component import Component
from tieline.substances.dispersion import Dispersion
from tieline.substances.sublimation import SublimationCurve


def stored_substances(job: Job[SolidSystem]) -> dict[str, Substances]:
    """By cosolvent; "" is the pure solvent."""
    groups = job.results["estimate"].children
    sets = tuple(_property_set(each) for each in each_record(groups["sets"], "variant") if each["ok"])
    solute, solvent = Solute(**_constants(groups["solute"]), sets=sets), _fluid(groups["solvent"])
    cosolvents = [_fluid(group) for name, group in groups.items() if name.startswith("cosolvent")]
    with_cosolvent = {fluid.component.name: Substances(solute, solvent, fluid) for fluid in cosolvents}
    return {"": Substances(solute, solvent), **with_cosolvent}


def stored_series(job: Job[SolidSystem]) -> list[Series]:
    """The pure solvent's points, if there are any, and then each cosolvent's."""
    data = job.results["ingest"]
    T, P, x, y, isotherm = (data[name].to_numpy() for name in ("T", "P", "x_cosolvent", "y", "isotherm"))
    states = States(T, P, np.nan_to_num(x), job.results["estimate"]["points/density"].to_numpy())
    cosolvent = np.where(states.x > 0, data["cosolvent"].to_numpy(), "")
    columns = (states, y, isotherm, _weights(job), np.arange(y.size), np.full(y.size, True))
    names = sorted(dict.fromkeys(cosolvent.tolist()), key=bool)
    return [Series(name, *columns)[cosolvent == name] for name in names]


def stored_fits(job: Job[SolidSystem]) -> list[tuple[Series, list[Fit]]]:
    """Each series with its fits, in the order of the dimension `fit`."""
    stored = job.results["regress"].children["fits"]
    records = {(r["cosolvent"], r["model"], r["variant"]): r for r in each_record(stored, "fit")}

    def recall(model: Model) -> Fit | Omitted:
        record = records.get((model.data.cosolvent, model.name, model.variant))
        if record is None:
            return Omitted(model.name, model.variant, "not fitted")
        values = np.column_stack([record[parameter.name] for parameter in model.parameters])
        rows = np.isin(stored["isotherm"].to_numpy(), model.data.isotherms) if model.per_isotherm else [0]
        return Fit(model, values[rows])

    all_series = stored_series(job)
    outcomes = list(fit_every_model(all_series, stored_substances(job), recall))
    return [
        (series, [fit for of, fit in outcomes if of is series and isinstance(fit, Fit)])
        for series in all_series
    ]


def published_fits(job: Job[SolidSystem]) -> list[Fit]:
    """A paper's k per isotherm as `pr-vdw` fits, whose series has temperatures but no measurements."""
    published = job.results["estimate"].children.get("published")
    if published is None:
        return []
    T, substances = published["isotherm"].to_numpy(), stored_substances(job)[""]
    unknown = np.full(T.size, np.nan)
    states = States(T, unknown, np.zeros(T.size), unknown)
    problem = Problem(substances, Series("", states, unknown, T, unknown, np.arange(T.size), T > 0))
    sets = {each.variant: each for each in substances.solute.sets if each.sublimation}
    return [
        Fit(model, record["kij"][:, None])
        for record in each_record(published, "variant")
        if record["variant"] in sets
        and isinstance(model := peng_robinson(FORMS[0], sets[record["variant"]], problem), Model)
    ]


def _weights(job: Job[SolidSystem]) -> Floats:
    data = job.results["ingest"]
    if not job.system.weighted:
        return np.ones(data["y"].size)
    relative = data["u_y"].to_numpy() / data["y"].to_numpy()
    if (lacking := data["row"].to_numpy()[~(relative > 0)]).size:
        rows = ", ".join(map(str, lacking[:10])) + ", ..." * (lacking.size > 10)
        raise InputError(
            f"`weighted` needs an uncertainty of y above zero for each point; row {rows} has none."
        )
    return np.median(relative) / relative


def _constants(group: xr.DataTree) -> dict[str, Any]:
    constants: dict[str, Any] = {str(name): float(value) for name, value in group.data_vars.items()}
    if "polarizability" in constants:
        constants["dispersion"] = Dispersion(
            constants.pop("polarizability"), constants.pop("dispersion_energy")
        )
    return constants


def _fluid(group: xr.DataTree) -> Fluid:
    constants = _constants(group)
    return Fluid(
        Component(group.attrs["name"], *(constants.pop(key) for key in ("Tc", "Pc", "omega"))), **constants
    )


def _property_set(record: dict[str, Any]) -> PropertySet:
    component = Component("solute", record["Tc"], record["Pc"], record["omega"])
    curve = SublimationCurve(*(record[f"sublimation_{name}"] for name in "ABC"))
    return PropertySet(str(record["variant"]), component, None if np.isnan(curve.A) else curve)
