"""A point on a phase boundary as a row of numbers: four scalars, the feed's composition, the new phase's."""

from math import exp, isnan

from tieline.compiled.jit import Array, kernel, matrix, vector
from tieline.eos.helmholtz import helmholtz, stiffness
from tieline.eos.layout import ABSENT, TC, B, Eos
from tieline.eos.pole import fluid_covolume
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.boundary import LN_DENSITY, LN_P, PLACE, Course, compositions, temperature
from tieline.equilibrium.kernels.first_guess import BUBBLE
from tieline.equilibrium.kernels.liquids import is_dense

TEMPERATURE, PRESSURE, FEED_VOLUME, NEW_VOLUME = range(4)
N_SCALARS = 4
_GAS_VOLUME = 3.0  # in b: no liquid's partial volume is larger, but beside its critical point


@kernel
def record(course: Course, u: Array, point: Array) -> None:
    n = len(course.z)
    ratio = compositions(course, u, point[N_SCALARS : N_SCALARS + n], vector(n), point[N_SCALARS + n :])
    point[TEMPERATURE], point[PRESSURE] = temperature(course, u[n + PLACE]), exp(u[n + LN_P])
    point[FEED_VOLUME] = exp(-u[n + LN_DENSITY])
    point[NEW_VOLUME] = point[FEED_VOLUME] / ratio


@kernel
def judge(eos: Eos, side: int, point: Array) -> int:
    """OK for a boundary on this `side` between a vapour and a liquid, else a status for what it is."""
    n = (len(point) - N_SCALARS) // 2
    T = point[TEMPERATURE]
    z, w = point[N_SCALARS : N_SCALARS + n], point[N_SCALARS + n :]
    b_feed, b_new = fluid_covolume(eos, T, z), fluid_covolume(eos, T, w)
    if isnan(b_feed + b_new):
        return status.NO_FLUID
    boils = b_new / point[NEW_VOLUME] < b_feed / point[FEED_VOLUME]
    if is_dense(eos, T, w, point[NEW_VOLUME]) if boils else is_dense(eos, T, z, point[FEED_VOLUME]):
        return status.TWO_DENSE_FLUIDS
    return status.OK if boils == (side == BUBBLE) else status.BEYOND_CRITICAL_POINT


@kernel
def is_surely_first(eos: Eos, side: int, heating: bool, z: Array, point: Array) -> bool:
    """Whether the feed has drawn steadily nearer to this stable point, so that it met no other before.

    A liquid has if it is let down, or is heated and holds no gas, whose solubility can rise with T. A vapour
    has while each component's partial volume is that of a gas; beyond that it may dissolve its dew again.
    """
    n, T, volume = len(z), point[TEMPERATURE], point[FEED_VOLUME]
    partial, hessian = vector(n), matrix(n, n)
    if side == BUBBLE:
        for i in range(n):
            partial[i] = eos.pure[TC, i] - T if heating else 1.0
    else:
        helmholtz(eos, T, volume, z, partial, hessian)
        total = stiffness(z, hessian, partial)
        for i in range(n):
            partial[i] = volume * partial[i] / total - _GAS_VOLUME * eos.pure[B, i]
    for i in range(n):  # noqa: SIM110
        if z[i] > ABSENT and not partial[i] > 0.0:
            return False
    return True
