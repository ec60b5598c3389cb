"""A tangent plane to the Gibbs energy, and the minima of the distance from it that are known so far."""

from math import log, sqrt
from typing import NamedTuple

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import LEAST_FRACTION, TINY, descend
from tieline.eos.helmholtz import fugacity
from tieline.eos.layout import STABLE, Eos

# Columns of Plane.shape. The curvature is the least in composition or density: 1 if ideal, 0 at the spinodal.
LEVEL, PACKING, VOLUME, CURVATURE = range(4)
N_COLUMNS = 4
MORE_MINIMA = 2  # that a plane has room for, beside its own phases
_SOFT = 0.3
_LONGEST_MOVE = 0.5
_SHORTEST_MOVE, _SHORT_OF_HALFWAY = 1e-4, 0.45
_DENSITY_WEIGHT, _SAME_PLACE = 10.0, 1e-12  # in the squared separation from a minimum
_PARABOLA_TOLERANCE, _BOWL_RADIUS = 0.2, 0.25  # of the slope, and of the curvature


class Plane(NamedTuple):
    """`height` is d_i = ln x_i + ln φ_i. The other fields have a row for each known minimum.

    Each solver builds its own: the arrays live on the stack, so no helper could return them.
    """

    height: Array
    x: Array
    ln_x: Array
    shape: Array


@inlined
def scaled_step(w: Array, hessian: Array, gradient: Array, root_w: Array, step: Array) -> float:
    """Newton's step in 2√w, where an ideal mixture's Hessian is the identity. Returns the curvature."""
    for i in range(len(w)):
        root_w[i] = sqrt(max(w[i], LEAST_FRACTION))
        gradient[i] *= root_w[i]
        for j in range(i + 1):
            hessian[i, j] *= root_w[i] * root_w[j]
        hessian[i, i] += 1.0
    return descend(hessian, gradient, len(w), step)


@kernel
def add_minimum(eos: Eos, T: float, P: float, x: Array, plane: Plane, row: int) -> None:
    """Enter the composition `x`. The first row sets the plane itself."""
    n = len(x)
    ln_f, hessian = vector(n), matrix(n, n)
    evaluate(eos, T, P, x, plane, row, ln_f, hessian, True)
    complete(plane, row, ln_f, hessian)


@inlined
def evaluate(
    eos: Eos, T: float, P: float, x: Array, plane: Plane, row: int, ln_f: Array, slopes: Array, second: bool
) -> None:
    """The first half of `add_minimum`, which gives ln x + ln φ and, if `second`, the slopes of ln φ."""
    for i in range(len(x)):
        plane.x[row, i], plane.ln_x[row, i] = x[i], log(max(x[i], LEAST_FRACTION))
    phase = fugacity(eos, T, P, x, STABLE, ln_f, slopes, second)
    plane.shape[row, PACKING], plane.shape[row, VOLUME] = phase.packing, phase.volume
    plane.shape[row, CURVATURE] = phase.stiffness
    for i in range(len(x)):
        ln_f[i] += plane.ln_x[row, i]


@kernel
def complete(plane: Plane, row: int, ln_f: Array, slopes: Array) -> None:
    """The second half, which spends `ln_f` and `slopes`."""
    n, x, level = len(ln_f), plane.x[row], 0.0
    root_x, step = vector(n), vector(n)
    for i in range(n):
        if row == 0:
            plane.height[i] = ln_f[i]
        level += x[i] * (ln_f[i] - plane.height[i])
    plane.shape[row, LEVEL] = level
    plane.shape[row, CURVATURE] = min(scaled_step(x, slopes, ln_f, root_x, step), plane.shape[row, CURVATURE])


@inlined
def joins_minimum(
    plane: Plane, count: int, w: Array, ln_w: Array, packing: float, gradient: Array, distance: float
) -> bool:
    """Whether the trial is in the parabolic bowl around a known minimum.

    In such a bowl the slope towards the bottom is twice the rise. The flatter the bowl, as near a critical
    point, the closer the trial must be. Density counts too: at an azeotrope nothing else differs.
    """
    for k in range(count):
        separation, slope = _DENSITY_WEIGHT * (packing - plane.shape[k, PACKING]) ** 2, 0.0
        for i in range(len(w)):
            separation += (w[i] - plane.x[k, i]) * (ln_w[i] - plane.ln_x[k, i])
            slope += (w[i] - plane.x[k, i]) * gradient[i]
        curvature = min(slope / (separation + TINY), plane.shape[k, CURVATURE])
        parabolic = abs(slope - 2.0 * (distance - plane.shape[k, LEVEL])) < _PARABOLA_TOLERANCE * slope
        if separation < _SAME_PLACE or (parabolic and sqrt(separation) < _BOWL_RADIUS * curvature):
            return plane.shape[k, CURVATURE] > 0.0
    return False


@inlined
def limit_move(plane: Plane, count: int, previous: Array, w: Array, ln_w: Array) -> None:
    """Shorten a step that could jump a shallow minimum.

    A soft minimum may have a twin close by, with the ridge halfway: so go under half the way to it.
    """
    moved, allowed = 0.0, _LONGEST_MOVE
    for i in range(len(w)):
        moved += abs(w[i] - previous[i])
    for k in range(count):
        if 0.0 < plane.shape[k, CURVATURE] < _SOFT:
            apart = 0.0
            for i in range(len(w)):
                apart += abs(plane.x[k, i] - previous[i])
            allowed = min(allowed, max(_SHORT_OF_HALFWAY * apart, _SHORTEST_MOVE))
    if moved > allowed:
        for i in range(len(w)):
            w[i] = previous[i] + (w[i] - previous[i]) * allowed / moved
            ln_w[i] = log(w[i] + TINY)
