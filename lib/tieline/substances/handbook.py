"""Measured constants of solids and liquids, from the tables of `chemicals`. Its estimates are never used."""

import warnings
from math import isfinite, nan
from typing import NamedTuple

import chemicals
from chemicals import heat_capacity, miscdata, phase_change
from chemicals.data_reader import data_source

from tieline.substances.component import Component, known_constants
from tieline.substances.sublimation import SublimationCurve, fault_of
from tieline.substances.tabulated import PACKAGE
from tieline.substances.vapour_pressure import boiling_point


class Known(NamedTuple):
    """A constant, and where it comes from."""

    value: float
    units: str
    source: str


def fusion_constants(cas: str) -> dict[str, Known]:
    """`melting_point` and `fusion_enthalpy`, as far as they are tabulated."""
    found = {}
    for name, quantity, units in (("melting_point", "Tm", "K"), ("fusion_enthalpy", "Hfus", "J/mol")):
        methods = [method for method in getattr(chemicals, f"{quantity}_methods")(cas) if method != "JOBACK"]
        if methods:
            value = getattr(chemicals, quantity)(cas, method=methods[0])
            found[name] = Known(float(value), units, f"{PACKAGE} ({methods[0]})")
    return found


def liquid_constants(cas: str, molar_mass: float) -> dict[str, Known]:
    """What the regular-solution model needs of a cosolvent, as far as it is tabulated."""
    columns = (
        ("boiling_point", phase_change.Hvap_data_CRC, "Tb", "K"),
        ("vaporisation_enthalpy", phase_change.Hvap_data_CRC, "HvapTb", "J/mol"),
        ("heat_capacity", heat_capacity.CRC_standard_data, "Cpl", "J/(mol K)"),
        ("liquid_volume", miscdata.CRC_organic_data, "rho", "m3/mol"),
    )
    found = {}
    for name, table, column, units in columns:
        if cas in table.index and isfinite(value := float(table.at[cas, column])):
            found[name] = Known(molar_mass / value if column == "rho" else value, units, f"{PACKAGE} (CRC)")
    return found


def sublimation_curve(cas: str) -> tuple[SublimationCurve, tuple[float, float], str] | None:
    """The curve, its range of temperature and its source. One that makes no sense gives a warning."""
    table = data_source("Landolt_antoine_sublimation_V20.tsv")
    if cas not in table.index:
        return None
    A, B, C, low, high = (float(table.at[cas, column]) for column in ("A", "B", "C", "Tmin", "Tmax"))
    melting, boiling = fusion_constants(cas).get("melting_point"), boiling_point(cas)
    curve = SublimationCurve(A, B, C)
    if fault := fault_of(
        curve, (low, high), melting.value if melting else nan, boiling.T[0] if boiling else nan
    ):
        warnings.warn(f"The tabulated sublimation curve is not used, because {fault}.", stacklevel=2)
        return None
    return curve, (low, high), f"{PACKAGE} (Landolt-Börnstein)"


def measured_critical_constants(name: str, cas: str) -> Component | None:
    """The solute's Tc, Pc and ω, if its critical point has been measured."""
    known = known_constants(cas)
    return Component(name, *known[:3], source=known.source) if known and known.is_measured else None
