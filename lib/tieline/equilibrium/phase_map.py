"""All stable two-phase branches of a diagram, joined at their three-phase states."""

from dataclasses import dataclass, field

import numpy as np

from tieline.equilibrium.coexistence import Array, Coexistence, Mask, are_distinct, is_absent
from tieline.equilibrium.continuation import STRAY, End, Tracer, Trail

_MOST_BRANCHES = 40  # far more than a cubic equation gives; bounds the work if branches stall
_SAME_STATE = 1e-4  # in ln(rho)
# Three phases, with each pair of them first.
_PAIRS, _PAIRS_WITH_FEED = np.array([[0, 1, 2], [2, 0, 1], [1, 2, 0]]), np.array([[0, 1, 2], [0, 2, 1]])


@dataclass(frozen=True)
class Branch:
    """Stable ties `[tie, side, component]` in order, and why they stop at the first and at the last."""

    ties: Array
    ends: tuple[End, End]


@dataclass
class PhaseMap:
    """Grows from seeds: ties known to be stable, from which whole connected regions are traced."""

    tracer: Tracer
    branches: list[Branch] = field(default_factory=list)
    triples: list[Array] = field(default_factory=list)

    def grow(self, seeds: Array) -> None:
        """Trace from each of the ties `seeds` that lies on no branch yet."""
        compared = 0
        while len(seeds) and len(self.branches) < _MOST_BRANCHES:
            if compared < len(self.branches):
                seeds = seeds[~self._lie_on(seeds, self.branches[compared])]
                compared += 1
            else:
                self._grow_from_tie(seeds[0])
                seeds = seeds[1:]

    def _lie_on(self, ties: Array, branch: Branch) -> Mask:
        is_on = _are_beside(ties, branch)
        return is_on if self.tracer.isotherm.has_feed else is_on | _are_beside(ties[:, ::-1], branch)

    def _grow_from_tie(self, seed: Array) -> None:
        isotherm = self.tracer.isotherm
        start = isotherm.solve(seed, isotherm.direction(seed))
        if not (start.ok and are_distinct(start.u) and self.tracer.holds(start)):
            return
        if any(self._lie_on(start.u[None], branch)[0] for branch in self.branches):
            return
        if not isotherm.rival(start.u, start.P)[0]:
            return
        forward = self.tracer.follow(start)
        if is_absent(start.u).any():
            backward = Trail([start.u], End.EDGE)
        elif forward.end is End.LOOP:
            backward = Trail([start.u], End.LOOP)
        else:
            backward = self.tracer.follow(_reversed(start))
        ties = np.array(backward.ties[:0:-1] + forward.ties)
        self.branches.append(Branch(ties, (backward.end, forward.end)))
        self._grow_from_triple(backward.triple)
        self._grow_from_triple(forward.triple)

    def _grow_from_triple(self, triple: Array | None) -> None:
        """Each pair of three coexisting phases starts a branch, on the side where the third one recedes."""
        if triple is None or any(_same_phases(triple, known) for known in self.triples):
            return
        self.triples.append(triple)
        isotherm = self.tracer.isotherm
        for phases in triple[_PAIRS_WITH_FEED if isotherm.has_feed else _PAIRS]:
            pair = phases[:2]
            if any(_same_phases(pair, end) for branch in self.branches for end in branch.ties[[0, -1]]):
                continue
            start = isotherm.solve(pair, isotherm.direction(pair))
            if isotherm.third_phase_margin(phases, start.tangent) < 0:
                start = _reversed(start)
            path = self.tracer.follow(start) if start.ok else Trail([pair], End.STALLED)
            self.branches.append(Branch(np.array(path.ties), (End.THREE_PHASE, path.end)))
            self._grow_from_triple(path.triple)


def _reversed(tie: Coexistence) -> Coexistence:
    return tie._replace(tangent=-tie.tangent, slope=-tie.slope)


def _same_phases(first: Array, second: Array) -> bool:
    """Whether two sets of phases are the same but for their order."""
    distance = np.abs(first[:, None] - second[None]).max(axis=-1)
    return bool((distance.min(axis=1) < _SAME_STATE).all())


def _are_beside(ties: Array, branch: Branch) -> Mask:
    """Which of `ties` are next to a chord of `branch`."""
    nodes = branch.ties.reshape(len(branch.ties), -1)
    chords = np.diff(nodes, axis=0, append=nodes[-1:])
    points = ties.reshape(len(ties), -1)
    # Expanded into matrix products: the table of all differences would be large.
    to_node = (points**2).sum(axis=1)[:, None] - 2 * points @ nodes.T + (nodes**2).sum(axis=1)
    along = points @ chords.T - (nodes * chords).sum(axis=1)
    squared_length = (chords**2).sum(axis=1) + 1e-30
    share = np.clip(along / squared_length, 0, 1)
    squared_distance = to_node - share * (2 * along - share * squared_length)
    return squared_distance.min(axis=1) < STRAY**2
