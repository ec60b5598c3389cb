"""The last resort for a bubble or dew point: walk along the isobar or isotherm with the stability test.

It finds the boundaries that continuation cannot, because a second liquid cuts them off from any easy start.
A place on the walk is s = ln T on a `heating` course, else s = -ln P, so that it leads from liquid to vapour.
"""

from math import exp, inf, log

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import copy
from tieline.eos.helmholtz import fugacity
from tieline.eos.layout import STABLE, TC, Eos
from tieline.equilibrium.kernels.boundary import LN_P, N_EXTRA, PLACE, Course, correct, set_unknowns
from tieline.equilibrium.kernels.first_guess import DEW, wilson_boundary
from tieline.equilibrium.kernels.stability import TOLERANCE, lowest_distance

_STEPS, _BISECTIONS, _NEWTON_STEPS = 80, 14, 20
_LN_HIGHEST_P = log(1e8)
# If even the lighter phase is packed closer than this, the boundary is between two liquids.
_DENSEST_VAPOUR = 0.5
_LEAST_GAP = 1e-3  # in b/v
_LN_P_UNDER_DEW, _COLDEST_OVER_TC, _HOTTEST_OVER_TC = 3.0, 0.35, 1.2


@inlined
def _state(course: Course, P: float, s: float) -> tuple[float, float]:
    return (exp(s), P) if course.heating else (course.T, exp(-s))


@kernel
def _is_stable(eos: Eos, course: Course, P: float, s: float, stop_below: float, trial: Array) -> bool:
    feed = matrix(1, len(trial))
    copy(course.z, feed[0])
    T, P = _state(course, P, s)
    return lowest_distance(eos, T, P, feed, stop_below, trial) >= -TOLERANCE


@kernel
def _settle(eos: Eos, course: Course, P: float, s: float, side: int, u: Array) -> bool:
    """Newton's method from just inside the boundary."""
    n = len(course.z)
    trial, ln_K, ln_phi, unused = vector(n), vector(n), vector(n), matrix(0, 0)
    _is_stable(eos, course, P, s, -inf, trial)
    T, P = _state(course, P, s)
    feed = fugacity(eos, T, P, course.z, STABLE, ln_K, unused, False)
    new = fugacity(eos, T, P, trial, STABLE, ln_phi, unused, False)
    for i in range(n):
        ln_K[i] -= ln_phi[i]
    set_unknowns(P, feed.volume, new.volume, ln_K, u)
    u[n + PLACE] = log(T / course.T)
    held = n + (LN_P if course.heating else PLACE)
    steps, contact = correct(eos, course, u, held, _NEWTON_STEPS, matrix(n + 2, n + N_EXTRA))
    return (
        steps > 0
        and side * (contact.feed_packing - contact.new_packing) > _LEAST_GAP
        and min(contact.feed_packing, contact.new_packing) < _DENSEST_VAPOUR
    )


@inlined
def _ends(eos: Eos, course: Course, work: Array) -> tuple[float, float]:
    if not course.heating:
        return -_LN_HIGHEST_P, _LN_P_UNDER_DEW - wilson_boundary(eos, course.T, course.z, DEW, work)
    coldest = hottest = 0.0
    for i in range(len(work)):
        coldest += _COLDEST_OVER_TC * course.z[i] * eos.pure[TC, i]
        hottest = max(hottest, _HOTTEST_OVER_TC * eos.pure[TC, i])
    return log(coldest), log(hottest)


@kernel
def scan(eos: Eos, course: Course, P: float, side: int, u: Array) -> bool:
    """The first boundary on the wanted `side`, coming from the feed's own end of the walk."""
    trial = vector(len(course.z))
    low, high = _ends(eos, course, trial)
    step = side * (high - low) / _STEPS
    was_stable = False
    for index in range(_STEPS + 1):
        s = (low if side > 0 else high) + index * step
        stable = _is_stable(eos, course, P, s, -TOLERANCE, trial)
        if index > 0 and stable != was_stable:
            outside, inside = (s, s - step) if stable else (s - step, s)
            for _ in range(_BISECTIONS):
                middle = 0.5 * (outside + inside)
                if _is_stable(eos, course, P, middle, -TOLERANCE, trial):
                    outside = middle
                else:
                    inside = middle
            if _settle(eos, course, P, inside, side, u):
                return True
        was_stable = stable
    return False
