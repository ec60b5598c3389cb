"""Stability and phase split at fixed temperature and pressure."""

from numpy.typing import ArrayLike

from tieline.eos.equation import EquationOfState
from tieline.equilibrium.batch import Batch, mole_fractions, positive
from tieline.equilibrium.kernels import batch as kernels
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.flash import MAX_PHASES
from tieline.equilibrium.kernels.stability import TOLERANCE
from tieline.equilibrium.results import Flash, Stability, reason_table

_REASONS = reason_table()


def stability(eos: EquationOfState, T: ArrayLike, P: ArrayLike, z: ArrayLike) -> Stability:
    n = len(eos.components)
    batch = Batch(eos, positive("T", T), positive("P", P), composition=mole_fractions("z", z, n))
    distance, trial = batch.empty(), batch.empty(n)
    kernels.distances(*batch.arguments, distance, trial)
    trial[batch.composition == 0] = 0
    return Stability(*batch.shaped(distance >= -TOLERANCE, distance, trial))


def flash(eos: EquationOfState, T: ArrayLike, P: ArrayLike, z: ArrayLike) -> Flash:
    n = len(eos.components)
    batch = Batch(eos, positive("T", T), positive("P", P), composition=mole_fractions("z", z, n))
    codes = batch.integers()
    phases = batch.integers(), batch.empty(MAX_PHASES), batch.empty(MAX_PHASES, n), batch.empty(MAX_PHASES)
    kernels.flashes(*batch.arguments, codes, *phases)
    return Flash(*batch.shaped(*phases, codes == status.OK, _REASONS[codes]))
