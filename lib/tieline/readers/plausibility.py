"""Warnings about values that are possible but look like a slip of a unit, a factor or a column."""

import warnings

import numpy as np

from tieline.errors import InputError
from tieline.readers.measurements import Array, Measurements
from tieline.readers.notes import Notes, setting
from tieline.substances.component import Component

# The ranges in which such measurements are made, in K and Pa. Outside them a wrong unit is likelier.
_USUAL_T = {"solid": (200.0, 550.0), "fluid": (60.0, 800.0)}
_USUAL_P = {"solid": (5e5, 1e8), "fluid": (50.0, 3e8)}
# Naphthalene, among the most soluble of solids, stays below this in carbon dioxide.
_HIGHEST_SOLUBILITY = 0.1
_LOWEST_SOLUBILITY = 1e-10
_MOST_COSOLVENT = 0.3


def warn_of_slips(measurements: Measurements, notes: Notes) -> None:
    points, kind = measurements.points, measurements.kind

    def warn(name: str, odd: Array, unit: str, advice: str) -> None:
        if odd.any():
            low, high = points[name][odd].min(), points[name][odd].max()
            values = f"{low:g}" if low == high else f"{low:g} to {high:g}"
            system = f" for {measurements.title}" if all(c.name for c in measurements.compounds) else ""
            where = notes.rows(points["row"][odd])
            notes.warn(f"{name} = {values}{unit} is implausible{system} ({where}). {advice}")

    T, P = points["T"], points["P"]
    warn("T", _USUAL_T[kind][0] > T, " K", f"If it is in °C, give {setting('units', 'degC', 'T')}.")
    warn("T", _USUAL_T[kind][1] < T, " K", f"If it was in K already, give {setting('units', 'K', 'T')}.")
    warn(
        "P", _USUAL_P[kind][0] > P, " Pa", f"Is it in MPa or bar? If so, give {setting('units', 'MPa', 'P')}."
    )
    warn(
        "P", _USUAL_P[kind][1] < P, " Pa", f"Is it in bar or kPa? If so, give {setting('units', 'bar', 'P')}."
    )
    if kind == "solid":
        lost = f"Was a scale factor lost? One is given as in {setting('units', '1e-5', 'y')}."
        warn("y", points["y"] > _HIGHEST_SOLUBILITY, "", lost)
        warn("y", points["y"] < _LOWEST_SOLUBILITY, "", "Was a scale factor applied twice?")
        warn("y", points["u_y"] > points["y"], "", "Its uncertainty is larger: do the two have one scale?")
        in_percent = f"If it is in per cent, give {setting('units', 'mol %', 'x_cosolvent')}."
        warn("x_cosolvent", points["x_cosolvent"] > _MOST_COSOLVENT, "", in_percent)


def warn_of_exchange(measurements: Measurements, notes: Notes) -> None:
    """For a binary whose columns name no component: is the lighter one enriched where it should be?"""
    try:
        with warnings.catch_warnings(action="ignore"):  # those about constants come when they are used
            first, second = (Component.lookup(compound.name) for compound in measurements.compounds)
    except InputError:
        return
    if max(first.Tc, second.Tc) < 1.25 * min(first.Tc, second.Tc):
        return  # too alike to say which is the more volatile
    points = measurements.points
    lighter, heavier = (first, second) if first.Tc < second.Tc else (second, first)
    x, y = (points[phase][:, int(lighter is second)] for phase in ("x", "y"))
    against, along = np.sum(y < x), np.sum(y > x)
    if against + along == 0:  # one phase only: along an isotherm the lighter component raises the pressure
        order = np.lexsort((points["P"], points["series"]))
        steps = np.diff(np.fmax(x, y)[order])[np.diff(points["series"][order]) == 0]
        against, along = np.sum(steps < 0), np.sum(steps > 0) + np.sum(points["isobaric"])
    if against > 3 * along:
        notes.warn(
            f"as read, {heavier.name} is more volatile than {lighter.name}, which is implausible. "
            "The columns name no component: are the `components` listed in the table's order?"
        )
