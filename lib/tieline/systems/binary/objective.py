"""The residuals of a binary's points: eqs. 28 and 29 of Benmekki and Mansoori (1988), and compositions."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import expit, logit

from tieline.arrays import Floats, Indices
from tieline.equilibrium.mixture import Mixture, hasty_three_phase_point, with_twu
from tieline.equilibrium.results import Reason
from tieline.fitting.parameters import Values
from tieline.substances.component import Component
from tieline.substances.vapour_pressure import cubic_vapour_pressure
from tieline.systems.binary.liquids import solubility_gap
from tieline.systems.binary.points import THREE_PHASE_ROLES, BinaryData, Role, as_used, heavier
from tieline.systems.binary.pure import PureAdjustment, pure_adjustment
from tieline.systems.binary.system import Binary
from tieline.systems.deviations import (
    UNSOLVED,
    Deviations,
    are_split,
    boiling_of_two_liquids,
    failures,
    pressure_deviations,
)
from tieline.systems.fluid_model import mixture_of
from tieline.systems.registry import EQUATIONS, UNITS

COMPOSITION_WEIGHT = 0.2
"""An error of 5 % in a phase's minor component weighs as much as one of 1 % in pressure."""

_TRACE, _NEARLY_PURE = 1e-9, 0.999
_OUTLIER = 0.02  # a residual beyond this counts by its size, and not by its square
_LN_UNSOLVED = 3.0
_FINEST_DECIMAL = 5
_DILUTE, _CORRECTIONS, _SETTLED = 0.02, 3, 0.05
_SURELY_LIQUID = 0.85  # T/Tc
_BY_COMPOSITION = (Role.VAPOUR, Role.LIQUID_LIQUID)
BELOW_SATURATION = "pressure below that of the heavier component"


def _of(values: Values, chosen: Any) -> Values:
    return {name: value[..., chosen] for name, value in values.items()}


def _robust(residual: Floats) -> Floats:
    """Whose square is the pseudo-Huber loss."""
    return residual * np.sqrt(2 / (1 + np.hypot(1, residual / _OUTLIER)))


def _fractions(first: Floats) -> Floats:
    return np.stack([first, 1 - first], axis=-1)


@dataclass
class BinaryObjective:
    """Its methods take each parameter's `values[name][..., entry]`, at the `point` of each entry."""

    components: tuple[Component, ...]
    model: str
    data: BinaryData
    fits_vapours: bool = False  # those beside their liquid. They are scored either way
    _three_phase_start: Any = field(default=None, init=False)  # a search from nothing is 20 times slower

    @cached_property
    def pure(self) -> PureAdjustment | None:
        return pure_adjustment(self.components, self.data) if EQUATIONS[self.model].alpha == "twu" else None

    def __call__(self, values: Values, point: Indices) -> Floats:
        """For each point: the pressure, the distance beyond the end of the curve, and the compositions.

        The paper's models keep its least squares of relative pressures. The others take ln P, robustly.
        """
        found = self.deviations(values, point)
        miss = np.where(np.isin(self.data.role[point], _BY_COMPOSITION), 0.0, found.miss)
        overshoot = found.overshoot
        if self.pure:
            miss = np.where(miss == UNSOLVED, _LN_UNSOLVED, np.log1p(np.maximum(miss, 1e-12 - 1)))
            z = np.nan_to_num(self.data.composition[point], nan=0.5)
            miss, overshoot = _robust(miss), _robust(overshoot / np.sqrt(4 * z * (1 - z) + 1e-8))
        is_fitted = self.fits_vapours | (self.data.role[point] != Role.BUBBLE)
        return np.stack([miss, overshoot, _robust(self.composition_miss(found, point) * is_fitted)], axis=-1)

    def composition_miss(self, found: Deviations, point: Indices) -> Floats:
        """Weighted, and zero where no composition is fitted. A vapour's is the error in ln(y1/y2)."""
        role, y = self.data.role[point], self.data.y[point]
        miss = np.where(role == Role.LIQUID_LIQUID, found.miss, 0.0)
        if (has_vapour := (role == Role.VAPOUR) | self.data.fitted_vapour[point]).any():
            calculated = np.where(role == Role.VAPOUR, y + found.miss, found.incipient[..., 0])
            # At the end of its curve the model's vapour is the liquid.
            calculated = np.where(np.isnan(calculated), self.data.x[point], calculated)
            miss = np.where(has_vapour, self.ln_ratio(calculated) - self.ln_ratio(y), miss)
        return COMPOSITION_WEIGHT * miss

    def ln_ratio(self, y: Floats) -> Floats:
        """ln(y1/y2), eased by the last digit of the measured vapours, so that 0.999 is not exact."""
        inside, digit = np.clip(y, 0, 1), self._last_digit
        return np.log((inside + digit) / (1 - inside + digit)) + (y - inside)

    @cached_property
    def _last_digit(self) -> float:
        y = self.data.y[np.isfinite(self.data.y)]
        exact = (n for n in range(2, _FINEST_DECIMAL) if np.mean(np.abs(y - y.round(n)) < 1e-9) > 0.5)
        return 10.0 ** -next(exact, _FINEST_DECIMAL)

    def deviations(self, values: Values, point: Indices) -> Deviations:
        """NaN for a point without a role. `incipient` is the vapour, except at a dew pressure."""
        shape, role = np.broadcast_shapes(*map(np.shape, values.values())), self.data.role[point]
        is_bubble = (role == Role.BUBBLE) | (role == Role.PURE)
        if len(point) and is_bubble.all():
            return self._bubble(values, point)
        is_dilute = _fractions(self.data.y[point])[:, heavier(self.components)] < _DILUTE
        whole = Deviations(
            np.full(shape, np.nan), np.zeros(shape), np.full((*shape, 2), np.nan), np.full(shape, "", object)
        )
        for chosen, compare in (
            (is_bubble, self._bubble),
            (role == Role.LIQUID_LIQUID, self._two_liquids),
            (role == Role.DEW, self._dew),
            ((role == Role.VAPOUR) & ~is_dilute, self._vapour),
            ((role == Role.VAPOUR) & is_dilute, self._dilute_vapour),
            (np.isin(role, THREE_PHASE_ROLES), self._three_phase),
        ):
            if chosen.any():
                part = compare(_of(values, chosen), point[chosen])
                whole.miss[..., chosen], whole.overshoot[..., chosen] = part.miss, part.overshoot
                whole.incipient[..., chosen, :], whole.reason[..., chosen] = part.incipient, part.reason
        return whole

    def checked_deviations(self, values: Values, point: Indices) -> Deviations:
        """As `deviations`, with a reason also for each metastable bubble or dew point."""
        found, data = self.deviations(values, point), self.data
        for role, z in ((Role.BUBBLE, data.x), (Role.DEW, data.y)):
            chosen = (data.role[point] == role) & (found.reason == "")
            if chosen.any():
                mix, at = self._mixture(_of(values, chosen)), point[chosen]
                solve = mix.bubble_pressure if role == Role.BUBBLE else mix.dew_pressure
                found.reason[chosen] = failures(solve(data.T[at], _fractions(z[at])))
        return found

    def predicted_deviations(self, values: Values, point: Indices) -> Deviations:
        """As a user meets them: a liquid that splits boils at the three-phase pressure, or has no answer."""
        found, data = self.checked_deviations(values, point), self.data
        if len(split := np.flatnonzero(are_split(found.reason) & (data.role[point] == Role.BUBBLE))):
            mix, at = self._mixture(_of(values, split)), point[split]
            boils, P, y = boiling_of_two_liquids(mix, data.T[at], _fractions(data.x[at]))
            found.miss[split], boiling = UNSOLVED, split[boils]
            found.miss[boiling], found.incipient[boiling] = P / data.P[point[boiling]] - 1, y
        found.miss[found.reason != ""] = found.miss[found.reason != ""].clip(max=UNSOLVED)
        return found

    def _mixture(self, values: Values) -> Mixture:
        pair = {name: as_used(name, value)[..., None] for name, value in values.items() if name in UNITS}
        mix = mixture_of(self.model, self.pure.components if self.pure else self.components, pair)
        return with_twu(mix, self.pure.twu(values)) if self.pure and self.pure.directions else mix

    def _two_liquids(self, values: Values, point: Indices) -> Deviations:
        """Each liquid's `solubility_gap`, the second's as `overshoot`. A lone one is tried both ways."""
        mix = self._mixture({name: value[..., None] for name, value in values.items()})
        T, x, x2 = self.data.T[point], self.data.x[point], self.data.x2[point]
        P, is_lone = self._liquid_pressure[point], np.isnan(x2)
        side = np.where(is_lone | (x2 > x), 1.0, -1.0)
        (ahead, behind), (back, beyond) = (
            [solubility_gap(mix, T, P, liquid, each) for each in (toward, -toward)]
            for liquid, toward in ((x, side), (np.where(is_lone, x, x2), -side))
        )
        # A tangent from inside a split can touch the curve too, but then it cuts it on the other side.
        miss = np.where(is_lone | (behind < 0), np.minimum(ahead, behind), ahead)
        other = COMPOSITION_WEIGHT * np.where(
            is_lone, 0.0, np.where(beyond < 0, np.minimum(back, beyond), back)
        )
        return Deviations(
            miss=np.nan_to_num(miss, nan=_LN_UNSOLVED),
            overshoot=np.nan_to_num(other),
            incipient=np.full((*miss.shape, 2), np.nan),
            reason=np.full(miss.shape, "", object),
        )

    @cached_property
    def _liquid_pressure(self) -> Floats:
        """The measured one. If there is none, or the liquids could boil there, one at which they cannot."""
        T, P = self.data.T, self.data.P
        boiling = sum(cubic_vapour_pressure(np.fmin(T, c.Tc), c.Tc, c.Pc, c.omega) for c in self.components)
        are_liquids = T < _SURELY_LIQUID * min(each.Tc for each in self.components)
        return np.where(are_liquids | np.isnan(P), np.fmax(P, 2 * boiling), P)

    def _bubble(self, values: Values, point: Indices) -> Deviations:
        T, P, x = self.data.T[point], self.data.P[point], self.data.x[point]
        return pressure_deviations(self._mixture(values), T, P, _fractions(x))

    def _dew(self, values: Values, point: Indices) -> Deviations:
        T, P, y = self.data.T[point], self.data.P[point], self.data.y[point]
        return pressure_deviations(self._mixture(values), T, P, _fractions(y), dew=True)

    def _vapour(self, values: Values, point: Indices) -> Deviations:
        """y(T, P) - y, from the liquid that boils at P.

        Outside the model's range of pressures the end of its curve stands in, and the relative gap in
        pressure is added. As a residual of its own it would be too weak to pull the curve back.
        """
        light_first = heavier(self.components) == 1

        def boil(light: Floats, T: Floats, P: Floats, *columns: Floats) -> tuple[Deviations, Floats]:
            x = _fractions(light if light_first else 1 - light)
            return pressure_deviations(self._mixture(dict(zip(values, columns, strict=True))), T, P, x), x

        def excess(light: Floats, *state: Floats) -> Floats:
            return boil(light, *state)[0].residuals.sum(axis=-1)

        state = np.broadcast_arrays(self.data.T[point], self.data.P[point], *values.values())
        root = find_root(excess, (_TRACE, _NEARLY_PURE), args=tuple(state), tolerances={"fatol": 1e-11})
        too_low = ~root.success & (root.f_bracket[0] > 0)
        found, x = boil(np.where(root.success, root.x, np.where(too_low, _TRACE, _NEARLY_PURE)), *state)
        critical = x[..., 0] + (-1 if light_first else 1) * found.overshoot
        dy = np.where(found.overshoot > 0, critical, found.incipient[..., 0]) - self.data.y[point]
        return Deviations(
            miss=np.where(np.isfinite(dy), dy + np.copysign(found.miss, dy), UNSOLVED),
            overshoot=np.zeros(dy.shape),
            incipient=found.incipient,
            reason=np.where(too_low & (found.reason == ""), BELOW_SATURATION, found.reason),
        )

    def _dilute_vapour(self, values: Values, point: Indices) -> Deviations:
        """As `_vapour` and far quicker, for a trace of the heavier component, by `solubility_gap`."""
        mix, heavy = (
            self._mixture({name: each[..., None] for name, each in values.items()}),
            heavier(self.components),
        )
        T, P, y = self.data.T[point], self.data.P[point], self.data.y[point]
        side, found = np.full(len(y), 1.0 - 2 * heavy), y
        for _ in range(_CORRECTIONS):
            gap = np.nan_to_num(solubility_gap(mix, T, P, found, side))
            found = expit(np.clip(logit(found) + side * gap, -30, 30))
        reason = np.where(np.abs(gap) < _SETTLED, "", f"no dew point: {Reason.OUT_OF_REACH}").astype(object)
        return Deviations(found - y, np.zeros(found.shape), _fractions(found), reason)

    def _three_phase(self, values: Values, point: Indices) -> Deviations:
        """The second sum of eq. 29: the lighter component in the liquid that is rich in the heavier.

        Where that liquid was not measured, the three-phase pressure is compared.
        """
        data, light = self.data, 1 - heavier(self.components)
        mix, T, start = self._mixture(values), data.T[point], self._three_phase_start
        # A score has one value for each point.
        is_trial = any(np.ndim(value) > 1 for value in values.values())
        found = hasty_three_phase_point(mix, T, start) if is_trial else mix.three_phase_point(T, start=start)
        if found.ok.any():
            self._three_phase_start = found
        dissolved = found.compositions[..., 1:, light].min(axis=-1)
        miss = np.where(
            data.role[point] == Role.THREE_PHASE_LIQUID,
            dissolved / _fractions(data.x[point])[:, light] - 1,
            found.P / data.P[point] - 1,
        )
        return Deviations(
            miss=np.where(found.ok, miss, UNSOLVED),
            overshoot=np.zeros(miss.shape),
            incipient=np.asarray(found.compositions[..., 0, :], dtype=float),
            reason=np.asarray(found.reason, dtype=object),
        )


def objective_of(binary: Binary, model: str) -> BinaryObjective:
    """The paper's models keep its objective, which has no vapours, unless `fit_to` asks for them."""
    fits_vapours = not EQUATIONS[model].is_classical or "fit_to" in binary.settings.model_fields_set
    return BinaryObjective(binary.components, model, binary.data, fits_vapours)
