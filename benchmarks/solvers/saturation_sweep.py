"""Solve seeded random bubble and dew points, and judge each answer and each refusal by the flash.

python benchmarks/solvers/saturation_sweep.py [--mixtures 500] [--seed 0]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from random_states import random_mixture, random_states

from tieline import Mixture
from tieline.arrays import Floats as Array
from tieline.constants import R
from tieline.equilibrium.results import Flash, Saturation

CALLS = ("bubble_pressure", "dew_pressure", "bubble_temperature", "dew_temperature")
# Above this packing b/v the lighter phase is a second liquid, and the boundary no bubble or dew point.
VAPOUR_PACKING = 0.4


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


def flash_finds_point(mixture: Mixture, call: str, given: float, z: Array) -> bool:
    """Scan the other variable for a change between one and two phases, and see which phase vanishes there."""
    isothermal = call.endswith("pressure")
    scan = np.geomspace(1, 1e8, 160) if isothermal else np.geomspace(200, 750, 160)

    def flash(other: Array) -> Flash:
        return mixture.flash(given, other, z) if isothermal else mixture.flash(other, given, z)

    counts = flash(scan).n_phases
    for i in np.flatnonzero((counts[:-1] * counts[1:]) == 2):
        one, two = scan[[i, i + 1] if counts[i] == 1 else [i + 1, i]]
        for _ in range(22):
            middle = np.sqrt(one * two)
            one, two = (middle, two) if flash(middle).n_phases == 1 else (one, middle)
        result = flash(two)
        packing = mixture.covolume(result.compositions[:2]) / result.volumes[:2]
        remaining = abs(np.log(result.volumes[:2] / flash(one).volumes[0])).argmin()
        if remaining == (1 if call.startswith("bubble") else 0) and packing[0] < VAPOUR_PACKING:
            return True
    return False


def cases(seed: int, mixtures: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for index in range(mixtures):
        mixture = random_mixture(rng, 2 + index % 5)
        _, _, T, P, z = random_states(rng, mixture, "trace" if index % 3 == 0 else "ordinary", 10)
        for call in CALLS:
            given = T if call.endswith("pressure") else P
            point = getattr(mixture, call)(given, z)
            verdicts = np.where(point.ok, "right", "refused: " + point.reason)
            verdicts[np.flatnonzero(point.ok)[~is_equilibrium(mixture, point, "bubble" in call)]] = "wrong"
            for i in range(len(z)):
                if not point.ok[i] and flash_finds_point(mixture, call, given[i], z[i]):
                    verdicts[i] = f"missed: {point.reason[i]}"
                yield Case(verdicts[i], call, mixture, given[i], z[i])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mixtures", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    counts = Counter((case.call, case.verdict) for case in cases(arguments.seed, arguments.mixtures))
    for (call, verdict), count in sorted(counts.items()):
        print(f"{count:8d}  {call:20s}{verdict}")


if __name__ == "__main__":
    main()
