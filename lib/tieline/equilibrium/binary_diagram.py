"""The P-x-y diagram of a binary at fixed temperature."""

import numpy as np
import xarray as xr

from tieline.arrays import Indices
from tieline.eos.equation import EquationOfState
from tieline.equilibrium.coexistence import Array, Isotherm
from tieline.equilibrium.continuation import Tracer
from tieline.equilibrium.diagram_arguments import require_components, require_one_model, single_positive
from tieline.equilibrium.diagram_dataset import diagram_dataset, point_variables
from tieline.equilibrium.phase_map import Branch, PhaseMap
from tieline.equilibrium.seeding import clustered_fractions, flashed_lines, saturated_pure_fluids

_PROBED_COMPOSITIONS, _PROBED_PRESSURES = 32, 24
_LN_RELATIVE_VOLATILITY = np.array([[1.0, -1.0], [-1.0, 1.0]])  # as a linear form in ln(rho)


def trace_binary(eos: EquationOfState, T: float, P_max: float = 1e8) -> xr.Dataset:
    """Every stable two-phase branch at `T` (K) up to `P_max` (Pa), with its critical points, azeotropes and
    three-phase lines. The Dataset's layout is in docs/diagrams.md.

    Tracing starts at the pure saturation points. Flashes on a grid then find regions not joined to those.
    """
    require_components(eos, 2, "a P-x-y diagram")
    T, P_max = single_positive("T", T), single_positive("P_max", P_max)
    require_one_model(eos)
    isotherm = Isotherm(eos, T)
    phase_map = PhaseMap(Tracer(isotherm, P_max))
    phase_map.grow(saturated_pure_fluids(isotherm))
    phase_map.grow(flashed_lines(isotherm, *_probe_lines(eos, P_max)))

    azeotropes: list[Array] = [np.empty((0, 2, 2))]
    for index, branch in enumerate(phase_map.branches):
        places, ties = _azeotropes(isotherm, branch)
        phase_map.branches[index] = Branch(np.insert(branch.ties, places, ties, axis=0), branch.ends)
        azeotropes.append(ties)
    points = point_variables("azeotrope", phase_map, np.concatenate(azeotropes))
    return diagram_dataset(phase_map).assign(points).assign(P_max=((), P_max, {"units": "Pa"}))


def _probe_lines(eos: EquationOfState, P_max: float) -> tuple[Array, Array]:
    """Lines of fixed composition, from just under the cap down to well below the critical pressures."""
    lowest = min(P_max, *(component.Pc for component in eos.components)) / 10
    P = np.geomspace(P_max * (1 - 1e-6), lowest, _PROBED_PRESSURES)
    P = np.append(P, lowest * 1e-12)  # one long stretch, to be bisected at the change from liquid to vapour
    x, P = np.meshgrid(clustered_fractions(_PROBED_COMPOSITIONS + 2)[1:-1], P, indexing="ij")
    return P, np.stack([x, 1 - x], axis=-1)


def _azeotropes(isotherm: Isotherm, branch: Branch) -> tuple[Indices, Array]:
    """Where in `branch` the relative volatility passes 1, and the ties at which it does."""
    ln_K = branch.ties[:, 0] - branch.ties[:, 1]  # but for a constant, and exactly zero at a critical point
    ln_alpha = ln_K[:, 0] - ln_K[:, 1]
    (before,) = np.nonzero(ln_alpha[:-1] * ln_alpha[1:] < 0)
    share = ln_alpha[before] / (ln_alpha[before] - ln_alpha[before + 1])
    guess = branch.ties[before] + share[:, None, None] * (branch.ties[before + 1] - branch.ties[before])
    if not len(guess):
        return before, guess
    azeotrope = isotherm.solve(guess, np.broadcast_to(_LN_RELATIVE_VOLATILITY, guess.shape))
    return before[azeotrope.ok] + 1, azeotrope.u[azeotrope.ok]
