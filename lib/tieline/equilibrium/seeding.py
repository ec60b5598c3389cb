"""Stable ties from which to trace a diagram, found with no guess."""

import numpy as np

from tieline.equilibrium.coexistence import Array, Isotherm
from tieline.equilibrium.flash import flash
from tieline.equilibrium.kernels.first_guess import BUBBLE
from tieline.equilibrium.phase import covolume, stable_root
from tieline.equilibrium.polytherm import Polytherm
from tieline.equilibrium.results import Saturation
from tieline.equilibrium.saturation import saturation

_BISECTIONS = 32


def saturated_pure_fluids(isotherm: Isotherm) -> Array:
    """The vapour and liquid of each component below its critical temperature, least volatile first."""
    eos = isotherm.eos
    pure = np.eye(len(eos.components))
    boiling = saturation(eos, BUBBLE, isotherm.T, ..., pure, check_stability=False)
    order = [i for i in np.argsort(boiling.P) if boiling.ok[i]]
    volumes = np.stack([boiling.v_vapour, boiling.v_liquid], axis=-1)
    return isotherm.log_densities(np.stack([pure, pure], axis=1)[order], volumes[order])


def saturated_ties(polytherm: Polytherm, points: Saturation, side: int = BUBBLE) -> Array:
    """The solved `points` as ties, with the feed first."""
    x, v = np.stack([points.x, points.y], axis=1), np.stack([points.v_liquid, points.v_vapour], axis=1)
    order = slice(None, None, 1 if side == BUBBLE else -1)
    return polytherm.variables(points.T[points.ok], x[points.ok, order], v[points.ok, order])


def flashed_lines(isotherm: Isotherm, P: Array, z: Array) -> Array:
    """The two-phase states met on lines of states `P[line, node]` and `z[line, node, component]`.

    A region too narrow for any node to fall in still shows as a jump in density, so those are flashed too.
    """
    steep_P, steep_z = _steepest_states(isotherm, P, z)
    feeds = np.concatenate([z.reshape(-1, z.shape[-1]), steep_z])
    found = flash(isotherm.eos, isotherm.T, np.concatenate([P.ravel(), steep_P]), feeds)
    split = found.ok & (found.n_phases == 2)
    return isotherm.log_densities(found.compositions[split, :2], found.volumes[split, :2])


def _steepest_states(isotherm: Isotherm, P: Array, z: Array) -> tuple[Array, Array]:
    """Where b/v of the unsplit fluid changes fastest along each line, by bisection."""

    def packing(state: Array) -> Array:
        eos, T, feed = isotherm.eos, isotherm.T, state[..., 1:]
        return covolume(eos, T, feed) / stable_root(eos, T, state[..., 0], feed)[1]

    states = np.concatenate([P[..., None], z], axis=-1)
    at_nodes = packing(states)
    jump = np.pad(np.abs(np.diff(at_nodes)), [(0, 0), (1, 1)])
    line, node = np.nonzero((jump[:, 1:-1] > jump[:, :-2]) & (jump[:, 1:-1] >= jump[:, 2:]))
    left, right = states[line, node], states[line, node + 1]
    at_left, at_right = at_nodes[line, node], at_nodes[line, node + 1]
    for _ in range(_BISECTIONS):
        middle = (left + right) / 2
        at_middle = packing(middle)
        in_left = np.abs(at_middle - at_left) > np.abs(at_right - at_middle)
        right[in_left], at_right[in_left] = middle[in_left], at_middle[in_left]
        left[~in_left], at_left[~in_left] = middle[~in_left], at_middle[~in_left]
    middle = (left + right) / 2
    return middle[:, 0], middle[:, 1:]


def clustered_fractions(count: int) -> Array:
    """Mole fractions from 0 to 1, closer together at the ends (Chebyshev nodes)."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2
