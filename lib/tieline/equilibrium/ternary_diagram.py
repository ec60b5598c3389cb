"""The triangular diagram of a ternary at fixed temperature and pressure."""

import numpy as np
import xarray as xr

from tieline.eos.equation import EquationOfState
from tieline.equilibrium.coexistence import Array, Isotherm
from tieline.equilibrium.continuation import Tracer
from tieline.equilibrium.diagram_arguments import (
    require_components,
    require_one_model,
    single_positive,
    warn_if_not_pascal,
)
from tieline.equilibrium.diagram_dataset import diagram_dataset
from tieline.equilibrium.phase_map import PhaseMap
from tieline.equilibrium.seeding import clustered_fractions, flashed_lines

_EDGE_NODES, _RAYS, _RAY_NODES = 101, 16, 24


def trace_ternary(eos: EquationOfState, T: float, P: float) -> xr.Dataset:
    """Every stable two-phase region at `T` (K) and `P` (Pa) as a run of tie lines, with its plait points and
    three-phase triangles. The Dataset's layout is in docs/diagrams.md.

    Tracing starts at the binaries' tie lines. Flashes inside then find regions that touch no edge.
    """
    require_components(eos, 3, "a triangular diagram")
    T, P = single_positive("T", T), single_positive("P", P)
    require_one_model(eos)
    warn_if_not_pascal(P)
    isotherm = Isotherm(eos, T, P)
    phase_map = PhaseMap(Tracer(isotherm))
    for z in (_edges(), _rays()):
        phase_map.grow(flashed_lines(isotherm, np.full(z.shape[:-1], P), z))
    return diagram_dataset(phase_map).assign(P=((), P, {"units": "Pa"}))


def _edges() -> Array:
    x = clustered_fractions(_EDGE_NODES)
    edge = np.stack([x, 1 - x, 0 * x], axis=-1)
    return np.stack([np.roll(edge, shift, axis=-1) for shift in range(3)])


def _rays() -> Array:
    """Fans of lines from each corner to the opposite edge, without their ends."""
    aim = clustered_fractions(_RAYS + 2)[1:-1, None]
    reach = clustered_fractions(_RAY_NODES + 2)[1:-1]
    fan = np.stack(np.broadcast_arrays(1 - reach, reach * aim, reach * (1 - aim)), axis=-1)
    return np.concatenate([np.roll(fan, shift, axis=-1) for shift in range(3)])
