"""Seeded random mixtures and states, hard ones among them. All of it is generated, none measured."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tieline import Component, Mixture
from tieline.arrays import Floats as Array
from tieline.constants import BOHR, HARTREE

# Model fluids (K, bar, ω) that span light gases, heavy alkanes and two polar liquids.
FLUIDS = {
    name: Component(name, Tc, Pc * 1e5, omega)
    for name, (Tc, Pc, omega) in {
        "nitrogen": (126.2, 33.9, 0.039),
        "methane": (190.6, 46.0, 0.011),
        "CO2": (304.2, 73.8, 0.225),
        "ethane": (305.3, 48.7, 0.1),
        "propane": (369.8, 42.5, 0.152),
        "H2S": (373.1, 90.0, 0.1),
        "butane": (425.1, 38.0, 0.2),
        "heptane": (540.2, 27.4, 0.349),
        "decane": (617.7, 21.1, 0.492),
        "hexadecane": (722.0, 14.0, 0.72),
        "methanol": (512.6, 81.0, 0.565),
        "water": (647.1, 220.6, 0.344),
    }.items()
}
_POORLY_SOLUBLE = {
    "CO2": ("water", "water", "methanol", "hexadecane", "H2S"),
    "methane": ("water", "H2S", "CO2", "heptane", "methanol"),
    "nitrogen": ("CO2", "H2S", "ethane", "propane"),
    "ethane": ("water", "methanol"),
    "propane": ("water", "methanol"),
    "butane": ("water",),
    "H2S": ("water",),
    "water": ("CO2", "methane", "H2S", "heptane"),
}
KINDS = ("ordinary", "trace", "boundary", "near-critical")


class States(NamedTuple):
    mixture: Mixture
    kind: str
    T: Array
    P: Array
    z: Array


def random_mixture(rng: np.random.Generator, n: int) -> Mixture:
    """Any cubic and rule; the three-body term in one of three; water mixes badly with all but methanol."""
    names = rng.choice(list(FLUIDS), n, replace=False)

    def symmetric(low: float, high: float) -> Array:
        upper = np.triu(rng.uniform(low, high, (n, n)), 1)
        return upper + upper.T

    water, polar = names == "water", np.isin(names, ["water", "methanol"])
    immiscible = np.outer(water, ~polar) | np.outer(~polar, water)
    conformal = rng.random() < 0.5
    return Mixture(
        [FLUIDS[name] for name in names],
        "conformal" if conformal else "vdw",
        kij=symmetric(-0.03, 0.14) + immiscible * symmetric(0.05, 0.35),
        lij=symmetric(-0.03, 0.03) * (rng.random() < 0.5),
        mij=symmetric(-0.03, 0.03) * conformal,
        epsilon=rng.uniform(-3, 8) * (rng.random() < 1 / 3),
        nu=3000 * HARTREE * BOHR**9,
        eos=str(rng.spawn(1)[0].choice(["pr", "srk"])),
    )


def with_excess_gibbs(rng: np.random.Generator, mixture: Mixture) -> Mixture:
    """The same fluids under Huron and Vidal's rule or Wong and Sandler's, mixing about as badly as before.

    Nitrogen and methane reach their Boyle temperatures, where Wong and Sandler's rule has a pole.
    """
    n, has_gas = len(mixture.components), min(each.Tc for each in mixture.components) < 300
    rule = "huron-vidal" if has_gas or rng.random() < 0.2 else "wong-sandler"
    return Mixture(
        mixture.components,
        rule,
        kij=(0.1 + mixture.kij) * (1 - np.eye(n)) * (rule == "wong-sandler"),
        aij=2000 * mixture.kij * rng.uniform(0.3, 1.7, (n, n)),
        nonrandomness=rng.uniform(0.1, 0.4),
        eos=mixture.eos,
    )


def random_states(rng: np.random.Generator, mixture: Mixture, kind: str, count: int) -> States:
    """220-620 K and 0.1-600 bar. The last two kinds lie 1e-7 to 1e-1 from a boundary or a critical point."""
    n = len(mixture.components)
    T, P = rng.uniform(220, 620, count), 10 ** rng.uniform(4, 7.78, count)
    z = rng.dirichlet(np.full(n, 0.8), count)
    offsets = rng.choice([-1, 1], (count, n + 1)) * 10 ** rng.uniform(-7, -1, (count, 1))
    if kind == "trace":
        z *= np.where(rng.random((count, n)) < 0.4, 10 ** rng.uniform(-15, -3, (count, n)), 1)
        z /= z.sum(axis=1, keepdims=True)
    elif kind == "boundary":
        edge = np.where(
            rng.random(count) < 0.5, mixture.bubble_pressure(T, z).P, mixture.dew_pressure(T, z).P
        )
        P = np.where(np.isfinite(edge), edge * (1 + offsets[:, 0]), P)
    elif kind == "near-critical":
        # Many tries, since only a liquid beyond the critical point leads to one.
        T_tried, z_tried = rng.uniform(220, 620, 10 * count), rng.dirichlet(np.ones(n), 10 * count)
        bubble = mixture.bubble_pressure(T_tried, z_tried, check_stability=False)
        found = np.flatnonzero([reason.endswith("critical point") for reason in bubble.reason])
        if len(found) == 0:
            return random_states(rng, mixture, "ordinary", count)
        found = np.resize(found, count)
        T, P = T_tried[found], bubble.limit_P[found] * (1 + offsets[:, 0])
        z = bubble.limit_z[found] * (1 + offsets[:, 1:] * rng.random((count, n)))
        z /= z.sum(axis=1, keepdims=True)
    return States(mixture, kind, T, P, z)


def near_pure_fluids(rng: np.random.Generator, count: int) -> States:
    """A fluid with 1 ppm to 2 % of something that it dissolves poorly, and at times some nitrogen or methane.

    The states lie around its vapour-pressure curve, from 0.7 to 1.15 Tc and from 0.02 to 2 Pc.
    """
    solvent = str(rng.choice(list(_POORLY_SOLUBLE)))
    trace = str(rng.choice(_POORLY_SOLUBLE[solvent]))
    names = list(dict.fromkeys([solvent, trace, str(rng.choice([solvent, solvent, "nitrogen", "methane"]))]))
    kij = np.triu(rng.uniform(0, 0.12, (len(names),) * 2), 1)
    kij += np.triu(np.logical_or.outer(*[np.equal(names, "water")] * 2) * rng.uniform(0.1, 0.4), 1)
    mixture = Mixture([FLUIDS[name] for name in names], kij=kij + kij.T, eos=str(rng.choice(["pr", "srk"])))
    z = np.column_stack([np.zeros(count), 10 ** rng.uniform(-6, -1.7, count), rng.uniform(0, 0.06, count)])
    z = z[:, : len(names)]
    z[:, 0] = 1 - z.sum(axis=1)
    T = FLUIDS[solvent].Tc * rng.uniform(0.7, 1.15, count)
    P = FLUIDS[solvent].Pc * np.where(
        rng.random(count) < 0.5, rng.uniform(0.02, 2, count), rng.uniform(0.02, 1.05, count)
    )
    return States(mixture, "near-pure", T, P, z)


def sweep(seed: int, total: int, per_mixture: int = 100, excess_gibbs: bool = False) -> Iterator[States]:
    """`total` states of 2 to 6 components, the kinds in equal shares."""
    rng = np.random.default_rng(seed)
    for index in range(total // per_mixture):
        mixture = random_mixture(rng, 2 + index % 5)
        mixture = with_excess_gibbs(rng, mixture) if excess_gibbs else mixture
        for kind in KINDS:
            yield random_states(rng, mixture, kind, per_mixture // len(KINDS))
