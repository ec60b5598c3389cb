"""The measurements of a binary, and the part that each plays in a fit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline.arrays import Floats, Mask
from tieline.substances.component import Component


class Role(StrEnum):
    """What is calculated and compared at a point."""

    BUBBLE = "bubble pressure"
    DEW = "dew pressure"
    VAPOUR = "vapour composition"
    THREE_PHASE_LIQUID = "three-phase liquid"
    THREE_PHASE_PRESSURE = "three-phase pressure"
    PURE = "not used: pure component"
    LIQUID_LIQUID = "not used: liquid-liquid"
    CRITICAL = "not used: critical point"
    INCOMPLETE = "not used: value missing"


PRESSURE_ROLES = (Role.BUBBLE, Role.DEW)
THREE_PHASE_ROLES = (Role.THREE_PHASE_LIQUID, Role.THREE_PHASE_PRESSURE)
ROLES_OF = {"bubble": (Role.BUBBLE,), "dew": (Role.DEW, Role.VAPOUR), "three-phase": THREE_PHASE_ROLES}
_LARGEST = {"lij": 0.95, "mij": 0.95}  # at 1 the cross term of b or d vanishes


@dataclass(frozen=True)
class BinaryData:
    """Arrays over points. `x`, `y` are mole fractions of the first component, NaN where not measured.

    At a three-phase point, `x` is the liquid rich in the heavier component. `isotherm` is the nominal
    temperature of the point's group, NaN for a point outside every isotherm. `fitted` marks the points
    in the objective; the others with a role are only compared.
    """

    T: Floats
    P: Floats
    x: Floats
    y: Floats
    role: NDArray[np.str_]
    isotherm: Floats
    fitted: Mask

    @property
    def isotherms(self) -> Floats:
        return np.unique(self.isotherm[np.isfinite(self.isotherm)])

    @property
    def on_isotherm(self) -> Mask:
        """Membership over (isotherm, point)."""
        return self.isotherm == self.isotherms[:, None]


def as_used(name: str, value: Any) -> Any:
    """A parameter's value in the model. A fit may wander further, to no effect."""
    return np.minimum(value, _LARGEST.get(name, np.inf))


def heavier(components: Sequence[Component]) -> int:
    """The index of the component with the higher critical temperature."""
    return int(components[1].Tc > components[0].Tc)


def classify(
    components: Sequence[Component],
    T: Floats,
    P: Floats,
    x: Floats,
    y: Floats,
    *,
    x2: Floats | None = None,
    kind: NDArray[np.str_] | None = None,
    isotherm: Floats | None = None,
    fit_to: Collection[str] = tuple(ROLES_OF),
) -> BinaryData:
    """Give each point its role. `x2` is a second liquid; `kind` is vle (default), lle, vlle or critical.

    Above a component's critical temperature one vapour can have two dew pressures, but one pressure has
    one vapour, so a lone vapour is compared in composition there. An isotherm needs two fitted
    vapour-liquid points: a lone temperature, as on an isobar, enters through k(T) only.
    """
    kind = np.full(len(T), "vle") if kind is None else kind
    x2 = np.full(len(T), np.nan) if x2 is None else x2
    # NaN if only one liquid of a three-phase point is given: nothing says which of the two it is.
    heavy_rich = np.minimum(x, x2) if heavier(components) == 1 else np.maximum(x, x2)
    x = np.where(kind == "vlle", heavy_rich, np.where(np.isnan(x), x2, x))
    known = np.where(np.isnan(x), y, x)
    inside = (known > 0) & (known < 1)
    conditions = {
        Role.CRITICAL: kind == "critical",
        Role.LIQUID_LIQUID: kind == "lle",
        Role.THREE_PHASE_LIQUID: (kind == "vlle") & np.isfinite(x) & inside & np.isfinite(T),
        Role.INCOMPLETE: np.isnan(T) | np.isnan(P) | (np.isnan(known) & (kind != "vlle")),
        Role.THREE_PHASE_PRESSURE: kind == "vlle",
        Role.PURE: ~inside,
        Role.BUBBLE: np.isfinite(x),
        Role.VAPOUR: min(component.Tc for component in components) < T,
    }
    role = np.select(list(conditions.values()), [str(name) for name in conditions], str(Role.DEW))
    fitted = np.isin(role, [name for choice in fit_to for name in ROLES_OF[choice]])

    nominal = T if isotherm is None else isotherm
    values, counts = np.unique(nominal[fitted & ~np.isin(role, THREE_PHASE_ROLES)], return_counts=True)
    return BinaryData(
        T, P, x, y, role, np.where(np.isin(nominal, values[counts > 1]), nominal, np.nan), fitted
    )
