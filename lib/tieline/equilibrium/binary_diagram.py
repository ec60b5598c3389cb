"""The P-x-y diagram of a binary at fixed temperature, and its T-x-y diagram at fixed pressure."""

import numpy as np
import xarray as xr

from tieline.arrays import Indices
from tieline.eos.equation import EquationOfState
from tieline.equilibrium.coexistence import Array, Isotherm
from tieline.equilibrium.continuation import Tracer
from tieline.equilibrium.diagram_arguments import (
    LIKELY_NOT_PASCAL,
    require_components,
    require_one_model,
    single_positive,
    warn_if_not_pascal,
)
from tieline.equilibrium.diagram_dataset import diagram_dataset, point_variables
from tieline.equilibrium.flash import flash
from tieline.equilibrium.kernels.first_guess import BUBBLE
from tieline.equilibrium.phase_map import Branch, PhaseMap
from tieline.equilibrium.polytherm import Polytherm
from tieline.equilibrium.saturation import saturation
from tieline.equilibrium.seeding import (
    clustered_fractions,
    flashed_lines,
    saturated_pure_fluids,
    saturated_ties,
)
from tieline.errors import InputError

_PROBED_COMPOSITIONS, _PROBED_PRESSURES = 32, 24
_LN_RELATIVE_VOLATILITY = np.array([[1.0, -1.0, 0.0], [-1.0, 1.0, 0.0]])  # as a linear form in ln(rho), ln T
_UNDER_BOILING, _COLDEST_OVER_TC, _HOTTEST_OVER_TC = 0.85, 0.25, 2.0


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
    if not phase_map.branches and P_max <= LIKELY_NOT_PASCAL:
        raise InputError(f"nothing boils under P_max = {P_max:g} Pa. The unit is Pa: 1 bar is 1e5.")
    return _with_azeotropes(phase_map).assign(P_max=((), P_max, {"units": "Pa"}))


def trace_isobar(eos: EquationOfState, P: float, T_min: float | None = None) -> xr.Dataset:
    """As `trace_binary`, at `P` (Pa) and down to `T_min` (K)."""
    require_components(eos, 2, "a T-x-y diagram")
    P = single_positive("P", P)
    require_one_model(eos)
    warn_if_not_pascal(P)
    Tc, pure = np.array([component.Tc for component in eos.components]), np.eye(2)
    boiling = saturation(eos, BUBBLE, ..., P, pure, check_stability=False)
    if T_min is None:
        T_min = max(_UNDER_BOILING * np.fmin(boiling.T, Tc).min(), _COLDEST_OVER_TC * Tc.max())
    T_min, T_max = single_positive("T_min", T_min), _HOTTEST_OVER_TC * Tc.max()
    isobar = Polytherm(eos, Tc.mean(), P)
    phase_map = PhaseMap(Tracer(isobar, T_min=T_min, T_max=T_max))
    volumes = np.stack([boiling.v_vapour, boiling.v_liquid], axis=-1)
    phase_map.grow(
        isobar.variables(*(each[boiling.ok] for each in (boiling.T, np.stack([pure, pure], 1), volumes)))
    )

    x = clustered_fractions(_PROBED_COMPOSITIONS + 2)[1:-1]
    z, T = np.column_stack([x, 1 - x]), np.geomspace(T_min * (1 + 1e-6), T_max / 1.5, 2 * _PROBED_PRESSURES)
    # A lens that is too thin for the grid has bubble points.
    bubble, grid = saturation(eos, BUBBLE, ..., P, z, check_stability=True), flash(eos, T[:, None], P, z)
    phase_map.grow(saturated_ties(isobar, bubble))
    is_split = grid.ok & (grid.n_phases == 2)
    T = np.broadcast_to(T[:, None], is_split.shape)[is_split]
    phase_map.grow(isobar.variables(T, grid.compositions[is_split, :2], grid.volumes[is_split, :2]))
    return _with_azeotropes(phase_map).assign(P=((), P, {"units": "Pa"}), T_min=((), T_min, {"units": "K"}))


def _with_azeotropes(phase_map: PhaseMap) -> xr.Dataset:
    isotherm = phase_map.tracer.isotherm
    azeotropes: list[Array] = [np.empty((0, 2, 2 + isinstance(isotherm, Polytherm)))]
    for index, branch in enumerate(phase_map.branches):
        places, ties = _azeotropes(isotherm, branch)
        phase_map.branches[index] = Branch(np.insert(branch.ties, places, ties, axis=0), branch.ends)
        azeotropes.append(ties)
    points = point_variables("azeotrope", phase_map, np.concatenate(azeotropes))
    return diagram_dataset(phase_map).assign(points)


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
    azeotrope = isotherm.solve(
        guess, np.broadcast_to(_LN_RELATIVE_VOLATILITY[:, : guess.shape[-1]], guess.shape)
    )
    return before[azeotrope.ok] + 1, azeotrope.u[azeotrope.ok]
