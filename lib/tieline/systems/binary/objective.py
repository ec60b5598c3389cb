"""The residuals of a binary's points: eqs. 28 and 29 of Benmekki and Mansoori (1988)."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.optimize.elementwise import find_root

from tieline.arrays import Floats, Indices
from tieline.equilibrium.mixture import Mixture
from tieline.fitting.parameters import Values
from tieline.substances.component import Component
from tieline.systems.binary.points import THREE_PHASE_ROLES, BinaryData, Role, as_used, heavier
from tieline.systems.deviations import UNSOLVED, Deviations, failures, pressure_deviations
from tieline.systems.fluid_model import mixture_of

_TRACE, _NEARLY_PURE = 1e-9, 0.999
BELOW_SATURATION = "pressure below that of the heavier component"


def _of(values: Values, chosen: Any) -> Values:
    return {name: value[..., chosen] for name, value in values.items()}


def _fractions(first: Floats) -> Floats:
    return np.stack([first, 1 - first], axis=-1)


@dataclass
class BinaryObjective:
    """Its methods take each parameter's `values[name][..., entry]`, at the `point` of each entry."""

    components: tuple[Component, ...]
    model: str
    data: BinaryData
    _three_phase_start: Any = field(default=None, init=False)  # a search from nothing is 20 times slower

    def __call__(self, values: Values, point: Indices) -> Floats:
        return self.deviations(values, point).residuals

    def deviations(self, values: Values, point: Indices) -> Deviations:
        """NaN for a point without a role. `incipient` is the vapour, except at a dew pressure."""
        shape, role = np.broadcast_shapes(*map(np.shape, values.values())), self.data.role[point]
        if len(point) and (role == Role.BUBBLE).all():
            return self._bubble(values, point)
        whole = Deviations(
            np.full(shape, np.nan), np.zeros(shape), np.full((*shape, 2), np.nan), np.full(shape, "", object)
        )
        for chosen, compare in (
            (role == Role.BUBBLE, self._bubble),
            (role == Role.DEW, self._dew),
            (role == Role.VAPOUR, self._vapour),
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

    def _mixture(self, values: Values) -> Mixture:
        pair = {name: as_used(name, value)[..., None] for name, value in values.items()}
        return mixture_of(self.model, self.components, pair)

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

    def _three_phase(self, values: Values, point: Indices) -> Deviations:
        """The second sum of eq. 29: the lighter component in the liquid that is rich in the heavier.

        Where that liquid was not measured, the three-phase pressure is compared.
        """
        data, light = self.data, 1 - heavier(self.components)
        found = self._mixture(values).three_phase_point(data.T[point], start=self._three_phase_start)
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
