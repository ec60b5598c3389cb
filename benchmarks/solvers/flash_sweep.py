"""Flash seeded random states, and judge each answer without the solver's own stability test.

python benchmarks/solvers/flash_sweep.py [--states 100000] [--seed 0] [--thermo 2000]
"""

import argparse
from collections import Counter

import numpy as np
from random_states import States, sweep

from tieline import Mixture
from tieline.arrays import Floats as Array
from tieline.equilibrium.results import Flash


def searched_distance(mixture: Mixture, T: Array, P: Array, phases: Array, rng: np.random.Generator) -> Array:
    """The lowest tangent-plane distance on 25 damped substitution steps from each of 40 random starts.

    `phases` is (states, phases, n). Half the starts lie near one of them, at distances from 1e-3 to 1.
    """
    count, n_phases, n = phases.shape
    plane = (np.log(phases[:, 0]) + mixture.ln_phi(T, P, phases[:, 0]))[:, None]
    far = np.log(rng.dirichlet(np.full(n, 0.4), (count, 20)) + 1e-12)
    spread = np.logspace(-3, 0, 20)[:, None] * rng.normal(size=(count, 20, n))
    ln_w = np.concatenate([far, np.log(phases[:, np.arange(20) % n_phases]) + spread], axis=1)
    lowest, relaxation = np.zeros(count), np.resize([1.0, 0.5, 0.2], 40)[:, None]
    for _ in range(25):
        ln_w -= ln_w.max(axis=-1, keepdims=True)
        ln_w -= np.log(np.exp(ln_w).sum(axis=-1, keepdims=True))
        # NaN where the rule gives no fluid.
        gradient = np.nan_to_num(ln_w + mixture.ln_phi(T[:, None], P[:, None], np.exp(ln_w)) - plane)
        lowest = np.minimum(lowest, (np.exp(ln_w) * gradient).sum(axis=-1).min(axis=-1))
        ln_w -= relaxation * gradient
    return lowest


def _present_phases(states: States, result: Flash) -> Array:
    """The compositions, with an absent phase replaced by the first, and a failed flash by the feed."""
    first = np.where(result.ok[:, None], result.compositions[:, 0], states.z)
    return np.where((result.fractions > 0)[..., None], result.compositions, first[:, None])


def verdicts(states: States, result: Flash, rng: np.random.Generator) -> Array:
    """Per state: "right", "failed: <reason>" or "wrong: <fault>"."""
    mixture, _, T, P, z = states
    x = _present_phases(states, result)
    ln_f = np.log(x) + mixture.ln_phi(T[:, None], P[:, None], x)
    balance = np.einsum("sk,ski->si", result.fractions, result.compositions)
    gaps = abs(np.log(x) - np.log(np.roll(x, 1, axis=1))).max(axis=-1)
    closest = np.where(result.n_phases == 3, gaps.min(axis=1), gaps.max(axis=1))
    faults = {
        "unstable": searched_distance(mixture, T, P, x, rng) < -1e-9,
        "trivial": (result.n_phases > 1) & (closest < 1e-6),
        "open mass balance": ~(abs(balance / z - 1).max(axis=1) < 1e-9),
        "unequal fugacities": ~(np.ptp(ln_f, axis=1).max(axis=1) < 1e-8),
    }
    verdict = np.full(len(T), "right", dtype=object)
    for fault, found in faults.items():
        verdict[found] = f"wrong: {fault}"
    return np.where(result.ok, verdict, "failed: " + result.reason)


def tally(seed: int, total: int, excess_gibbs: bool = False) -> tuple[Counter[str], Counter[str]]:
    """The count of each verdict, and of each kind of state and number of phases."""
    rng = np.random.default_rng(seed + 1)
    outcomes: Counter[str] = Counter()
    coverage: Counter[str] = Counter()
    for states in sweep(seed, total, excess_gibbs=excess_gibbs):
        result = states.mixture.flash(states.T, states.P, states.z)
        outcomes.update(verdicts(states, result, rng))
        coverage.update([states.kind] * len(states.T) + [f"{n} phases" for n in result.n_phases[result.ok]])
    return outcomes, coverage


def _gibbs_energy(mixture: Mixture, T: float, P: float, fractions: Array, x: Array) -> float:
    x = np.maximum(x, 1e-300)
    return float(fractions @ (x * (np.log(x) + mixture.ln_phi(T, P, x))).sum(axis=1))


def against_thermo(seed: int, total: int) -> Counter[str]:
    """Who finds the lower Gibbs energy, on the sweep's mixtures reduced to `vdw` with k_ij alone."""
    import thermo

    outcomes: Counter[str] = Counter()
    for states in sweep(seed, total, per_mixture=20):
        if np.any(states.mixture.lij) or states.mixture.rule != "vdw" or states.mixture.epsilon:
            continue
        mixture, n = states.mixture, states.z.shape[1]
        pure = {f"{key}s": [getattr(c, key) for c in mixture.components] for key in ("Tc", "Pc", "omega")}
        constants = thermo.ChemicalConstantsPackage(**pure, MWs=[50.0] * n, CASs=[str(i) for i in range(n)])
        cubic = {"pr": thermo.PRMIX, "srk": thermo.SRKMIX}[mixture.eos]
        model = {"eos_class": cubic, "eos_kwargs": {**pure, "kijs": mixture.kij.tolist()}}
        correlations = thermo.PropertyCorrelationsPackage(constants, skip_missing=True)
        liquids = [thermo.CEOSLiquid(**model) for _ in range(3)]
        peer = thermo.FlashVLN(constants, correlations, liquids=liquids, gas=thermo.CEOSGas(**model))
        for T, P, z in zip(states.T, states.P, states.z, strict=True):
            ours = mixture.flash(T, P, z)
            try:
                theirs = peer.flash(T=float(T), P=float(P), zs=z.tolist())
                beta, x = np.array(theirs.betas), np.array([phase.zs for phase in theirs.phases])
            except Exception:  # the peer raises many kinds
                outcomes["thermo failed"] += 1
                continue
            if beta.min() < -1e-6:
                outcomes["thermo failed: a negative amount of a phase"] += 1
                continue
            if not ours.ok:
                outcomes[f"tieline: {ours.reason}; thermo: {len(beta)} phases"] += 1
                continue
            # Its mass balance closes only loosely, so both energies are taken from the same plane.
            plane = np.log(ours.compositions[0]) + mixture.ln_phi(T, P, ours.compositions[0])
            excess = _gibbs_energy(mixture, T, P, beta, x) - plane @ (beta @ x)
            outcomes[
                "equal" if abs(excess) < 1e-9 else "tieline lower" if excess > 0 else "thermo lower"
            ] += 1
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--thermo", type=int, default=10_000, help="states from which thermo's sample is drawn"
    )
    parser.add_argument("--excess-gibbs", action="store_true", help="under Huron-Vidal and Wong-Sandler")
    arguments = parser.parse_args()
    for counts in (
        *tally(arguments.seed, arguments.states, arguments.excess_gibbs),
        against_thermo(arguments.seed, arguments.thermo),
    ):
        print(*(f"{count:8d}  {name}" for name, count in sorted(counts.items())), sep="\n", end="\n\n")


if __name__ == "__main__":
    main()
