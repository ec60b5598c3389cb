"""Peng-Robinson's vapour pressures with tieline's constants, against the measured curves in `chemicals`.

python benchmarks/estimation/vapour_pressures.py
"""

import warnings
from collections.abc import Callable
from contextlib import suppress

import chemicals
import numpy as np
from chemicals import vapor_pressure as tables

from tieline import Component, InputError, pure_saturation
from tieline.substances.database import identify
from tieline.substances.estimation.fluid import estimate_fluid
from tieline.substances.tabulated import tabulated_constants
from tieline.substances.vapour_pressure import Points, boiling_point, measured_curves, measured_points

Route = Callable[[str], tuple | None]


def each_from_its_first_table(cas: str) -> tuple | None:
    found = chemicals.Tc(cas), chemicals.Pc(cas), chemicals.omega(cas)
    return None if None in found or found[0] < 3 else found


ROUTES: dict[str, Route] = {
    "each constant from its first table": each_from_its_first_table,
    "tieline": lambda cas: tabulated_constants(cas, measured_points(cas)),
    "tieline, with every curve withheld": lambda cas: tabulated_constants(cas, boiling_point(cas)),
    "structure and boiling point": lambda cas: estimate_fluid(identify(cas).smiles, boiling_point(cas)),
    "structure alone": lambda cas: estimate_fluid(identify(cas).smiles),
}


def compounds() -> list[str]:
    """Those with a curve that reaches the critical point."""
    wide = ("WagnerPoling", "VDI_PPDS_3", "Perrys2_8", "WagnerMcGarry")
    return sorted({cas for name in wide for cas in getattr(tables, f"Psat_data_{name}").index})


def percent_error(constants: tuple, curve: Points) -> float:
    """The mean over the curve from 10 kPa to 0.98 Tc. A point above the constants' Tc counts as 100 %."""
    curve = curve.below(curve.T[-1])
    with warnings.catch_warnings(action="ignore"):
        P = pure_saturation(Component("", *map(float, constants[:3])), T=curve.T).P
    return float(100 * np.nan_to_num(abs(P / curve.P - 1), nan=1).mean())


def errors(route: Route, numbers: list[str], which: int = 0) -> dict[str, float]:
    """Against each compound's first curve, to which tieline fits ω, or against another table's."""
    found = {}
    for cas in numbers:
        curves = [each for each in measured_curves(cas) if each.end]
        with suppress(InputError):
            if len(curves) > which and (constants := route(cas)):
                found[cas] = percent_error(constants, curves[which])
    return found


def main() -> None:
    print("| constants | compounds | median error, % | over 5 % | over 20 % |\n|---|--:|--:|--:|--:|")
    runs = [(name, route, 0) for name, route in ROUTES.items()]
    for name, route, which in [*runs, ("tieline, against a second table's curve", ROUTES["tieline"], 1)]:
        found = np.array(list(errors(route, compounds(), which).values()))
        print(
            f"| {name} | {len(found)} | {np.median(found):.2f} | {(found > 5).sum()} | {(found > 20).sum()} |"
        )


if __name__ == "__main__":
    main()
