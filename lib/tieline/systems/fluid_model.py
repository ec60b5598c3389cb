"""A binary or a ternary under an equation of state, whose pairs' parameters are lines in T."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tieline.arrays import Floats
from tieline.eos.labels import by_label
from tieline.eos.parameters import as_numbers, pair_matrices
from tieline.equilibrium.batch import mole_fractions, positive
from tieline.equilibrium.mixture import Mixture
from tieline.equilibrium.results import Reason, Saturation
from tieline.fitting.parameters import Values
from tieline.fitting.temperature import Line, values_at
from tieline.substances.component import Component
from tieline.systems.band import Evidence
from tieline.systems.deviations import are_split, boiling_of_two_liquids, liquid_boundary
from tieline.systems.fitted import FittedModel, common_shape, prediction
from tieline.systems.registry import COEFFICIENTS, EQUATIONS

TWO_LIQUIDS = "the liquid splits in two: these values are of the three-phase state"
_MOST_PASSES, _SETTLED_K = 30, 1e-3


def mixture_of(
    model: str, components: Sequence[Component], values: Values, nu: float | None = None
) -> Mixture:
    """With `values[name][..., pair]`, the pairs in the order 12, 13, 23; and with ε, if it is among them."""
    entry, n = EQUATIONS[model], len(components)
    pairs: dict[str, Any] = {
        name: pair_matrices(values[name], n, values["aji"] if name == "aij" else None)
        for name in entry.pair
        if name in values and name != "aji"
    }
    epsilon = values.get("epsilon", 0.0)
    return Mixture(components, entry.rule, epsilon=epsilon, nu=nu, eos=entry.eos, alpha=entry.alpha, **pairs)


def pair_lines(numbers: Any) -> dict[str, Line]:
    """From the coefficients, such as `kij_intercept` and `lij`, as tables and results hold them."""
    return {
        name: Line(np.atleast_1d(numbers[keys[0]]), np.atleast_1d(numbers[keys[-1]]) if keys[1:] else 0.0)
        for name, keys in COEFFICIENTS.items()
        if keys[0] in numbers
    }


def twu_by_name(components: Sequence[Component]) -> dict[str, float]:
    """As `twu_L_1`, for L of the first component."""
    return {
        f"twu_{symbol}_{number}": value
        for number, component in enumerate(components, start=1)
        for symbol, value in zip("LMN", component.twu or (), strict=False)
    }


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FluidModel(FittedModel):
    """Each of the `lines` runs over the pairs. `nu`, in J m⁹, is given if there is a three-body term."""

    components: tuple[Component, ...]
    lines: Mapping[str, Line]
    epsilon: float | Floats = 0.0
    nu: float | None = None
    evidence: Evidence = field(default_factory=Evidence)

    @property
    def parameters(self) -> dict[str, Any]:
        """Numbers for a binary, and matrices for a ternary, in which `aij` holds both orders."""
        n, entry = len(self.components), EQUATIONS[self.name]
        values = {
            key: np.broadcast_to(value, np.shape(self.lines[name].intercept))
            for name in entry.pair
            for key, value in zip(
                COEFFICIENTS[name], (self.lines[name].intercept, self.lines[name].slope), strict=False
            )
            if key in entry.coefficients
        }
        shown = {
            key: pair_matrices(each, n, values.get(key.replace("aij", "aji"))) if n > 2 else each.item()
            for key, each in values.items()
            if n == 2 or not key.startswith("aji")
        }
        if entry.alpha == "twu":
            shown |= twu_by_name(self.components)
        return shown | ({"epsilon": self.epsilon} if self.nu else {})

    def mixture(self, T: ArrayLike) -> Mixture:
        values = values_at(self.lines, positive("T", T)[..., None])
        return mixture_of(self.name, self.components, {**values, "epsilon": self.epsilon}, self.nu)

    def shifted(self, shift: Floats, names: Sequence[str] = ("kij",)) -> Self:
        """With `shift[..., pair]` added to these parameters at every temperature."""
        moved = {name: Line(self.lines[name].intercept + shift, self.lines[name].slope) for name in names}
        return replace(self, lines={**self.lines, **moved})

    def predict(self, T: ArrayLike, x: ArrayLike) -> xr.Dataset:
        """The bubble pressure `P` in Pa and the vapour `y` of the liquids `x` at `T` in K, with their bands.

        Components are on the last axis. A binary's `x` may be the first one's fraction instead: two numbers
        that sum to 1 are one liquid. A boundary with a dense fluid has both values and a `reason`, and so
        has a liquid that splits in two before it boils.
        """
        T, x = positive("T", T), self._liquids(x)
        shape = common_shape(T=T, x=x[..., 0])
        T, x = np.broadcast_to(T, shape), np.broadcast_to(x, (*shape, x.shape[-1]))
        P, y, reason = self._boiling(T, x)
        answers: dict[str, Any] = {"P": P, "y": y}
        pressure, vapour = self.evidence.half_widths(T, x, P)
        for end, sign in (("low", -1), ("high", 1)):
            ratio = np.exp(sign * vapour)[..., None]
            answers[f"P_{end}"], answers[f"y_{end}"] = (
                P * np.exp(sign * pressure),
                y * ratio / (1 - y + y * ratio),
            )
        answers |= {"extrapolated": self.evidence.is_extrapolated(T, x), "reason": reason.astype(str)}
        names = [component.name for component in self.components]
        return prediction(shape, {"T": T, "x": x}, answers).assign_coords(component=names)

    def _boiling(self, T: Floats, x: Floats) -> tuple[Floats, Floats, Any]:
        point = liquid_boundary(self.mixture(T), T, x)
        P, y, reason = np.array(point.P), np.array(point.y), np.array(point.reason, dtype=object)
        if (is_split := are_split(reason)).any():
            boils, *found = boiling_of_two_liquids(self.mixture(T[is_split]), T[is_split], x[is_split])
            is_split[is_split] = boils
            (P[is_split], y[is_split]), reason[is_split] = found, TWO_LIQUIDS
        return P, y, reason

    def _liquids(self, given: Any) -> Floats:
        """A binary's Series is a column of fractions, unless its labels are the two components."""
        n, labels = len(self.components), np.asarray(getattr(given, "axes", [()])[0])
        is_column = n == 2 and np.ndim(given) == 1 and not (len(given) == 2 and labels.dtype.kind == "O")
        x = as_numbers("x", given if is_column else by_label("x", given, self.components))
        is_whole = x.shape[-1:] == (2,) and (x.ndim > 1 or np.isclose(x.sum(), 1))
        return mole_fractions("x", x if n > 2 or is_whole else np.stack([x, 1 - x], axis=-1), self.components)


def boiling_at(model: FluidModel, P: Floats, x: Floats, start: float) -> Saturation:
    """The bubble temperatures. The parameters depend on them weakly, so substitution from `start` settles."""
    T = np.full(common_shape(P=P, x=x[..., 0]), start)
    for _ in range(_MOST_PASSES):
        point, previous = model.mixture(T).bubble_temperature(P, x), T
        T = np.where(point.ok, point.T, T)
        if not (is_moving := np.abs(T - previous) > _SETTLED_K).any():
            return point
    reason = np.where(is_moving, Reason.NOT_CONVERGED, point.reason)
    return replace(point, T=np.where(is_moving, np.nan, point.T), ok=point.ok & ~is_moving, reason=reason)
