"""Bubble and dew points, and the saturation of a pure fluid."""

import numpy as np
from numpy.typing import ArrayLike

from tieline.eos.equation import EquationOfState
from tieline.equilibrium.batch import Batch, mole_fractions, positive
from tieline.equilibrium.kernels import batch as kernels
from tieline.equilibrium.kernels import status
from tieline.equilibrium.kernels.first_guess import BUBBLE, DEW
from tieline.equilibrium.kernels.saturation import N_SCALARS
from tieline.equilibrium.results import Saturation, reason_table

_REASONS = {BUBBLE: reason_table("no bubble point: "), DEW: reason_table("no dew point: ")}
_UNKNOWN = np.array(np.nan)


def saturation(
    eos: EquationOfState,
    side: int,
    T: ArrayLike | None,
    P: ArrayLike | None,
    z: ArrayLike,
    check_stability: bool,
) -> Saturation:
    """The point on the BUBBLE or DEW `side`, at whichever of T and P is given."""
    n = len(eos.components)
    given = (positive("T", T), _UNKNOWN) if P is None and T is not None else (_UNKNOWN, positive("P", P))  # type: ignore[arg-type]
    batch = Batch(eos, *given, composition=mole_fractions("x" if side == BUBBLE else "y", z, n))
    codes, points, limits = batch.integers(), batch.empty(N_SCALARS + 2 * n), batch.empty(N_SCALARS + n)
    kernels.saturations(*batch.arguments, side, bool(check_stability), codes, points, limits)
    feed, new = (batch.composition, points[:, 2]), (points[:, N_SCALARS + n :], points[:, 3])
    (x, v_liquid), (y, v_vapour) = (feed, new) if side == BUBBLE else (new, feed)
    answer = points[:, 0], points[:, 1], x, y, v_liquid, v_vapour, codes == status.OK, _REASONS[side][codes]
    return Saturation(*batch.shaped(*answer, limits[:, 0], limits[:, 1], limits[:, N_SCALARS:]))
