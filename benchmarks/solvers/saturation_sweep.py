"""Solve seeded random bubble and dew points, and judge each answer and each refusal by the flash.

python benchmarks/solvers/saturation_sweep.py [--mixtures 500] [--seed 0] [--near-pure | --excess-gibbs]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from random_states import near_pure_fluids, random_mixture, random_states, with_excess_gibbs

from tieline import Mixture
from tieline.arrays import Floats as Array
from tieline.constants import R
from tieline.equilibrium.results import Reason, Saturation

CALLS = ("bubble_pressure", "dew_pressure", "bubble_temperature", "dew_temperature", "upper_dew_pressure")
STUCK = "not converged"
SAME_BOUNDARY = 1e-3  # relative: beside a critical point a flash sees the boundary a little late


class Boundary(NamedTuple):
    place: float
    is_entered: bool
    kind: str


class Case(NamedTuple):
    verdict: str
    call: str
    mixture: Mixture
    given: float
    z: Array


def is_equilibrium(mixture: Mixture, point: Saturation, bubble: bool) -> Array:
    """Equal fugacities and pressures, distinct phases, and a stable feed."""
    T, P, x, y = (values[point.ok] for values in (point.T, point.P, point.x, point.y))
    rho = np.array([x / point.v_liquid[point.ok, None], y / point.v_vapour[point.ok, None]])
    phases = mixture.helmholtz(T, rho)
    mismatch = np.ptp(np.log(rho) + phases.potential, axis=0)
    mismatch += (abs(phases.P - P) / (rho.sum(axis=-1) * R * T)).max(axis=0)[:, None]
    distinct = np.maximum(
        abs(np.log(x / y)).max(axis=1), abs(np.log(point.v_liquid / point.v_vapour))[point.ok]
    )
    stable = mixture.stability(T, P, x if bubble else y).distance > -1e-7
    return (abs(mismatch).max(axis=1) < 1e-7) & (distinct > 1e-6) & stable


def boundaries(mixture: Mixture, call: str, given: float, z: Array, also: Array) -> list[Boundary]:
    """Every change between one phase and more that flashes show, in the order in which the feed meets them.

    The grid has the places `also` too, and the feed's steepest change of density, where a thin region lies.
    """
    isothermal, Tc = "pressure" in call, np.array([each.Tc for each in mixture.components])

    def state(other: Array) -> tuple[Array | float, Array | float, Array]:
        return (given, other, z) if isothermal else (other, given, z)

    if isothermal:
        grid = np.concatenate([np.geomspace(1e-12, 1e4, 30), np.geomspace(1.1e4, 1e9, 230)])
    else:
        grid = np.geomspace(0.25 * (z @ Tc), 1.3 * Tc.max(), 260)
    steep = grid
    for _ in range(7):
        volume = mixture.molar_volume(*state(steep))
        step = abs(np.diff(1 / volume))
        steep = np.geomspace(*steep[step.argmax() :][:2], 16)
        grid = np.append(grid, steep[1:-1])
    grid = np.unique(np.append(grid, also))[:: 1 if isothermal != call.startswith("bubble") else -1]

    def is_split(other: Array) -> Array:
        flash = mixture.flash(*state(other))
        return (flash.n_phases != 1) & (flash.reason != Reason.NO_FLUID)

    is_one = ~is_split(grid)
    found = []
    for i in np.flatnonzero(is_one[:-1] != is_one[1:]):
        one, more = grid[[i, i + 1] if is_one[i] else [i + 1, i]]
        while abs(more / one - 1) > 5e-8:
            between = np.geomspace(one, more, 12)
            one, more = between[np.append(is_split(between[1:-1]), True).argmax() :][:2]
        feed, split = mixture.flash(*state(one)), mixture.flash(*state(more))
        remaining = abs(np.log(split.volumes[:2] / feed.volumes[0])) + abs(split.compositions[:2] - z).sum(
            axis=1
        )
        kind = "dense" if split.labels[0] != "vapour" else "bubble" if remaining.argmin() else "dew"
        found.append(Boundary(one, bool(is_one[i]), kind if split.ok or split.reason != STUCK else "unknown"))
    return found


def expected(call: str, found: list[Boundary], thawed: float) -> float:
    """The answer by the definitions of docs/models.md, or NaN."""
    entered = [each for each in found if each.is_entered]
    if call.startswith("bubble"):
        boiling = [each for each in found if each.kind == "bubble"]
        is_cold = call.endswith("temperature")
        boiling.sort(key=lambda each: (not each.is_entered, is_cold and each.place < thawed))
        return boiling[0].place if boiling else np.nan
    if not entered or entered[0].kind != "dew":
        return np.nan
    if not call.startswith("upper"):
        return entered[0].place
    later = found[found.index(entered[0]) + 1 :]
    return later[0].place if later and later[0].kind == "dew" else np.nan


def is_unseen_and_first(call: str, answer: float, met: list[Boundary], wanted: float) -> bool:
    """Whether flashes find no boundary at the answer, as in an all but pure fluid, and none before it."""
    sign = 1 if ("pressure" in call) != call.startswith("bubble") else -1
    rivals = [wanted, *(each.place for each in met if each.is_entered and "dew" in call)]
    is_seen = any(abs(each.place / answer - 1) < SAME_BOUNDARY for each in met)
    return not is_seen and not any(sign * (place - answer) < 0 for place in rivals)


def verdicts(mixture: Mixture, call: str, given: Array, z: Array, point: Saturation) -> list[str]:
    """An answer must be an equilibrium, and the first boundary. A refusal must leave flashes none to find."""
    answers = point.P if "pressure" in call else point.T
    is_sound = point.ok.copy()
    is_sound[point.ok] = is_equilibrium(mixture, point, "bubble" in call)
    found = []
    for i, answer in enumerate(answers):
        beside = answer * (1 + np.outer([-1, 1], [1e-7, 1e-5, 1e-3]).ravel()) if point.ok[i] else np.empty(0)
        if call.startswith("upper") and (lower := mixture.dew_pressure(given[i], z[i])).ok:
            beside = np.append(beside, lower.P * (1 + np.array([1e-7, 1e-5, 1e-3])))
        thawed = min(250.0, 0.7 * z[i] @ [each.Tc for each in mixture.components])
        met = boundaries(mixture, call, given[i], z[i], beside)
        wanted = expected(call, met, thawed)
        if not point.ok[i]:
            found.append(f"{'refused' if np.isnan(wanted) else 'missed'}: {point.reason[i]}")
        elif not is_sound[i]:
            found.append("wrong: no stable equilibrium")
        elif abs(answer / wanted - 1) < SAME_BOUNDARY:
            found.append("right")
        elif any(each.kind == "unknown" and abs(each.place / answer - 1) < SAME_BOUNDARY for each in met):
            found.append("undecided: the flash beside it does not converge")
        elif is_unseen_and_first(call, answer, met, wanted):
            found.append("right, but too thin for a flash")
        else:
            found.append("wrong: not the first boundary")
    return found


def solve(mixture: Mixture, call: str, given: Array, z: Array) -> Saturation:
    if call.startswith("upper"):
        return mixture.dew_pressure(given, z, upper=True)
    return getattr(mixture, call)(given, z)


def cases(seed: int, mixtures: int, near_pure: bool = False, excess_gibbs: bool = False) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for index in range(mixtures):
        if near_pure:
            mixture, _, T, P, z = near_pure_fluids(rng, 10)
        else:
            mixture = random_mixture(rng, 2 + index % 5)
            mixture = with_excess_gibbs(rng, mixture) if excess_gibbs else mixture
            _, _, T, P, z = random_states(rng, mixture, "trace" if index % 3 == 0 else "ordinary", 10)
        for call in CALLS:
            given = T if call.endswith("pressure") else P
            for i, verdict in enumerate(verdicts(mixture, call, given, z, solve(mixture, call, given, z))):
                yield Case(verdict, call, mixture, given[i], z[i])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mixtures", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--near-pure", action="store_true", help="fluids with a poorly soluble trace")
    parser.add_argument("--excess-gibbs", action="store_true", help="under Huron-Vidal and Wong-Sandler")
    arguments = parser.parse_args()
    counts = Counter(
        (case.call, case.verdict)
        for case in cases(arguments.seed, arguments.mixtures, arguments.near_pure, arguments.excess_gibbs)
    )
    for (call, verdict), count in sorted(counts.items()):
        print(f"{count:8d}  {call:20s}{verdict}")


if __name__ == "__main__":
    main()
