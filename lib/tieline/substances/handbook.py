"""Measured constants of solids and liquids, from the tables of `chemicals`. Its estimates are never used."""

from math import isfinite
from typing import NamedTuple

import chemicals
from chemicals import heat_capacity, miscdata, phase_change
from chemicals.data_reader import data_source

from tieline.substances.component import Component
from tieline.substances.sublimation import SublimationCurve

_PACKAGE = f"chemicals {chemicals.__version__}"
# The other tables of critical constants fill their gaps with estimates, without marking them.
_MEASURED_CRITICAL_POINTS = ("HEOS", "IUPAC", "CRC", "MATTHEWS")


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
            found[name] = Known(float(value), units, f"{_PACKAGE} ({methods[0]})")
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
            found[name] = Known(molar_mass / value if column == "rho" else value, units, f"{_PACKAGE} (CRC)")
    return found


def sublimation_curve(cas: str) -> tuple[SublimationCurve, tuple[float, float], str] | None:
    """The curve, the temperatures between which it holds, and its source."""
    table = data_source("Landolt_antoine_sublimation_V20.tsv")
    if cas not in table.index:
        return None
    A, B, C, low, high = (float(table.at[cas, column]) for column in ("A", "B", "C", "Tmin", "Tmax"))
    return SublimationCurve(A, B, C), (low, high), f"{_PACKAGE} (Landolt-Börnstein)"


def measured_critical_constants(name: str, cas: str) -> Component | None:
    """The solute's Tc, Pc and ω, if its critical point has been measured."""
    omega = chemicals.omega(cas)
    for method in _MEASURED_CRITICAL_POINTS:
        if omega is None or method not in set(chemicals.Tc_methods(cas)) & set(chemicals.Pc_methods(cas)):
            continue
        Tc, Pc = chemicals.Tc(cas, method=method), chemicals.Pc(cas, method=method)
        if Tc > (chemicals.Tb(cas) or 0):  # the tables hold misprints
            source = f"{_PACKAGE} (Tc and Pc {method}, omega {chemicals.omega_methods(cas)[0]})"
            return Component(name, float(Tc), float(Pc), float(omega), source=source)
    return None
