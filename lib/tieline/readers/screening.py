"""Which points are used: the user's selection, and an account of incomplete and repeated ones."""

import numpy as np

from tieline.readers.measurements import Array, Measurements
from tieline.readers.notes import Notes, listing, quote
from tieline.readers.options import DataSource


def complete_points(measurements: Measurements, notes: Notes) -> Measurements:
    """Points with T, P and a composition. Two liquids barely feel the pressure, so it is often not stated."""
    points = measurements.points
    compositions = np.column_stack([points[name] for name in ("x", "x2", "y") if name in points])
    two_liquids = np.isin(points["kind"], ["lle", "vlle"]) if "kind" in points else np.False_
    no_pressure = np.isnan(points["P"])
    # A binary's three phases have one degree of freedom, so T and P alone are a measurement.
    is_fixed = (
        (points["kind"] == "vlle") & ~no_pressure
        if len(measurements.compounds) == 2 and "kind" in points
        else np.False_
    )
    lacking = {
        "T": np.isnan(points["T"]),
        "P": no_pressure & ~two_liquids,
        "a composition": np.isnan(compositions).all(axis=1) & ~is_fixed,
    }
    for name, lacks in lacking.items():
        if lacks.any():
            notes.remark(f"{notes.rows(points['row'][lacks])}: left out, because {name} is missing.")
    complete = ~np.any(list(lacking.values()), axis=0)
    if (kept := complete & no_pressure).any():
        notes.remark(f"{notes.rows(points['row'][kept])}: two liquids at a pressure that is not stated.")
    return measurements.take(complete)


def selected_points(measurements: Measurements, source: DataSource, notes: Notes) -> Measurements:
    points = measurements.points
    chosen = np.ones(len(measurements), dtype=bool)
    if source.reference:
        chosen &= _from_references(points["reference"], source.reference, notes)
    if source.T_range_K:
        low, high = sorted(source.T_range_K)
        chosen &= (points["isotherm"] >= low) & (points["isotherm"] <= high)
    if source.T_K:
        if "series_kind" in points:
            chosen &= np.isin(points["series_kind"], ["isothermal", "three-phase line"])
        chosen &= _on_isotherms(points["isotherm"], chosen, source, notes)
    if not chosen.any():
        T = points["T"]
        notes.refuse(f"the selection leaves no point. The data run from {T.min():g} to {T.max():g} K.")
    return measurements.take(chosen)


def _from_references(references: Array, texts: tuple[str, ...], notes: Notes) -> Array:
    known = list(dict.fromkeys(references))
    wanted: set[str] = set()
    for text in texts:
        matching = {reference for reference in known if text.casefold() in reference.casefold()}
        if not matching:
            there_are = listing(map(quote, filter(None, known))) or "none"
            notes.refuse(f"`reference`: none contains {quote(text)}. There are {there_are}.")
        wanted |= matching
    return np.array([reference in wanted for reference in references])


def _on_isotherms(isotherm: Array, eligible: Array, source: DataSource, notes: Notes) -> Array:
    near = np.abs(isotherm - np.array(source.T_K)[:, None]) <= source.isotherm_tolerance_K + 1e-9
    for T, points in zip(source.T_K, near, strict=True):
        if not (points & eligible).any():
            there_are = listing((f"{value:g}" for value in np.unique(isotherm[eligible])), most=60) or "none"
            notes.refuse(f"`T_K`: there is no isotherm at {T:g} K. There are {there_are}.")
    return near.any(axis=0)


def report_duplicates(measurements: Measurements, notes: Notes) -> None:
    """All are kept: whether a repeat is a second measurement or a slip, only the user knows."""
    points = measurements.points
    state = [points["T"], points["P"]]
    if measurements.kind == "solid":
        state += [points["x_cosolvent"], np.unique(points["cosolvent"], return_inverse=True)[1]]
    identical = _repeats([*state, *(points[name] for name in ("x", "x2", "y") if name in points)])
    if identical.any():
        notes.remark(f"{notes.rows(points['row'][identical])}: duplicate of an earlier point. All are kept.")
    if measurements.kind == "solid" and (again := _repeats(state) & ~identical).any():
        where = notes.rows(points["row"][again])
        notes.remark(f"{where}: duplicate of an earlier T and P, with another solubility. All are kept.")


def _repeats(columns: list[Array]) -> Array:
    table = np.nan_to_num(np.column_stack(columns), nan=-1.0)
    order = np.lexsort(table.T)
    repeated = np.zeros(len(table), dtype=bool)
    repeated[order[1:]] = (np.diff(table[order], axis=0) == 0).all(axis=1)
    return repeated
