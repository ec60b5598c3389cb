"""Walk along an isobar or isotherm with the stability test, to the next phase boundary.

A place on the walk is s = ln T on a `heating` course, else s = ln P. Steps shorten where the density changes
fast, which finds the thin two-phase region of a nearly pure fluid. Where the nearest other phase comes close
to the tangent plane and recedes, the closest approach is sought, which finds shallow regions.
"""

from math import copysign, exp, inf, log, nan

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import copy, largest
from tieline.eos.helmholtz import fugacity
from tieline.eos.layout import STABLE, Eos
from tieline.equilibrium.kernels.boundary import LN_P, N_EXTRA, PLACE, Course, correct, set_unknowns
from tieline.equilibrium.kernels.stability import TOLERANCE, lowest_distance

_LN_T_STEP, _LN_P_STEP, _IDEAL_GAS_STEP, _SHORTEST_STEP = 0.02, 0.2, 1.5, 1e-12
_IDEAL_GAS, _PACKING_STEP = 1e-3, 0.015  # in b/v
_MOST_STEPS = 2000  # ten times what a fluid needs; parameters that make no fluid can need any number
_FAR = 2.0  # a distance from the tangent plane, over RT, beyond which a phase is of no interest
_BISECTIONS, _GOLDEN_SECTIONS, _GOLDEN, _NEWTON_STEPS = 18, 22, 0.381966, 25
_LEAST_GAP, _MOST_DRIFT = 1e-3, 0.01  # of Newton's answer: in ln ρ_i between the phases, and in s


@inlined
def _state(course: Course, P: float, s: float) -> tuple[float, float]:
    return (exp(s), P) if course.heating else (course.T, exp(s))


@kernel
def _packing(eos: Eos, course: Course, P: float, s: float) -> float:
    T, P = _state(course, P, s)
    return fugacity(eos, T, P, course.z, STABLE, vector(len(course.z)), matrix(0, 0), False).packing


@kernel
def margin(eos: Eos, course: Course, P: float, s: float, trial: Array) -> float:
    """How far the nearest other phase is from forming: positive if the feed is stable."""
    feed = matrix(1, len(trial))
    copy(course.z, feed[0])
    T, P = _state(course, P, s)
    return lowest_distance(eos, T, P, feed, -inf, trial, _FAR) + TOLERANCE


@kernel
def _closest_approach(
    eos: Eos, course: Course, P: float, sign: float, first: float, best: float, last: float, lowest: float
) -> float:
    """A place between `first` and `last` where sign·margin, `lowest` at `best`, is negative; or NaN."""
    trial = vector(len(course.z))
    for _ in range(_GOLDEN_SECTIONS):
        if abs(last - best) < abs(first - best):
            first, last = last, first
        s = best + _GOLDEN * (last - best)
        value = sign * margin(eos, course, P, s, trial)
        if value < 0.0:
            return s
        if value < lowest:
            first, best, lowest = best, s, value
        else:
            last = s
    return nan


@kernel
def _bisect(eos: Eos, course: Course, P: float, sign: float, near: float, far: float) -> tuple[float, float]:
    trial = vector(len(course.z))
    for _ in range(_BISECTIONS):
        middle = 0.5 * (near + far)
        near, far = (middle, far) if sign * margin(eos, course, P, middle, trial) > 0.0 else (near, middle)
    return near, far


@kernel
def next_boundary(eos: Eos, course: Course, P: float, start: float, end: float) -> tuple[float, float]:
    """The places just before and just after the first change of stability; NaN if there is none."""
    trial = vector(len(course.z))
    here, packing, height = start, _packing(eos, course, P, start), margin(eos, course, P, start, trial)
    sign, behind, height_behind, step = copysign(1.0, height), start, nan, inf
    height = abs(height)
    for _ in range(_MOST_STEPS):
        if here == end or not packing > 0.0:
            break
        longest = _LN_T_STEP if course.heating else _LN_P_STEP if packing > _IDEAL_GAS else _IDEAL_GAS_STEP
        step = min(2.0 * step, longest)
        while True:
            there = end if abs(end - here) <= step else here + copysign(step, end - here)
            packing_there = _packing(eos, course, P, there)
            is_jump = abs(packing_there - packing) > _PACKING_STEP
            if not is_jump or step < _SHORTEST_STEP:
                break
            step *= 0.5
        if is_jump and sign > 0.0:  # it boils as a pure fluid does
            return here, there
        height_there = sign * margin(eos, course, P, there, trial)
        if height_there < 0.0:
            return _bisect(eos, course, P, sign, here, there)
        if height_behind > height < height_there and 1.5 * height < max(height_behind, height_there):
            across = _closest_approach(eos, course, P, sign, behind, here, there, height)
            if abs(across) < inf:
                return _bisect(eos, course, P, sign, behind, across)
        behind, height_behind = here, height
        here, packing, height = there, packing_there, height_there
    return nan, nan


@kernel
def settle(eos: Eos, course: Course, P: float, outside: float, inside: float, u: Array) -> bool:
    """Solve for the boundary between two close places. If Newton's method fails, `u` is its estimate."""
    n = len(course.z)
    trial, ln_K, ln_phi, unused, estimate = vector(n), vector(n), vector(n), matrix(0, 0), vector(len(u))
    margin(eos, course, P, inside, trial)
    if abs(_packing(eos, course, P, inside) - _packing(eos, course, P, outside)) > _PACKING_STEP:
        copy(course.z, trial)  # the new phase is the feed's other root
    T, pressure = _state(course, P, inside)
    new = fugacity(eos, T, pressure, trial, STABLE, ln_phi, unused, False)
    T, pressure = _state(course, P, outside)
    feed = fugacity(eos, T, pressure, course.z, STABLE, ln_K, unused, False)
    for i in range(n):
        ln_K[i] -= ln_phi[i]
    set_unknowns(pressure, feed.volume, new.volume, ln_K, u)
    u[n + PLACE] = log(T / course.T)
    copy(u, estimate)
    held, free = (n + LN_P, n + PLACE) if course.heating else (n + PLACE, n + LN_P)
    steps = correct(eos, course, u, held, _NEWTON_STEPS, matrix(n + 2, n + N_EXTRA))[0]
    if steps > 0 and abs(u[largest(u, n)]) > _LEAST_GAP and abs(u[free] - estimate[free]) < _MOST_DRIFT:
        return True
    copy(estimate, u)
    return False
