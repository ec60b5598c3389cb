"""Generated solubilities, for tests only. None of them is a measurement."""

import numpy as np

from tieline import Component, Mixture
from tieline.substances.sublimation import SublimationCurve
from tieline.systems.solid.fitting import build_models
from tieline.systems.solid.model import Setup
from tieline.systems.solid.series import Series, States
from tieline.systems.solid.substances import Fluid, PropertySet, Solute, Substances

CO2 = Component("CO2", 304.2, 73.8e5, 0.225, cas="124-38-9")
SOLID = Component("imaginary solid", 800.0, 47e5, 0.58)
CURVE = SublimationCurve(32.0, 10600.0)
VOLUME = 115e-6
ISOTHERMS = (308.0, 318.0, 328.0)
PRESSURES = (110e5, 140e5, 180e5, 220e5, 260e5, 300e5)


def substances(curve=CURVE, cosolvent=None, **solute):
    sets = (PropertySet("set1", SOLID, curve),)
    return Substances(Solute(0.144, VOLUME, sets, 395.0, 18e3, **solute), Fluid(CO2, 0.04401), cosolvent)


def states(isotherms=ISOTHERMS, pressures=PRESSURES, x=0.0):
    T, P = (each.ravel() for each in np.meshgrid(isotherms, pressures, indexing="ij"))
    return States(T, P, np.resize(x, T.size), 1 / Mixture([CO2]).molar_volume(T, P, [1.0]))


def series(at, y, cosolvent="", weight=1.0):
    return Series(cosolvent, at, y, np.round(at.T), np.resize(weight, y.size), np.arange(y.size), y > 0)


def peng_robinson_y(at, kij, lij=0.0, rule="vdw"):
    pairs = {"kij": kij, "lij": lij}
    matrices = {name: np.multiply.outer(values, [[0, 1], [1, 0]]) for name, values in pairs.items()}
    mixture = Mixture([CO2, SOLID], rule, **matrices)
    return mixture.solid_solubility(at.T, at.P, CURVE(at.T), VOLUME, check_stability=False).y


def kumar_johnston_y(at):
    return np.exp(4.8 + 4.6e-3 * at.density * 0.04401 - 5050 / at.T)


def scattered(y, scatter, seed=0):
    return y * np.exp(scatter * np.random.default_rng(seed).standard_normal(y.size))


def model(name, data, known=None, **problem):
    [found] = [
        m for m in build_models([name], Setup(known or substances(), data, **problem)) if m.name == name
    ]
    return found


def table(fit):
    """The values of a fit, with a column for each parameter."""
    return np.column_stack([fit.values[each.name] for each in fit.model.parameters])


def write_table(path, at, y, **columns):
    columns = {"T_K": at.T, "P_Pa": at.P, "y": y, **columns}
    lines = [",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values(), strict=True))]
    path.write_text("\n".join(lines) + "\n")
    return str(path)
