"""A traced diagram as a Dataset, in one layout for all kinds."""

import numpy as np
import xarray as xr

from tieline.equilibrium.coexistence import Array, Isotherm, molar_volumes, mole_fractions
from tieline.equilibrium.continuation import End
from tieline.equilibrium.phase_map import Branch, PhaseMap
from tieline.equilibrium.polytherm import Polytherm


def diagram_dataset(phase_map: PhaseMap) -> xr.Dataset:
    isotherm, branches = phase_map.tracer.isotherm, phase_map.branches
    names = [component.name for component in isotherm.eos.components]
    oriented = [_lighter_side_first(isotherm, branch) for branch in branches]
    size = len(names) + isinstance(isotherm, Polytherm)
    ties = np.concatenate([np.empty((0, 2, size)), *oriented])
    index = np.repeat(np.arange(len(branches)), [len(branch.ties) for branch in branches])
    ends = np.array([[end.value for end in branch.ends] for branch in branches], dtype=str).reshape(-1, 2)
    tips = np.array([branch.ties[[0, -1]] for branch in branches]).reshape(-1, 2, 2, size)
    triples = np.array(phase_map.triples).reshape(-1, 3, size)
    stalled = int((ends == End.STALLED.value).sum())
    return xr.Dataset(
        {
            **({} if isinstance(isotherm, Polytherm) else {"T": ((), float(isotherm.T), {"units": "K"})}),
            **_conditions("tie", phase_map, ties),
            "tie_composition": (
                ("tie", "side", "component"),
                mole_fractions(isotherm.densities(ties)),
                {"units": "1"},
            ),
            "tie_volume": (("tie", "side"), molar_volumes(isotherm.densities(ties)), {"units": "m3/mol"}),
            "tie_branch": ("tie", index, {"units": "1"}),
            "branch_kind": ("branch", np.array([_kind(isotherm, ties) for ties in oriented], dtype=str)),
            "branch_end": (("branch", "end"), ends),
            **point_variables("critical", phase_map, tips[ends == End.CRITICAL.value]),
            **_conditions("three_phase", phase_map, triples),
            "three_phase_composition": (
                ("three_phase", "phase", "component"),
                mole_fractions(isotherm.densities(isotherm.lightest_first(triples))),
                {"units": "1"},
            ),
        },
        coords={"component": names},
        attrs={"reason": f"tracing stalled at {stalled} branch end(s)" if stalled else ""},
    )


def point_variables(name: str, phase_map: PhaseMap, ties: Array) -> dict[str, tuple]:
    """The conditions and the composition of `ties` whose two phases have one composition."""
    x = mole_fractions(phase_map.tracer.isotherm.densities(ties))[:, 0]
    return _conditions(name, phase_map, ties) | {
        f"{name}_composition": ((name, "component"), x, {"units": "1"})
    }


def _conditions(name: str, phase_map: PhaseMap, states: Array) -> dict[str, tuple]:
    isotherm = phase_map.tracer.isotherm
    found = {f"{name}_P": (name, _pressures(phase_map, states), {"units": "Pa"})}
    if isinstance(isotherm, Polytherm):
        found[f"{name}_T"] = (name, isotherm.temperature(states), {"units": "K"})
    return found


def _pressures(phase_map: PhaseMap, states: Array) -> Array:
    isotherm = phase_map.tracer.isotherm
    if isotherm.P is not None:
        return np.full(len(states), isotherm.P)
    P = np.clip(isotherm.pressure(states), phase_map.tracer.P_min, phase_map.tracer.P_max)
    # Two liquids fix their pressure only to rounding, which matters where they meet a very thin vapour.
    for triple in phase_map.triples:
        is_member = np.abs(states[:, :, None] - triple).max(axis=-1).min(axis=-1) < 1e-10
        P[is_member.all(axis=-1)] = isotherm.pressure(triple)
    return P


def _lighter_side_first(isotherm: Isotherm, branch: Branch) -> Array:
    first, second = isotherm.packing(branch.ties).mean(axis=0)
    return branch.ties if first <= second or isotherm.has_feed else branch.ties[:, ::-1]


def _kind(isotherm: Isotherm, ties: Array) -> str:
    is_dense = isotherm.packing(ties).min() > isotherm.eos.critical_packing
    return "liquid-liquid" if is_dense else "vapour-liquid"
