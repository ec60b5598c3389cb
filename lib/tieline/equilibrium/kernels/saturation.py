"""Bubble and dew points with no starting guess.

Newton's method from an estimate settles most points. Where it does not, the boundary is followed from a pure
component or from a lower temperature, which either reaches the point or shows why there is none. Unless
the point is surely the first that the feed meets, `first_boundary` has the last word.
"""

from math import exp, inf, log, nan

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import LEAST_FRACTION, copy, largest
from tieline.eos.helmholtz import fugacity
from tieline.eos.layout import ABSENT, STABLE, TC, Eos
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.boundary import LN_P, N_EXTRA, PLACE, Course, correct
from tieline.equilibrium.kernels.continuation import HIGHEST_P, follow
from tieline.equilibrium.kernels.first_boundary import first_boundary
from tieline.equilibrium.kernels.first_guess import (
    BUBBLE,
    DEW,
    guess_bubble,
    guess_from_trial,
    pure_boundary,
    wilson_boundary,
)
from tieline.equilibrium.kernels.point import N_SCALARS, PRESSURE, TEMPERATURE, is_surely_first, judge, record
from tieline.equilibrium.kernels.stability import lowest_distance

# The boundary is known less sharply than a flash's phases.
_UNSTABLE_BELOW = -1e-8
_CLEAR_GAP = 0.03  # in b/v, between the phases of a point that Newton's method found unaided
_NEWTON_STEPS, _MOST_RIVALS = 20, 4
# An easy temperature starts at this share of the mean Tc. It is cooled until it lies under the one that is
# sought, and again until its point is found.
_EASY_OVER_TC, _COOLING_TO_REACH, _COOLING_TO_SOLVE = 0.9, 0.93, 0.9
_MOST_COOLINGS_TO_REACH, _MOST_COOLINGS_TO_SOLVE = 20, 10


@inlined
def _n_present(z: Array) -> int:
    count = 0
    for value in z:
        count += value > ABSENT
    return count


@kernel
def _converge(eos: Eos, course: Course, side: int, u: Array) -> bool:
    """Newton's method at fixed T, accepted only if it ends clearly on the wanted branch."""
    n = len(course.z)
    steps, contact = correct(eos, course, u, n + PLACE, _NEWTON_STEPS, matrix(n + 2, n + N_EXTRA))
    return (
        steps > 0
        and contact.mechanically_stable
        and side * (contact.feed_packing - contact.new_packing) > _CLEAR_GAP
        and side * contact.expansion > 0.0
    )


@kernel
def _solve_directly(eos: Eos, course: Course, side: int, u: Array) -> bool:
    z, w = course.z, vector(len(course.z))
    if _n_present(z) == 1:
        return pure_boundary(eos, course.T, largest(z, len(z)), side, w, u)
    if side == BUBBLE:
        guess_bubble(eos, course.T, z, u)
    else:
        guess_from_trial(eos, course.T, exp(wilson_boundary(eos, course.T, z, side, w)), z, side, w, u)
    return _converge(eos, course, side, u)


@kernel
def _from_pure_components(eos: Eos, T: float, z: Array, side: int, point: Array) -> int:
    """Follow the isotherm from each component that can boil, the least volatile first."""
    n = len(z)
    start, change, u = vector(n), vector(n), vector(n + N_EXTRA)
    course = Course(T, z, change, False)  # from t = -1 to 0, where even a trace of the start is exact
    outcome, nearest, tried = status.SUPERCRITICAL, inf, vector(n)
    for i in range(n):
        tried[i] = eos.pure[TC, i] if z[i] > ABSENT else 0.0
    for _ in range(n):
        component = largest(tried, n)
        if tried[component] == 0.0 or not pure_boundary(eos, T, component, side, start, u):
            break
        tried[component] = 0.0
        for i in range(n):
            change[i] = z[i] - start[i]
        u[n + PLACE] = -1.0
        result = follow(eos, course, u, n + PLACE, 0.0, True)
        shortfall = -u[n + PLACE] * (1.0 - z[component])
        if result == status.OK or shortfall < nearest:
            outcome, nearest = result, shortfall
            record(course, u, point)
        if result == status.OK:
            break
    return outcome


@kernel
def _along_isopleth(eos: Eos, T: float, P: float, z: Array, side: int, point: Array) -> int:
    """Solve at an easy temperature, then follow the boundary to T or to P, whichever is not NaN."""
    n = len(z)
    u, start, w = vector(n + N_EXTRA), vector(n + N_EXTRA), vector(n)
    easy_T = 0.0
    for i in range(n):
        easy_T += _EASY_OVER_TC * z[i] * eos.pure[TC, i]
    for _ in range(_MOST_COOLINGS_TO_REACH):
        if not (easy_T > T or wilson_boundary(eos, easy_T, z, side, w) > log(P) + 1.0):
            break
        easy_T *= _COOLING_TO_REACH
    for _ in range(_MOST_COOLINGS_TO_SOLVE):
        course = Course(easy_T, z, z, True)
        if _solve_directly(eos, course, side, start):
            break
        easy_T *= _COOLING_TO_SOLVE
    else:
        return status.NOT_CONVERGED
    goal, target = (n + LN_P, log(P)) if P > 0.0 else (n + PLACE, log(T / course.T))
    outcome = status.NOT_CONVERGED
    for attempt in range(2 if P > 0.0 else 1):  # P may first have to pass a minimum or a maximum
        copy(start, u)
        result = follow(eos, course, u, goal, target, attempt == 0)
        if attempt == 0 or result == status.OK:
            outcome = result
            record(course, u, point)
        if result == status.OK:
            break
    return outcome


@kernel
def _at_temperature(eos: Eos, T: float, z: Array, side: int, point: Array) -> int:
    u, other = vector(len(z) + N_EXTRA), vector(len(point))
    course = Course(T, z, z, False)
    if _solve_directly(eos, course, side, u):
        record(course, u, point)
        return status.OK
    if _n_present(z) == 1:
        return status.SUPERCRITICAL
    outcome = _from_pure_components(eos, T, z, side, point)
    # A binary's isotherm has been followed in full, unless it touches neither pure component.
    exhausted = _n_present(z) == 2 and outcome in (status.BEYOND_CRITICAL_POINT, status.OUT_OF_REACH)
    if outcome != status.OK and not exhausted and _along_isopleth(eos, T, nan, z, side, other) == status.OK:
        copy(other, point)
        return status.OK
    return outcome


@kernel
def _make_stable(eos: Eos, P_wanted: float, z: Array, side: int, point: Array) -> int:
    """Test the point; if another phase of the right kind appears first, move to that one's boundary."""
    n = len(z)
    known, trial, u, ln_phi, unused = matrix(2, n), vector(n), vector(n + N_EXTRA), vector(n), matrix(0, 0)
    for _ in range(_MOST_RIVALS):
        T, P = point[TEMPERATURE], point[PRESSURE]
        for i in range(n):
            known[0, i], known[1, i] = z[i], max(point[N_SCALARS + n + i], LEAST_FRACTION)
        if lowest_distance(eos, T, P, known, -inf, trial, 0.0) > _UNSTABLE_BELOW:
            return status.OK
        if side == BUBBLE:
            found = fugacity(eos, T, P, trial, STABLE, ln_phi, unused, False)
            if found.packing > fugacity(eos, T, P, known[1], STABLE, ln_phi, unused, False).packing:
                break
        course = Course(T, z, z, P_wanted > 0.0)
        guess_from_trial(eos, T, P, z, side, trial, u)
        if not _converge(eos, course, side, u):
            break
        if course.heating and follow(eos, course, u, n + LN_P, log(P_wanted), True) != status.OK:
            break
        record(course, u, point)
    return status.UNSTABLE


@kernel
def saturation(eos: Eos, T: float, P: float, z: Array, side: int, check: bool, point: Array) -> int:
    """The bubble or dew point at T, or at P if T is NaN. On failure `point` is where the boundary ended."""
    candidate, first = vector(len(point)), vector(len(point))
    for i in range(len(point)):
        point[i] = candidate[i] = nan
    heating = not T > 0.0
    outcome = (
        _along_isopleth(eos, T, P, z, side, point) if heating else _at_temperature(eos, T, z, side, point)
    )
    if _n_present(z) == 1:
        return outcome
    if outcome == status.OK and point[PRESSURE] > HIGHEST_P:
        outcome = status.OUT_OF_REACH
    if outcome == status.OK and check:
        outcome = _make_stable(eos, P, z, side, point)
    # A fit follows a liquid's boundary wherever it leads.
    if outcome == status.OK and (check or side == DEW):
        outcome = judge(eos, side, point)
    if outcome == status.OK:
        if not check or is_surely_first(eos, side, heating, z, point):
            return outcome
        copy(point, candidate)
    elif not (check or heating or outcome == status.TWO_DENSE_FLUIDS):
        return outcome

    course = Course(1.0, z, z, True) if heating else Course(T, z, z, False)
    found = first_boundary(eos, course, P, side, candidate, first)
    is_explained = outcome in (status.BEYOND_CRITICAL_POINT, status.OUT_OF_REACH, status.SUPERCRITICAL)
    if found in (status.OK, status.NOT_CONVERGED) or (first[TEMPERATURE] > 0.0 and not is_explained):
        copy(first, point)
        return found
    return status.OUT_OF_REACH if outcome == status.NOT_CONVERGED else outcome
