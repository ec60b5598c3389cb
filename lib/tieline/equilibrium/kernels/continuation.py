"""Follow a phase boundary from a known point until one unknown reaches its target.

Michelsen, Fluid Phase Equilib. 4 (1980) 1: hold the unknown that changes fastest, and step over the critical
point. A cubic through each step's ends locates the target, even where Newton's method is singular.
"""

from math import exp, inf

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import copy, largest
from tieline.eos.layout import Eos
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.boundary import LN_P, N_EXTRA, PLACE, Course, correct, solve_holding

HIGHEST_P, _LOWEST_P = 1e9, 1e-60
# In the largest |u_i|: where the critical point is stepped over, and below which the cubic is the answer.
_CRITICAL_GAP, _SINGULAR = 0.02, 2e-3
_NEAR_CRITICAL, _LEAST_GAP_LEFT = 0.3, 0.25  # of the gap: a step that slows down, and what it must leave
_FIRST_STEP, _SHORTEST_STEP, _LONGEST_STEP, _LONGEST_TURN, _MOST_STEPS = 0.3, 1e-7, 3.0, 0.05, 500
# A step's error over its length: below the first the next step doubles, above the second this one is cut.
_EASY_STEP, _FAILED_STEP, _CUT = 0.12, 0.4, 0.4
_MOST_DRIFT = 0.2  # of a step, between the cubic and Newton's answer
_NEWTON_AT_START, _NEWTON_PER_STEP, _NEWTON_AT_TARGET = 4, 7, 8
_WIDEST_LN_T = 2.0
_BISECTIONS, _SLOPE_STEP = 45, 1e-5
_HERE, _THERE, _SLOPE_HERE, _SLOPE_THERE = range(4)  # rows of `ends`: u and du/ds at both ends of a step


@kernel
def _tangent(jacobian: Array, held: int, tangent: Array) -> None:
    """du/du[held]."""
    column = vector(len(jacobian))
    for i in range(len(column)):
        column[i] = jacobian[i, held]
    solve_holding(jacobian, column, held, tangent)
    tangent[held] = 1.0


@inlined
def _cubic(ends: Array, i: int, s: float) -> float:
    """Hermite's cubic for u[i]."""
    rise = ends[_THERE, i] - ends[_HERE, i]
    bulge = (1.0 - s) * (ends[_SLOPE_HERE, i] - rise) - s * (ends[_SLOPE_THERE, i] - rise)
    return ends[_HERE, i] + s * (rise + (1.0 - s) * bulge)


@kernel
def _interpolate(ends: Array, s: float, u: Array) -> None:
    for i in range(len(u)):
        u[i] = _cubic(ends, i, s)


@kernel
def _furthest(ends: Array, i: int, sign: float, end: float) -> float:
    """Where on (0, end] the cubic of sign·u[i] is highest."""
    low, high = 0.0, end
    if sign * ends[_SLOPE_HERE, i] <= 0.0 or sign * ends[_SLOPE_THERE, i] >= 0.0:
        return end
    for _ in range(_BISECTIONS):
        s = 0.5 * (low + high)
        rising = sign * (_cubic(ends, i, s + _SLOPE_STEP) - _cubic(ends, i, s - _SLOPE_STEP)) > 0.0
        low, high = (s, high) if rising else (low, s)
    return high


@kernel
def _crossing(ends: Array, i: int, sign: float, target: float, end: float) -> float:
    low, high = 0.0, end
    for _ in range(_BISECTIONS):
        s = 0.5 * (low + high)
        low, high = (s, high) if sign * (_cubic(ends, i, s) - target) < 0.0 else (low, s)
    return high


@inlined
def _plan_step(u: Array, tangent: Array, length: float) -> tuple[int, float, bool]:
    """The unknown to hold, its change, and whether that crosses the critical point."""
    held, widest = largest(tangent, len(u)), largest(u, len(u) - N_EXTRA)
    gap = abs(u[widest])
    closing = -tangent[widest] / abs(tangent[held]) * u[widest] / gap
    if closing * length < _NEAR_CRITICAL * gap:
        return held, length if tangent[held] > 0.0 else -length, False
    at_the_brink = gap < 1.01 * _CRITICAL_GAP  # but for rounding
    if at_the_brink and closing * length > 2.0 * gap:
        return widest, -2.0 * u[widest], True
    remaining = max(_LEAST_GAP_LEFT * gap, gap - closing * length, 0.0 if at_the_brink else _CRITICAL_GAP)
    return widest, (remaining / gap - 1.0) * u[widest], False


@kernel
def follow(eos: Eos, course: Course, u: Array, goal: int, target: float, towards: bool) -> int:
    """Move `u` along the boundary until u[goal] = target, setting out `towards` the target or away.

    On failure `u` is the point that came nearest.
    """
    n, size = len(course.z), len(u)
    jacobian, ends = matrix(n + 2, size), matrix(4, size)
    here, there, tangent, ahead, guess = ends[_HERE], ends[_THERE], vector(size), vector(size), vector(size)
    copy(u, here)
    sign = 1.0 if target >= u[goal] else -1.0
    if correct(eos, course, here, n + PLACE, _NEWTON_AT_START, jacobian)[0] == 0:
        return status.NOT_CONVERGED
    _tangent(jacobian, n + PLACE, tangent)
    if (sign * tangent[goal] > 0.0) != towards:
        for i in range(size):
            tangent[i] = -tangent[i]

    length = _FIRST_STEP
    for _ in range(_MOST_STEPS):
        if length < _SHORTEST_STEP:
            break
        held, change, critical = _plan_step(here, tangent, length)
        for i in range(size):
            ends[_SLOPE_HERE, i] = tangent[i] / tangent[held] * change
            there[i] = guess[i] = here[i] + ends[_SLOPE_HERE, i]
        steps = correct(eos, course, there, held, _NEWTON_PER_STEP, jacobian)[0]
        _tangent(jacobian, held, ahead)
        reach = abs(ends[_SLOPE_HERE, largest(ends[_SLOPE_HERE], size)])
        error = 0.0 if steps > 0 else inf
        for i in range(size):
            ends[_SLOPE_THERE, i] = ahead[i] * change
            error = max(
                error, abs(there[i] - guess[i]), 0.5 * abs(ends[_SLOPE_THERE, i] - ends[_SLOPE_HERE, i])
            )
        turns_back = sign * ends[_SLOPE_HERE, goal] > 0.0 > sign * ends[_SLOPE_THERE, goal]
        if not error < _FAILED_STEP * reach or (turns_back and reach > _LONGEST_TURN and not critical):
            length = _CUT * min(length, reach)
            continue

        s = _furthest(ends, goal, sign, 0.5 if critical else 1.0)
        if sign * (_cubic(ends, goal, s) - target) >= 0.0:
            _interpolate(ends, _crossing(ends, goal, sign, target, s), guess)
            guess[goal] = target
            copy(guess, there)
            singular = abs(guess[largest(guess, n)]) < _SINGULAR
            if singular or (
                correct(eos, course, there, goal, _NEWTON_AT_TARGET, jacobian)[0] > 0
                and _close(there, guess, reach)
            ):
                copy(there, u)
                return status.OK
            length = _CUT * min(length, reach)
            continue
        if sign * (_cubic(ends, goal, s) - u[goal]) > 0.0:
            _interpolate(ends, s, u)
        if critical:
            return status.BEYOND_CRITICAL_POINT
        t = there[n + PLACE]
        has_left = abs(t) > _WIDEST_LN_T if course.heating else t < -1.0
        if has_left or not _LOWEST_P < exp(there[n + LN_P]) < HIGHEST_P:
            return status.OUT_OF_REACH
        copy(there, here)
        copy(ends[_SLOPE_THERE], tangent)
        length = min(max(length, reach) * (2.0 if error < _EASY_STEP * reach else 1.0), _LONGEST_STEP)
    return status.NOT_CONVERGED


@inlined
def _close(u: Array, guess: Array, reach: float) -> bool:
    """Whether Newton's method stayed on the stretch where it started."""
    n = len(u) - N_EXTRA
    allowed = min(_MOST_DRIFT * reach, 0.5 * abs(guess[largest(guess, n)]))
    for i in range(len(u)):  # noqa: SIM110
        if abs(u[i] - guess[i]) > allowed:
            return False
    return True
