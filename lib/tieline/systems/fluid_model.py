"""A binary or a ternary under an equation of state, whose pairs' parameters are lines in T."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import nan
from typing import Any, NamedTuple, Self

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tieline.arrays import Floats
from tieline.eos.labels import by_label
from tieline.eos.parameters import as_numbers, pair_matrices
from tieline.equilibrium.batch import mole_fractions, positive
from tieline.equilibrium.mixture import Mixture
from tieline.fitting.parameters import Values
from tieline.fitting.temperature import Line, values_at
from tieline.substances.component import Component
from tieline.systems.deviations import liquid_boundary
from tieline.systems.fitted import T_MARGIN, FittedModel, common_shape, is_outside, prediction
from tieline.systems.registry import EQUATIONS, PAIR_PARAMETERS

_X_MARGIN = 0.01


def mixture_of(
    model: str, components: Sequence[Component], values: Values, nu: float | None = None
) -> Mixture:
    """With `values[name][..., pair]`, the pairs in the order 12, 13, 23; and with ε, if it is among them."""
    entry, n = EQUATIONS[model], len(components)
    pairs: dict[str, Any] = {name: pair_matrices(values[name], n) for name in entry.pair if name in values}
    return Mixture(components, entry.rule, epsilon=values.get("epsilon", 0.0), nu=nu, eos=entry.eos, **pairs)


def pair_lines(numbers: Any) -> dict[str, Line]:
    """From `kij_intercept`, `kij_slope`, `lij` and `mij`, as tables and results hold them."""
    intercept, slope, *shared = (
        np.atleast_1d(numbers[name]) for name in ("kij_intercept", "kij_slope", *PAIR_PARAMETERS[1:])
    )
    return dict(zip(PAIR_PARAMETERS, [Line(intercept, slope), *map(Line, shared)], strict=True))


class Evidence(NamedTuple):
    """The temperatures and liquids at which a model is known to hold, and its scatter in ln P and y there."""

    T: ArrayLike = (nan,)
    x: ArrayLike = (nan,)
    pressure_scatter: float = nan
    vapour_scatter: float = nan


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
        """Numbers for a binary, and symmetric matrices for a ternary."""
        n, k = len(self.components), self.lines["kij"]
        values = {"kij_intercept": k.intercept, "kij_slope": k.slope}
        values |= {name: self.lines[name].intercept for name in EQUATIONS[self.name].pair[1:]}
        shown = {name: pair_matrices(each, n) if n > 2 else each.item() for name, each in values.items()}
        return shown | ({"epsilon": self.epsilon} if self.nu else {})

    def mixture(self, T: ArrayLike) -> Mixture:
        values = values_at(self.lines, positive("T", T)[..., None])
        return mixture_of(self.name, self.components, {**values, "epsilon": self.epsilon}, self.nu)

    def shifted(self, shift: Floats) -> Self:
        """With `shift[..., pair]` added to k at every temperature."""
        k = self.lines["kij"]
        return replace(self, lines={**self.lines, "kij": Line(k.intercept + shift, k.slope)})

    def predict(self, T: ArrayLike, x: ArrayLike) -> xr.Dataset:
        """The bubble pressure `P` in Pa and the vapour `y` of the liquids `x` at `T` in K, with their bands.

        Components are on the last axis. A binary's `x` may be the first one's fraction instead: two numbers
        that sum to 1 are one liquid. A boundary with a dense fluid has both values and a `reason`.
        """
        T, x, known = positive("T", T), self._liquids(x), self.evidence
        shape = common_shape(T=T, x=x[..., 0])
        T, x = np.broadcast_to(T, shape), np.broadcast_to(x, (*shape, x.shape[-1]))
        point = liquid_boundary(self.mixture(T), T, x)
        answers = {"P": point.P, "y": point.y}
        for end, sign in (("low", -1), ("high", 1)):
            answers[f"P_{end}"] = point.P * np.exp(sign * known.pressure_scatter)
            answers[f"y_{end}"] = np.clip(point.y + sign * known.vapour_scatter * ((x > 0) & (x < 1)), 0, 1)
        outside = is_outside(T, known.T, T_MARGIN) | is_outside(x, known.x, _X_MARGIN).any(axis=-1)
        answers |= {"extrapolated": outside, "reason": np.asarray(point.reason, dtype=str)}
        names = [component.name for component in self.components]
        return prediction(shape, {"T": T, "x": x}, answers).assign_coords(component=names)

    def _liquids(self, given: Any) -> Floats:
        """A binary's Series is a column of fractions, unless its labels are the two components."""
        n, labels = len(self.components), np.asarray(getattr(given, "axes", [()])[0])
        is_column = n == 2 and np.ndim(given) == 1 and not (len(given) == 2 and labels.dtype.kind == "O")
        x = as_numbers("x", given if is_column else by_label("x", given, self.components))
        is_whole = x.shape[-1:] == (2,) and (x.ndim > 1 or np.isclose(x.sum(), 1))
        return mole_fractions("x", x if n > 2 or is_whole else np.stack([x, 1 - x], axis=-1), self.components)
