"""Conditions for phases to coexist when the temperature is free: on an isobar, or beside a given feed.

Each phase has one more variable than in `coexistence`, SCALE ln(T/T_ref), which is equal in all of them.
"""

from dataclasses import dataclass

import numpy as np

from tieline.arrays import Mask
from tieline.equilibrium.coexistence import Array, Coexistence, Isotherm
from tieline.equilibrium.phase import helmholtz

SCALE = 10.0  # about d ln(P_sat)/d ln T, so that all variables change alike
_DIFFERENCE = 1e-6  # in ln T. It steers the iteration and does not enter an answer


@dataclass(frozen=True)
class Polytherm(Isotherm):
    """`T` is the reference. With a `feed`, the first phase has those mole fractions."""

    feed: Array | None = None

    def variables(self, T: Array, x: Array, v: Array) -> Array:
        """Of phases with mole fractions `x[..., phase, component]` and molar volumes `v`."""
        return _joined(Isotherm(self.eos, T).log_densities(x, v), self.column(T)[:, None])

    def column(self, T: Array | float) -> Array:
        return SCALE * np.log(np.asarray(T) / self.T)

    def temperature(self, u: Array) -> Array:
        # A step that has gone astray must still be a temperature.
        return self.T * np.exp(np.clip(np.nan_to_num(u[..., 0, -1]) / SCALE, -8, 8))

    def densities(self, u: Array) -> Array:
        return u[..., :-1]

    def without(self, u: Array, component: Mask) -> Array:
        return _joined(self._at(u).without(u[..., :-1], component[:-1]), u[..., -1])

    @property
    def has_feed(self) -> bool:
        return self.feed is not None

    def third_phase_margin(self, triple: Array, tangent: Array) -> float:
        """As on an isotherm, with the change that warming makes in each phase's Helmholtz energy."""
        rho, T = np.exp(triple[:, :-1]), self.temperature(triple)
        cool, warm = (helmholtz(self.eos, T * np.exp(step), rho) for step in (-_DIFFERENCE, _DIFFERENCE))
        thin = rho[:2].sum(axis=1).argmin()
        energy, potential = warm.energy - cool.energy, (warm.potential - cool.potential)[0]
        warming = ((rho[thin] - rho[2]) @ potential + energy[2] - energy[thin]) / (2 * _DIFFERENCE * SCALE)
        return self._at(triple).third_phase_margin(triple[:, :-1], tangent[:, :-1]) + warming * tangent[0, -1]

    def packing(self, u: Array) -> Array:
        return self._at(u).packing(u[..., :-1])

    def pressure(self, u: Array) -> Array:
        return self._at(u).pressure(u[..., :-1])

    def solve(self, guess: Array, normal: Array | None = None, iterations: int = 8) -> Coexistence:
        found = super().solve(guess, normal, iterations)
        if self.P is not None or not found.ok.all():
            return found
        return found._replace(
            slope=(self.pressure(found.u + _DIFFERENCE * found.tangent) - found.P) / _DIFFERENCE
        )

    def rival(self, u: Array, P: Array) -> tuple[Mask, Array]:
        stable, lowest = self._at(u).rival(u[..., :-1], P)
        return stable, _joined(lowest, u[..., 0, -1])

    def _at(self, u: Array, warming: float = 0.0) -> Isotherm:
        return Isotherm(self.eos, self.temperature(u) * np.exp(warming), self.P)

    def _linearise(self, u: Array) -> tuple[Array, Array, Array]:
        """The isotherm's equations, then equal temperatures, then the feed's composition."""
        *batch, phases, size = u.shape
        residual, jacobian, gradient = self._at(u)._linearise(u[..., :-1])
        warm = self._at(u, _DIFFERENCE)._linearise(u[..., :-1])[0]
        jacobian = _joined(jacobian.reshape(*residual.shape, phases, size - 1), 0.0)
        jacobian[..., 0, -1] = (warm - residual) / (_DIFFERENCE * SCALE)

        unit = np.eye(phases * size).reshape(phases, size, -1)
        rows, targets = unit[1:, -1] - unit[0, -1], np.zeros(phases - 1)
        if self.feed is not None:
            rows = np.concatenate([rows, unit[0, 1:-1] - unit[0, 0]])
            targets = np.concatenate([targets, np.log(self.feed[1:] / self.feed[0])])
        return (
            np.concatenate([residual, u.reshape(*batch, -1) @ rows.T - targets], axis=-1),
            np.concatenate(
                [jacobian.reshape(*residual.shape, -1), np.broadcast_to(rows, (*batch, *rows.shape))], axis=-2
            ),
            _joined(gradient, 0.0),
        )


def _joined(values: Array, last: Array | float) -> Array:
    return np.concatenate([values, np.broadcast_to(last, values.shape[:-1])[..., None]], axis=-1)
