"""The boundary that a feed meets first, as it is compressed, let down, cooled or heated.

Continuation finds a boundary quickly, but not always the first, and none that a second liquid cuts off. So
its answer is only a candidate, and a walk from the feed's own end either reaches it or finds another.
"""

from math import copysign, inf, log, nan

from tieline.compiled.jit import Array, inlined, kernel, vector
from tieline.compiled.linear import copy
from tieline.eos.layout import TC, Eos
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.boundary import N_EXTRA, Course
from tieline.equilibrium.kernels.continuation import HIGHEST_P
from tieline.equilibrium.kernels.first_guess import DEW, wilson_boundary
from tieline.equilibrium.kernels.point import PRESSURE, TEMPERATURE, judge, record
from tieline.equilibrium.kernels.walk import margin, next_boundary, settle

_LN_P_UNDER_DEW, _MOST_LOWERINGS = 3.0, 30
_COLDEST_OVER_TC, _HOTTEST_OVER_TC = 0.25, 1.3
# A liquid is first heated from the lower of these. Colder, many would be frozen, which the model cannot know.
_THAWED_OVER_TC, _THAWED = 0.7, 250.0
_SHORT_OF_CANDIDATE, _SAME_PLACE, _MOST_BOUNDARIES = 1e-6, 1e-3, 12


@inlined
def _place(course: Course, point: Array) -> float:
    return log(point[TEMPERATURE if course.heating else PRESSURE])


@kernel
def _ends(eos: Eos, course: Course, P: float) -> tuple[float, float, float]:
    """Where the feed is a vapour, where it is a liquid, and where it is the coldest liquid."""
    work = vector(len(course.z))
    if course.heating:
        mean = hottest = 0.0
        for i in range(len(work)):
            mean += course.z[i] * eos.pure[TC, i]
            hottest = max(hottest, _HOTTEST_OVER_TC * eos.pure[TC, i])
        return log(hottest), log(min(_THAWED_OVER_TC * mean, _THAWED)), log(_COLDEST_OVER_TC * mean)
    thin = min(wilson_boundary(eos, course.T, course.z, DEW, work), log(1e6))
    for _ in range(_MOST_LOWERINGS):
        thin -= _LN_P_UNDER_DEW
        if margin(eos, course, P, thin, work) > 0.0:
            break
    return thin, log(HIGHEST_P), log(HIGHEST_P)


@kernel
def _walk(
    eos: Eos, course: Course, P: float, side: int, start: float, end: float,
    candidate: Array, point: Array, leaving: Array,
) -> int:  # fmt: skip
    """The first `point` where the feed splits in the way of its `side`. A vapour has only one chance.

    `leaving` gets the first point of that kind where the feed becomes one phase again, unless it holds one.
    """
    u, work = vector(len(course.z) + N_EXTRA), vector(len(course.z))
    goal = _place(course, candidate) - copysign(_SHORT_OF_CANDIDATE, end - start)
    for _ in range(_MOST_BOUNDARIES):
        is_ahead = (goal - start) * (end - goal) > 0.0
        near, far = next_boundary(eos, course, P, start, goal if is_ahead else end)
        if not abs(near) < inf:
            if not is_ahead:
                break
            if margin(eos, course, P, goal, work) > 0.0:
                copy(candidate, point)
                return status.OK
            start = goal
            continue
        is_entering = margin(eos, course, P, near, work) > 0.0
        outside, inside = (near, far) if is_entering else (far, near)
        is_solved = settle(eos, course, P, outside, inside, u)
        record(course, u, point)
        # Continuation copes better beside a critical point.
        if not is_solved and abs(goal - near) < _SAME_PLACE:
            copy(candidate, point)
            is_solved = True
        outcome = judge(eos, side, point)
        if outcome == status.OK and not is_solved:
            outcome = status.NOT_CONVERGED
        if is_entering and (outcome == status.OK or (side == DEW and outcome != status.NO_FLUID)):
            return outcome
        if not is_entering and outcome == status.OK and not leaving[TEMPERATURE] > 0.0:
            copy(point, leaving)
        start = far
    point[TEMPERATURE] = nan
    return status.OUT_OF_REACH


@kernel
def first_boundary(eos: Eos, course: Course, P: float, side: int, candidate: Array, point: Array) -> int:
    """The first bubble or dew `point`. `candidate` is a stable one, or NaN.

    If there is none, `point` is the boundary that the feed met instead, or has a NaN temperature.
    """
    leaving = vector(len(point))
    leaving[TEMPERATURE] = nan
    vapour, liquid, coldest = _ends(eos, course, P)
    start, end = (vapour, coldest) if side == DEW else (liquid, vapour)
    outcome = _walk(eos, course, P, side, start, end, candidate, point, leaving)
    if side != DEW and outcome != status.OK and coldest != liquid:
        outcome = _walk(eos, course, P, side, coldest, liquid, candidate, point, leaving)
    if outcome == status.OUT_OF_REACH:
        # A liquid that holds hydrogen, say, may boil only as it cools.
        copy(leaving if leaving[TEMPERATURE] > 0.0 and side != DEW else candidate, point)
        return status.OK if point[TEMPERATURE] > 0.0 else outcome
    return outcome


@kernel
def upper_dew_point(eos: Eos, z: Array, point: Array) -> int:
    """From the lower dew `point` to the one where a rising pressure has dissolved the last drop."""
    u, work = vector(len(z) + N_EXTRA), vector(len(z))
    course, start, step = Course(point[TEMPERATURE], z, z, False), log(point[PRESSURE]), _SHORT_OF_CANDIDATE
    # The nearest place that the stability test can tell from the boundary.
    while not margin(eos, course, nan, start + step, work) < 0.0:
        step *= 4.0
        if step > _SAME_PLACE:  # narrower than that, as in a pure fluid
            return status.BEYOND_CRITICAL_POINT
    near, far = next_boundary(eos, course, nan, start + step, log(HIGHEST_P))
    if not abs(near) < inf:
        return status.OUT_OF_REACH
    is_solved = settle(eos, course, nan, far, near, u)
    record(course, u, point)
    outcome = judge(eos, DEW, point)
    return status.NOT_CONVERGED if outcome == status.OK and not is_solved else outcome
