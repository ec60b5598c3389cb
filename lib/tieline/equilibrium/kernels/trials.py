"""Where the tangent-plane test starts its searches."""

from math import exp, log, sqrt

from tieline.compiled.jit import Array, inlined, kernel, matrix, vector
from tieline.compiled.linear import TINY, dot, largest, normalise_logs
from tieline.constants import R
from tieline.eos.helmholtz import fugacity, helmholtz
from tieline.eos.layout import ABSENT, STABLE, TC, Eos
from tieline.equilibrium.kernels.first_guess import wilson_ln_pressure
from tieline.equilibrium.kernels.tangent_plane import CURVATURE, PACKING, VOLUME, Plane, scaled_step

_LN_ABSENT = log(ABSENT)
_BARELY_STABLE = 0.05
_SOFT_STEP = 0.1
# In b/v: the phases that may have a twin in density, the starts of its search, and the least difference.
_THINNEST, _DENSEST, _THIN_START, _DENSE_START, _LEAST_GAP = 0.04, 0.6, 0.05, 0.6, 1e-3
_MOST_STEPS, _SHORT_OF_HALFWAY, _SETTLED_STEP = 30, 0.45, 0.01


@kernel
def _across_critical_density(eos: Eos, T: float, P: float, plane: Plane, count: int, ln_w: Array) -> bool:
    """Near a critical azeotrope the other phase differs in density alone, and has no volume root to start on.

    So descend in the partial densities instead, from the far side of the critical packing.
    """
    n, packing = len(ln_w), plane.shape[0, PACKING]
    w, gradient, root_w, step, hessian = vector(n), vector(n), vector(n), vector(n), matrix(n, n)
    dilute = packing < eos.critical_packing
    for k in range(1, count):
        if (plane.shape[k, PACKING] < eos.critical_packing) != dilute:
            return False
    if not _THINNEST < packing < _DENSEST:
        return False
    ln_density = log((_DENSE_START if dilute else _THIN_START) / (packing * plane.shape[0, VOLUME]))
    for i in range(n):
        ln_w[i], w[i] = plane.ln_x[0, i], plane.x[0, i]
    for _ in range(_MOST_STEPS):
        phase = helmholtz(eos, T, exp(-ln_density), w, gradient, hessian)
        apart = phase.packing - packing if dilute else packing - phase.packing
        if not apart > _LEAST_GAP:
            return False
        offset = ln_density + log(R * T / P)
        for i in range(n):
            gradient[i] += ln_w[i] + offset - plane.height[i]
        scaled_step(w, hessian, gradient, root_w, step)
        size = abs(step[largest(step, n)])
        share = min(1.0, _SHORT_OF_HALFWAY * apart / max(phase.packing, packing) / (size + TINY))
        for i in range(n):
            ln_w[i] += step[i] / root_w[i] * share
        ln_density += normalise_logs(ln_w, w)
        if size < _SETTLED_STEP * apart:
            break
    return True


@kernel
def _along_soft_mode(eos: Eos, T: float, P: float, x: Array, sign: float, ln_w: Array) -> None:
    """A short way from a phase that is barely stable, in the direction in which it would split."""
    n = len(x)
    push, root_x, step, hessian = vector(n), vector(n), vector(n), matrix(n, n)
    fugacity(eos, T, P, x, STABLE, push, hessian, True)
    # Any push is answered mostly along the soft mode, if it does not just add more of the same mixture.
    mean = 0.0
    for i in range(n):
        push[i] = -eos.pure[TC, i]
        mean += x[i] * push[i]
    for i in range(n):
        push[i] -= mean
    scaled_step(x, hessian, push, root_x, step)
    scale = sign * _SOFT_STEP / sqrt(dot(step, step) + TINY)
    for i in range(n):
        ln_w[i] = 2.0 * log(abs(root_x[i] + 0.5 * scale * step[i]) + sqrt(TINY))


@inlined
def n_trials(n_components: int, n_phases: int) -> int:
    return 3 + n_components + 2 * n_phases


@inlined
def start_trial(eos: Eos, T: float, P: float, plane: Plane, count: int, trial: int, ln_w: Array) -> bool:
    """Set the start of a trial, or return False if it is needless.

    In order: an ideal gas, Wilson's liquid, each pure liquid, another density, both sides of each soft phase.
    """
    n, pure = len(ln_w), trial - 2
    if pure > n:
        phase, side = divmod(pure - n - 1, 2)
        if plane.shape[phase, CURVATURE] > _BARELY_STABLE:
            return False
        _along_soft_mode(eos, T, P, plane.x[phase], 1.0 - 2.0 * side, ln_w)
        return True
    if pure == n:
        return _across_critical_density(eos, T, P, plane, count, ln_w)
    for i in range(len(ln_w)):
        if pure < 0:
            ln_w[i] = plane.height[i] - (wilson_ln_pressure(eos, i, T) if trial == 1 else 0.0)
        else:
            ln_w[i] = 0.0 if i == pure else _LN_ABSENT
    return pure < 0 or max(plane.ln_x[0, pure], plane.ln_x[count - 1, pure]) > 0.5 * _LN_ABSENT
