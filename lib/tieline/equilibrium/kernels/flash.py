"""The flash at fixed T and P: add a phase while the tangent-plane test finds one, and minimise G each time.

Michelsen, Fluid Phase Equilib. 9 (1982) 21. The last step is always a test of the answer itself.
"""

from math import inf, isnan, sqrt

from tieline.compiled.jit import Array, inlined, kernel, matrix, stack_of_matrices, usually, vector
from tieline.compiled.linear import LEAST_FRACTION, TINY, copy, descend
from tieline.eos.layout import Eos
from tieline.eos.pole import fluid_covolume
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.rachford_rice import distribute
from tieline.equilibrium.kernels.stability import TOLERANCE, search
from tieline.equilibrium.kernels.tangent_plane import Plane, add_minimum, complete, evaluate

MAX_PHASES = 3
# Four phases may be a stage on the way to three, so they too are tested, which takes a fifth slot.
N_SLOTS = MAX_PHASES + 2
_SUBSTITUTIONS = 2
_MOST_ITERATIONS, _MOST_ATTEMPTS, _HASTY_ATTEMPTS = 300, 16, 5
_CLEARLY_UNSTABLE = -1e-6
_SAME_PHASE, _VANISHED_SHARE, _NEGLIGIBLE_FRACTION = 1e-7, 1e-13, 1e-200
_EQUAL_LN_F, _FAR_LN_F, _ENERGY_NOISE = 1e-11, 1.0, 1e-13
_KEPT_OF_BAD_STEP, _MOST_LOSS = 0.3, 0.9
_CYCLE = 8  # far from the answer, substitution takes the first half of so many iterations
_CAUTIOUS_NEWTON, _CAUTIOUS_WITH_LOSS = 40, 15  # iterations for which a cautious attempt keeps to Newton


@inlined
def _richest_phase(fractions: Array, x: Array, count: int, i: int) -> int:
    richest = 0
    for k in range(1, count):
        if fractions[k] * x[k, i] > fractions[richest] * x[richest, i]:
            richest = k
    return richest


@inlined
def _amounts_step(count: int, fractions: Array, x: Array, ln_f: Array, slopes: Array, change: Array) -> float:
    """Newton's change of the amounts. Returns the largest relative loss of any amount.

    Each component's amount in its richest phase is the dependent one, so a trace is never a difference.
    """
    n = x.shape[1]
    size = (count - 1) * n
    hessian, gradient, scale, step = matrix(size, size), vector(size), vector(size), vector(size)
    donors = vector(n)
    for i in range(n):
        donors[i] = _richest_phase(fractions, x, count, i)
        for k in range(count):
            change[k, i] = 0.0
    for slot in range(count - 1):
        for i in range(n):
            row, donor = slot * n + i, int(donors[i])
            taker = slot + (slot >= donor)
            ideal = 1.0 / (fractions[taker] * x[taker, i]) + 1.0 / (fractions[donor] * x[donor, i])
            scale[row] = 1.0 / sqrt(ideal)
            gradient[row] = (ln_f[taker, i] - ln_f[donor, i]) * scale[row]
            for other_slot in range(slot + 1):
                for j in range(n if other_slot < slot else i + 1):
                    other_donor = int(donors[j])
                    other_taker = other_slot + (other_slot >= other_donor)
                    value = 0.0
                    for k, sign in ((taker, 1.0), (donor, -1.0)):
                        if k == other_taker or k == other_donor:  # noqa: SIM109
                            curvature = slopes[k, i, j] - 1.0 + (1.0 / x[k, i] if i == j else 0.0)
                            value += (sign if k == other_taker else -sign) * curvature / fractions[k]
                    hessian[row, other_slot * n + j] = value * scale[row] * scale[other_slot * n + j]
    descend(hessian, gradient, size, step)
    loss = 0.0
    for i in range(n):
        donor = int(donors[i])
        for slot in range(count - 1):
            moved = step[slot * n + i] * scale[slot * n + i]
            change[slot + (slot >= donor), i] = moved
            change[donor, i] -= moved
        for k in range(count):
            loss = max(loss, -change[k, i] / (fractions[k] * x[k, i]))
    return loss


_newton_step = usually(2, _amounts_step)


@kernel
def _blend(
    fractions: Array, x: Array, count: int, weight: float, amounts: Array, other_weight: float
) -> None:
    """Replace the phases' amounts by a weighted sum of their own and `amounts`."""
    for k in range(count):
        total = 0.0
        for i in range(x.shape[1]):
            total += weight * fractions[k] * x[k, i] + other_weight * amounts[k, i]
        if total > 0.0:
            for i in range(x.shape[1]):
                x[k, i] = max(
                    (weight * fractions[k] * x[k, i] + other_weight * amounts[k, i]) / total, LEAST_FRACTION
                )
        fractions[k] = total


@kernel
def _prune(z: Array, fractions: Array, x: Array, count: int) -> int:
    """Drop the phases that have vanished, and merge those that have become one. Returns the new count."""
    for k in range(count - 1, -1, -1):
        for other in range(k):
            same = fractions[k] > 0.0
            for i in range(x.shape[1]):
                same = same and abs(x[k, i] - x[other, i]) < _SAME_PHASE * x[k, i]
            if same:
                total = fractions[other] + fractions[k]
                for i in range(x.shape[1]):
                    x[other, i] += fractions[k] / total * (x[k, i] - x[other, i])
                fractions[other], fractions[k] = total, 0.0
        share = 0.0
        for i in range(len(z)):
            share = max(share, fractions[k] * x[k, i] / z[i])
        if share < _VANISHED_SHARE:
            count -= 1
            fractions[k] = fractions[count]
            copy(x[count], x[k])
    return count


@kernel
def _nucleate(z: Array, fractions: Array, x: Array, count: int, distance: float, change: Array) -> None:
    """Move a little of the last phase's composition into it from the others: G is sure to fall that way."""
    new = count - 1
    curvature, most = TINY, 1.0
    for i in range(len(z)):
        curvature += (x[new, i] - z[i]) ** 2 / z[i]
        most = min(most, z[i] / x[new, i])
    amount = min(-distance / curvature, 0.5 * most)
    for i in range(len(z)):
        change[new, i] = amount * x[new, i]
        for k in range(new):
            change[k, i] = -change[new, i] / z[i] * fractions[k] * x[k, i]
    _blend(fractions, x, count, 1.0, change, 1.0)


@kernel
def _equilibrate(
    eos: Eos, T: float, P: float, z: Array, fractions: Array, x: Array, count: int, distance: float,
    cautious: bool, plane: Plane,
) -> int:  # fmt: skip
    """Bring `count` phases, the last one new and empty, to equal fugacities, with G falling at every step.

    Returns how many phases are left, which are then in `plane`, or zero on failure. Substitution is quick but
    can lose the new phase in a very non-ideal mixture; a `cautious` attempt starts without it.
    """
    n = len(z)
    ln_phi, ln_f, change, accepted = matrix(count, n), matrix(count, n), matrix(count, n), matrix(count, n)
    slopes = stack_of_matrices(count, n, n)
    substitutions, lowest = _SUBSTITUTIONS, inf
    for iteration in range(_MOST_ITERATIONS):
        energy = mismatch = 0.0
        for k in range(count):
            evaluate(eos, T, P, x[k], plane, k, ln_f[k], slopes[k], substitutions == 0)
            for i in range(n):
                energy += fractions[k] * x[k, i] * ln_f[k, i]
                if min(x[k, i], x[0, i]) > _NEGLIGIBLE_FRACTION:
                    mismatch = max(mismatch, abs(ln_f[k, i] - ln_f[0, i]))
        if not energy <= lowest + _ENERGY_NOISE * (1.0 + abs(lowest)):
            _blend(fractions, x, count, _KEPT_OF_BAD_STEP, accepted, 1.0 - _KEPT_OF_BAD_STEP)
            continue
        lowest = energy
        if iteration > 0:
            left = _prune(z, fractions, x, count)
            if left < count:
                count, lowest = left, inf
                continue
            if mismatch < _EQUAL_LN_F:
                for k in range(count):
                    if substitutions == 0:
                        complete(plane, k, ln_f[k], slopes[k])
                    else:
                        add_minimum(eos, T, P, x[k], plane, k)
                return count
        for k in range(count):
            for i in range(n):
                accepted[k, i] = fractions[k] * x[k, i]
        if cautious and iteration == 0:
            _nucleate(z, fractions, x, count, distance, change)
            substitutions = 0
        # Far from the answer substitution is the better step; but it can be slow, so not for ever.
        elif substitutions == 0 and (
            mismatch < _FAR_LN_F
            or 2 * (iteration % _CYCLE) >= _CYCLE
            or (cautious and iteration < _CAUTIOUS_NEWTON)
        ):
            loss = _newton_step(count, fractions, x, ln_f, slopes, change)
            _blend(fractions, x, count, 1.0, change, min(1.0, _MOST_LOSS / (loss + TINY)))
            # A phase may be leaving, which only substitution allows.
            substitutions = int(loss > _MOST_LOSS and not (cautious and iteration < _CAUTIOUS_WITH_LOSS))
        else:
            for k in range(count):
                for i in range(n):
                    ln_phi[k, i] = ln_f[k, i] - plane.ln_x[k, i]
            distribute(count, z, ln_phi, fractions, x)
            substitutions = max(substitutions - 1, 0)
    return 0


@kernel
def flash(
    eos: Eos, T: float, P: float, z: Array, fractions: Array, x: Array, shape: Array
) -> tuple[int, int]:
    """The status and the number of phases. `fractions` and `x` have N_SLOTS rows; `shape` is a plane's."""
    plane = Plane(vector(len(z)), matrix(len(shape), len(z)), matrix(len(shape), len(z)), shape)
    count, fractions[0], cautious = 1, 1.0, False
    copy(z, x[0])
    add_minimum(eos, T, P, z, plane, 0)
    for attempt in range(_MOST_ATTEMPTS):
        # The first unstable trial is nearly always enough. If not, look for the deepest.
        enough = _CLEARLY_UNSTABLE if attempt < _HASTY_ATTEMPTS else -inf
        distance = search(eos, T, P, plane, count, enough, x[count], 0.0)
        if distance >= -TOLERANCE:
            return (status.OK, count) if count <= MAX_PHASES else (status.TOO_MANY_PHASES, 0)
        if attempt == 0 and isnan(fluid_covolume(eos, T, z)):
            return status.NO_FLUID, 0
        if isnan(distance):
            break
        fractions[count] = 0.0
        for i in range(len(z)):
            x[count, i] = max(x[count, i], LEAST_FRACTION)
        left = _equilibrate(eos, T, P, z, fractions, x, count + 1, distance, cautious, plane)
        if left == N_SLOTS:
            return status.TOO_MANY_PHASES, 0
        cautious, count = cautious or left <= count, max(left, 1)
        if left == 0:
            fractions[0] = 1.0
            copy(z, x[0])
            add_minimum(eos, T, P, z, plane, 0)
    return status.NOT_CONVERGED, 0
