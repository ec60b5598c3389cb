"""The equations of a phase boundary: a feed of given composition beside a first drop or bubble.

The unknowns are u_i = ln(ρ_i,new/ρ_i,feed) for each component, then ln ρ_feed, ln P and the place t on a
course. In densities no volume root is ever chosen, so none can be the wrong one, and an absent component
is no special case. All u_i vanish together only at a critical point.
"""

from math import exp, log
from typing import NamedTuple

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import solve
from tieline.constants import R
from tieline.eos.helmholtz import helmholtz, stiffness
from tieline.eos.layout import Eos

# Places in u after the n ratios.
LN_DENSITY, LN_P, PLACE = range(3)
N_EXTRA = 3

_RELATIVE_WARMING = 1e-6
_RESIDUAL_IS_NOISE, _RESIDUAL_IS_LOST = 1e-14, 1e100
_CONVERGED_STEP, _LONGEST_STEP = 1e-7, 2.0


class Course(NamedTuple):
    """The feed is z + t·`change`; or, if `heating`, it is z at the temperature T·exp(t)."""

    T: float
    z: Array
    change: Array
    heating: bool


class Contact(NamedTuple):
    """How two phases on a boundary compare.

    `expansion` is the volume gained when the new phase forms: positive if lowering the pressure brings it on.
    """

    feed_packing: float
    new_packing: float
    expansion: float
    mechanically_stable: bool


@inlined
def temperature(course: Course, t: float) -> float:
    return course.T * exp(t) if course.heating else course.T


@inlined
def compositions(course: Course, u: Array, z: Array, K: Array, w: Array) -> float:
    """The feed z, the new phase w and K = w/z. Returns ρ_new/ρ_feed."""
    n = len(z)
    ratio = 0.0
    for i in range(n):
        z[i] = course.z[i] if course.heating else course.z[i] + u[n + PLACE] * course.change[i]
        K[i] = exp(u[i])
        ratio += z[i] * K[i]
    for i in range(n):
        K[i] /= ratio
        w[i] = z[i] * K[i]
    return ratio


@kernel
def linearise(eos: Eos, course: Course, u: Array, jacobian: Array, residual: Array) -> Contact:
    """Equal chemical potentials (n rows), and each phase at pressure P (two rows)."""
    n = len(course.z)
    z, K, w = vector(n), vector(n), vector(n)
    mu_feed, mu_new, p_feed, p_new = vector(n), vector(n), vector(n), vector(n)
    F_feed, F_new = matrix(n, n), matrix(n, n)
    T = temperature(course, u[n + PLACE])
    v = exp(-u[n + LN_DENSITY])
    ratio = compositions(course, u, z, K, w)
    feed = helmholtz(eos, T, v, z, mu_feed, F_feed)
    new = helmholtz(eos, T, v / ratio, w, mu_new, F_new)
    stiff_feed, stiff_new = stiffness(z, F_feed, p_feed), stiffness(w, F_new, p_new)
    Z = exp(u[n + LN_P]) * v / (R * T)

    residual[n], residual[n + 1] = feed.Z - Z, new.Z - Z / ratio
    jacobian[n, n + LN_DENSITY], jacobian[n + 1, n + LN_DENSITY] = stiff_feed, stiff_new
    jacobian[n, n + LN_P], jacobian[n + 1, n + LN_P] = -Z, -Z / ratio
    jacobian[n, n + PLACE] = jacobian[n + 1, n + PLACE] = 0.0
    expansion = 1.0 / ratio
    for i in range(n):
        residual[i] = u[i] + mu_new[i] - mu_feed[i]
        along = 0.0
        for j in range(n):
            jacobian[i, j] = F_new[i, j] * w[j]
            along += (F_new[i, j] * K[j] - F_feed[i, j]) * course.change[j]
        jacobian[i, i] += 1.0
        jacobian[i, n + LN_DENSITY] = p_new[i] - p_feed[i]
        jacobian[i, n + LN_P] = 0.0
        jacobian[i, n + PLACE] = along
        jacobian[n, i], jacobian[n + 1, i] = 0.0, p_new[i] * w[i]
        jacobian[n, n + PLACE] += p_feed[i] * course.change[i]
        jacobian[n + 1, n + PLACE] += p_new[i] * K[i] * course.change[i]
        expansion -= w[i] * p_feed[i] / stiff_feed

    if course.heating:  # one difference quotient: it steers the iteration and does not enter the answer
        dt = _RELATIVE_WARMING
        warm_feed = helmholtz(eos, T * (1.0 + dt), v, z, mu_feed, F_feed)
        warm_new = helmholtz(eos, T * (1.0 + dt), v / ratio, w, mu_new, F_new)
        for i in range(n):
            jacobian[i, n + PLACE] = (u[i] + mu_new[i] - mu_feed[i] - residual[i]) / dt
        jacobian[n, n + PLACE] = feed.Z + (warm_feed.Z - feed.Z) / dt
        jacobian[n + 1, n + PLACE] = new.Z + (warm_new.Z - new.Z) / dt
    return Contact(feed.packing, new.packing, expansion, stiff_feed > 0.0 and stiff_new > 0.0)


@kernel
def solve_holding(jacobian: Array, residual: Array, held: int, step: Array) -> None:
    """The solution of J·step = -residual with step[held] = 0."""
    size = len(residual)
    system = matrix(size, size + 1)
    for i in range(size):
        for j in range(size):
            system[i, j] = jacobian[i, j if j != held else size]
        system[i, size] = -residual[i]
    step[size] = 0.0
    solve(system, size, step)
    step[size] = step[held]
    step[held] = 0.0


@kernel
def correct(
    eos: Eos, course: Course, u: Array, held: int, max_steps: int, jacobian: Array
) -> tuple[int, Contact]:
    """Newton's method with u[held] fixed. Returns the number of steps, or zero if it failed."""
    n = len(course.z)
    residual, step = vector(n + 2), vector(n + N_EXTRA)
    contact = Contact(0.0, 0.0, 0.0, False)
    for count in range(1, max_steps + 1):
        contact = linearise(eos, course, u, jacobian, residual)
        error = 0.0
        for value in residual:
            error += abs(value)
        if error < _RESIDUAL_IS_NOISE and count > 1:  # next to a critical point, further steps are only noise
            return count, contact
        if not error < _RESIDUAL_IS_LOST:
            if count == 1:
                break
            for i in range(len(u)):  # denser than its covolume allows
                step[i] *= 0.5
                u[i] -= step[i]
            continue
        solve_holding(jacobian, residual, held, step)
        size = 0.0
        for value in step:
            size = max(size, abs(value))
        # A liquid has little room to grow denser, and loses its stiffness if it expands far.
        room = 0.5 * (1.0 - contact.feed_packing) / contact.feed_packing
        shrink = min(1.0, _LONGEST_STEP / size, room / abs(step[n + LN_DENSITY]))
        for i in range(len(u)):
            step[i] *= shrink
            u[i] += step[i]
        if size < _CONVERGED_STEP:
            return count, contact
    return 0, contact


@inlined
def set_unknowns(P: float, v_feed: float, v_new: float, ln_K: Array, u: Array) -> None:
    n = len(ln_K)
    ln_ratio = log(v_feed / v_new)
    for i in range(n):
        u[i] = ln_K[i] + ln_ratio
    u[n + LN_DENSITY], u[n + LN_P], u[n + PLACE] = -log(v_feed), log(P), 0.0
