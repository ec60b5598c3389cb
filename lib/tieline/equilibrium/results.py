"""What the solvers return. Each field has the batch's shape, and is a plain scalar for one state."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# An array over the batch, or a scalar for a single state.
Batched = Any


class Reason:
    """Why a point has no answer."""

    OK = ""
    NOT_CONVERGED = "not converged"
    BEYOND_CRITICAL_POINT = "beyond the critical point"
    SUPERCRITICAL = "above the critical temperature of every component"
    OUT_OF_REACH = "the phase boundary does not reach this state"
    UNSTABLE = "the fluid is unstable and splits into other phases"
    TOO_MANY_PHASES = "more than three phases"
    NO_SOLID = "the solid melts or sublimes completely"
    TWO_DENSE_FLUIDS = "the boundary is between two dense fluids"
    NO_FLUID = "the mixing rule describes no fluid here"


# In the order of the codes in `kernels.status`.
_REASONS = [text for name, text in vars(Reason).items() if name.isupper()]


def reason_table(prefix: str = "") -> NDArray[np.object_]:
    """Reasons indexed by status code. `prefix` goes before those that say that no answer exists."""
    return np.array(
        [text if text in (Reason.OK, Reason.NOT_CONVERGED) else prefix + text for text in _REASONS],
        dtype=object,
    )


@dataclass(frozen=True)
class Saturation:
    """A bubble or dew point: K, Pa, the liquid's and vapour's mole fractions, and their volumes in m³/mol.

    What was solved for is NaN where `ok` is false. If the boundary ends before the point, the `limit_` fields
    say where it came nearest, which for a bubble curve is its critical point.
    """

    T: Batched
    P: Batched
    x: Batched
    y: Batched
    v_liquid: Batched
    v_vapour: Batched
    ok: Batched
    reason: Batched
    limit_T: Batched
    limit_P: Batched
    limit_z: Batched


@dataclass(frozen=True)
class Flash:
    """Up to three phases, the least densely packed first. Absent ones come last, with zero fractions.

    `fractions` and `volumes` (m³/mol) are (..., 3), and `compositions` is (..., 3, n).
    """

    n_phases: Batched
    fractions: Batched
    compositions: Batched
    volumes: Batched
    ok: Batched
    reason: Batched
    # Whether the lightest phase is a liquid. It is asked only when needed, since it costs a stability test.
    _is_liquid: Callable[["Flash"], Batched] = field(repr=False, compare=False, kw_only=True)

    @cached_property
    def labels(self) -> Batched:
        """(..., 3): "vapour" or "liquid", and "" for an absent phase. Only the first can be a vapour."""
        is_present = np.arange(3) < np.expand_dims(self.n_phases * self.ok, -1)
        is_vapour = (np.arange(3) == 0) & ~np.expand_dims(self._is_liquid(self), -1)
        return np.where(is_present, np.where(is_vapour, "vapour", "liquid"), "")

    @property
    def vapour_fraction(self) -> Batched:
        """The vapour's share of the moles."""
        return (self.fractions[..., 0] * (self.labels[..., 0] == "vapour"))[()]


@dataclass(frozen=True)
class Stability:
    """The lowest tangent-plane `distance` over RT (zero if stable), and the `trial` phase that has it."""

    stable: Batched
    distance: Batched
    trial: Batched

    def __bool__(self) -> bool:
        return bool(self.stable)


@dataclass(frozen=True)
class Solubility:
    """The solute's mole fraction in the fluid."""

    y: Batched
    ok: Batched
    reason: Batched


@dataclass(frozen=True)
class Helmholtz:
    """Pressure in Pa, `energy` A_res/(VRT) in mol/m³, and its derivatives in the partial densities.

    `potential` is μ_res/(RT), and `hessian` is in m³/mol. All are NaN where the density exceeds 1/b.
    """

    P: Batched
    energy: Batched
    potential: Batched
    hessian: Batched
