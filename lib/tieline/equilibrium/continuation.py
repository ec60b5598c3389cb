"""Follow a curve of two-phase states for as long as it is stable, by pseudo-arclength continuation.

A binary at fixed T, and a ternary at fixed T and P, have one degree of freedom with two phases. So have a
binary at fixed P and a feed of given composition. A tie is a pair of phases, as in `coexistence`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.linalg import norm

from tieline.equilibrium.coexistence import (
    RESOLUTION,
    Array,
    Coexistence,
    Isotherm,
    Mask,
    are_distinct,
    is_absent,
    molar_volumes,
    mole_fractions,
)

# No step strays further than this from its tangent, so the chords lie within about a quarter of it.
STRAY = 0.01
_LONGEST_STEP, _SHORTEST_STEP, _MOST_STEPS = 2.5, 1e-10, 3000
_LEAST_COSINE = 0.95
_MOLE_FRACTION_STEP, _LN_T_STEP = 0.02, 0.015
_TIES_PER_STABILITY_TEST = 16
_TRACE = 1e-4
_NEARLY_UNRESOLVED = 5 * RESOLUTION
# Newton's method may exchange the new phase with a similar one of the tie.
_RIVAL_LAST = np.array([[0, 1, 2], [2, 1, 0], [0, 2, 1]])


class End(StrEnum):
    """Why a branch ends."""

    EDGE = "edge"
    CRITICAL = "critical"
    THREE_PHASE = "three-phase"
    OPEN = "open"
    LOOP = "loop"
    STALLED = "stalled"


class Trail(NamedTuple):
    """Stable ties in order from the start. `triple` holds the three phases at a three-phase end."""

    ties: list[Array]
    end: End
    triple: Array | None = None


class _Node(NamedTuple):
    u: Array
    P: Array
    end: End | None = None


@dataclass(frozen=True)
class Tracer:
    """Follows branches within limits of P and T. A `stride` above 1 is too coarse to draw, but quicker."""

    isotherm: Isotherm
    P_max: float = np.inf
    stride: float = 1.0
    P_min: float = -np.inf
    T_min: float = 0.0
    T_max: float = np.inf

    def holds(self, state: Coexistence) -> bool:
        T = self.isotherm.temperature(state.u)
        return bool(self.P_min <= state.P <= self.P_max and self.T_min <= T <= self.T_max)

    def follow(self, start: Coexistence) -> Trail:
        """The branch from a stable tie along its tangent or, from an edge of the diagram, inwards."""
        ties = [start.u]
        if is_absent(start.u).any():
            inside = self._leave_edge(start.u)
            if inside is None:
                return Trail(ties, End.STALLED)
            start = inside
            ties.append(start.u)
        nodes = self._march(start)
        while chunk := list(islice(nodes, _TIES_PER_STABILITY_TEST)):
            u, P = np.array([node.u for node in chunk]), np.array([node.P for node in chunk])
            stable, rivals = self.isotherm.rival(u, P)
            if chunk[-1].end is End.CRITICAL:
                stable[-1] = True  # extrapolated from the tie before it, and too rough for so fine a test
            if not stable.all():
                first = int(stable.argmin())
                ties.extend(u[:first])
                return self._end_at_third_phase(ties, u[first], rivals[first])
            ties.extend(u)
            if chunk[-1].end is not None:
                return Trail(ties, chunk[-1].end)
        return Trail(ties, End.STALLED)

    def _march(self, start: Coexistence) -> Iterator[_Node]:
        """Ties along the curve, stable or not. The last one names its end, unless the march stalled."""
        here, length, bend = start, 0.5, np.zeros_like(start.u)
        for _ in range(_MOST_STEPS):
            length = min(length, self._longest_step(here))
            ahead = self.isotherm.solve(here.u + length * (here.tangent + length / 2 * bend), here.tangent)
            strain = _strain(here, ahead, length)
            if strain > 1:
                length /= 2
                if length < _SHORTEST_STEP:
                    # Rounding can stop the march a little before the phases are too close to tell apart.
                    yield from filter(None, [self._critical_end(here, _NEARLY_UNRESOLVED)])
                    return
                continue
            if not self.holds(ahead):
                capped = self._at_limit(here, ahead)
                if capped.ok:
                    yield _Node(capped.u, capped.P, End.OPEN)
                    return
                length /= 2
                continue
            if _passes(start, here, ahead):
                yield _Node(start.u, start.P, End.LOOP)
                return
            yield _Node(ahead.u, ahead.P)
            if last := self._critical_end(ahead) or self._edge_end(ahead):
                yield last
                return
            here, bend = ahead, (ahead.tangent - here.tangent) / length
            length *= 0.8 / max(strain, 0.3)

    def _longest_step(self, here: Coexistence) -> float:
        """Short enough to draw a smooth curve, and never to step across a critical point."""
        x, change = mole_fractions(self.isotherm.densities(here.u)), self.isotherm.densities(here.tangent)
        dx = x * (change - (x * change).sum(axis=-1, keepdims=True))
        warming = np.log(self.isotherm.temperature(here.u + here.tangent) / self.isotherm.temperature(here.u))
        rate = max(float(np.abs(dx).max()) / _MOLE_FRACTION_STEP, abs(float(warming)) / _LN_T_STEP)
        if self.isotherm.P is None:
            pressure = abs(here.P.item())
            longest = min(0.06 * pressure + 1e5, 0.3 * pressure + 1.0)  # for linear and log axes
            rate = max(rate, abs(here.slope.item()) / longest)
        gap, growth = _gap(here)
        most = min(0.02 + 0.12 * gap * self.stride, gap / 2)
        return 1 / max(rate / self.stride, abs(growth) / most, 1 / _LONGEST_STEP)

    def _at_limit(self, inside: Coexistence, outside: Coexistence) -> Coexistence:
        chord = outside.u - inside.u
        if (P := float(np.clip(outside.P, self.P_min, self.P_max))) != outside.P:
            capped = replace(self.isotherm, P=P).solve(
                inside.u + (P - inside.P) / (outside.P - inside.P) * chord
            )
        else:
            here, there = (self.isotherm.temperature(each.u) for each in (inside, outside))
            share = np.log(np.clip(there, self.T_min, self.T_max) / here) / np.log(there / here)
            capped = self.isotherm.solve(inside.u + share * chord, np.eye(chord.shape[1])[[-1, -1]])
        return capped._replace(ok=capped.ok & _lies_between(capped.u, inside.u, outside.u))

    def _critical_end(self, here: Coexistence, unresolved: float = 2 * RESOLUTION) -> _Node | None:
        """The midpoint of a tie is even in its length, so a short tie extrapolates to fourth order."""
        gap, growth = _gap(here)
        if gap > 0.03 or growth >= 0:
            return None
        if self.isotherm.has_feed:
            return self._critical_feed(here, gap, growth)
        remainder = -here.tangent.mean(axis=0) * gap / (2 * growth)
        if norm(remainder) > 2e-4 and (gap > unresolved or norm(remainder) > STRAY):
            return None
        u = np.tile(here.u.mean(axis=0) + remainder, (2, 1))
        return _Node(u, here.P, End.CRITICAL)

    def _critical_feed(self, here: Coexistence, gap: float, growth: float) -> _Node | None:
        """A feed's curve goes on through its critical point, which lies between a tie on each side."""
        across = here.u - here.u[::-1]
        there = self.isotherm.solve(here.u - 2 * gap / growth * here.tangent, across)
        onward = there.tangent * np.sign(np.vdot(there.tangent, here.tangent))
        if not (there.ok and np.vdot(onward, here.tangent) > _LEAST_COSINE):
            return None
        u = (here.u + there.u) / 2 + norm(there.u - here.u) / 8 * (here.tangent - onward)
        return _Node(np.tile(u[0], (2, 1)), here.P, End.CRITICAL) if norm(u[1] - u[0]) < 0.01 * gap else None

    def _edge_end(self, here: Coexistence) -> _Node | None:
        """The edge, once all that still changes is the dwindling of a trace."""
        x = mole_fractions(self.isotherm.densities(here.u))
        trace = self.isotherm.densities(here.tangent).sum(axis=0).argmin()
        dwindling = np.arange(here.u.shape[1]) == trace
        if x[:, trace].max() > _TRACE or not _only_changes(-here.tangent, dwindling):
            return None
        edge = self.isotherm.solve(self.isotherm.without(here.u, dwindling), np.tile(dwindling * 1.0, (2, 1)))
        return _Node(edge.u, edge.P, End.EDGE) if edge.ok and self.holds(edge) else None

    def _leave_edge(self, edge: Array) -> Coexistence | None:
        """Add so little of the absent component that Henry's law holds and it forms no phase of its own."""
        absent = is_absent(edge)
        normal = np.tile(absent * 1.0, (2, 1))
        ln_x = (edge[:, absent][:, 0] + np.log(molar_volumes(self.isotherm.densities(edge)))).max()
        for power in (1, 1.5, 2, 3, 5, 8, 12):
            inside = self.isotherm.solve(edge + normal * (power * np.log(_TRACE) - ln_x), normal)
            dilute = inside.ok and are_distinct(inside.u) and _only_changes(inside.tangent, absent)
            if dilute and self.holds(inside) and self.isotherm.rival(inside.u, inside.P)[0]:
                return inside
        return None

    def _end_at_third_phase(self, ties: list[Array], unstable: Array, rival: Array) -> Trail:
        """Solve for the three phases that come before `unstable`, bisecting towards them if need be."""
        isotherm, stable = self.isotherm, ties[-1]
        for _ in range(30):
            # Next to a critical end point, the start from the unstable tie merges two of the phases.
            for pair in (unstable, ties[-1]):
                three = isotherm.solve(np.vstack([pair, rival]), iterations=20)
                if not (three.ok and are_distinct(three.u) and isotherm.rival(three.u, three.P)[0]):
                    continue
                for triple in three.u[_RIVAL_LAST]:
                    if count := self._ties_before(triple, [*ties, unstable]):
                        return Trail([*ties[:count], triple[:2]], End.THREE_PHASE, triple)
            middle = isotherm.solve((stable + unstable) / 2, unstable - stable)
            if not middle.ok:
                break
            is_stable, its_rival = isotherm.rival(middle.u, middle.P)
            if is_stable:
                stable = middle.u
            else:
                unstable, rival = middle.u, its_rival
        return Trail(ties, End.STALLED)

    def _ties_before(self, triple: Array, ties: list[Array]) -> int:
        """How many of `ties` come before the first two phases of `triple`. Zero if it is not their end."""
        for count in range(len(ties) - 1, 0, -1):
            if _lies_between(triple[:2], ties[count - 1], ties[count]):
                # The branch may have started at these phases. There the third one recedes.
                onward = self.isotherm.solve(triple[:2], ties[count] - ties[count - 1]).tangent
                if self.isotherm.third_phase_margin(triple, onward) < 0:
                    return count
        return 0


def _gap(tie: Coexistence) -> tuple[float, float]:
    """The distance between the two phases, and its rate of change along the tangent."""
    difference = tie.u[1] - tie.u[0]
    gap = float(np.sqrt(difference @ difference))
    return gap, float(difference @ (tie.tangent[1] - tie.tangent[0])) / gap


def _strain(here: Coexistence, ahead: Coexistence, length: float) -> float:
    """The length of a step over the longest that can be trusted to have kept to the curve."""
    before, after = here.u[1] - here.u[0], ahead.u[1] - ahead.u[0]
    if not ahead.ok or before @ after < 0.25 * (before @ before):  # falling to the trivial solution
        return np.inf
    stray = norm(ahead.u - here.u - length * here.tangent) / min(STRAY, 0.2 * length + 1e-6)
    turn = (1 - np.vdot(here.tangent, ahead.tangent)) / (1 - _LEAST_COSINE)
    return float(np.sqrt(max(stray, turn)))


def _passes(start: Coexistence, here: Coexistence, ahead: Coexistence) -> bool:
    """Whether this step comes round to the start again."""
    behind = np.vdot(here.u - start.u, start.tangent) < 0 <= np.vdot(ahead.u - start.u, start.tangent)
    return bool(behind) and _lies_between(start.u, here.u, ahead.u)


def _lies_between(u: Array, first: Array, second: Array) -> bool:
    return bool(norm(u - first) + norm(u - second) < 1.1 * norm(second - first) + 1e-4)


def _only_changes(tangent: Array, component: Mask) -> bool:
    """Whether the tangent does nothing but raise one component, by the same factor in both phases."""
    return bool(norm(tangent - component / np.sqrt(2)) < 2e-3)
