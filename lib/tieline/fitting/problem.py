"""What the optimiser is given: many small fits of one model, each to its own selection of the points."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tieline.arrays import Floats, Indices, Mask
from tieline.fitting.objectives import Objective, cost
from tieline.fitting.parameters import Parameter, Values, linearise

# What a point without a solution costs: more than a bad one, so that no fit gains by losing it.
UNSOLVED_RESIDUAL = 20.0
_JUMP = 100.0  # a residual that moves this fast, per scale of a parameter, has changed branch


@dataclass(frozen=True)
class Problem:
    """`residuals(values, point)` gives [..., entry, residual] for the `point` of each entry; NaN if unsolved.

    `members[fit, point]` says which points each fit has. Values that are not among the `parameters` are
    held. One that `slopes` names, as (other, factor), is added to the other times that factor of each point.
    All fits advance together, so an iteration is one batched call of the model whatever their number.
    """

    residuals: Callable[[Values, Indices], Floats]
    parameters: tuple[Parameter, ...]
    members: Mask
    objective: Objective = "least-squares"
    weight: Floats | float = 1.0
    slopes: Mapping[str, tuple[str, Floats]] = field(default_factory=dict)

    @cached_property
    def table(self) -> tuple[Indices, Floats]:
        """Each fit's points and their weights, in rows of one length. The padding has no weight."""
        point = np.argsort(~self.members, axis=1, kind="stable")[:, : self.members.sum(axis=1).max(initial=1)]
        return point, np.take_along_axis(np.where(self.members, self.weight, 0.0), point, axis=1)

    def at_points(self, values: Values, fit: Indices, point: Indices) -> dict[str, Floats]:
        """What the model takes at each entry, from `values[name][..., fit]`."""
        found = {name: value[..., fit] for name, value in values.items()}
        for slope, (name, factor) in self.slopes.items():
            found[name] = found[name] + found.pop(slope) * factor[point]
        return found

    def costs(self, values: Values) -> Floats:
        """The objective of each fit, on the last axis. It leaves the prior out."""
        point, weight = self.table
        fit, place = np.nonzero(weight)
        found = self.residuals(self.at_points(values, fit, point[fit, place]), point[fit, place])
        residuals = np.zeros((*found.shape[:-2], *point.shape, found.shape[-1]))
        residuals[..., fit, place, :] = np.nan_to_num(found, nan=UNSOLVED_RESIDUAL)
        return cost(residuals, weight[..., None], self.objective).sum(axis=-1)

    def tangent(self, values: Values, active: Mask) -> tuple[Floats, Floats, Floats]:
        """Residuals and weights over (fit, residual), and the Jacobian per scale; zero unless `active`."""
        points, weight = self.table
        fit, place = np.nonzero(weight * active[:, None])
        point, moved = points[fit, place], [each for each in self.parameters if each.name not in self.slopes]
        at = self.at_points(values, fit, point)
        found, derivatives = linearise(lambda shifted: self.residuals(shifted, point), at, moved)
        derivatives[~(np.abs(derivatives) <= _JUMP).all(axis=(1, 2))] = 0
        per_unit = {each.name: derivatives[..., i] / each.scale for i, each in enumerate(moved)}
        per_unit |= {slope: per_unit[of] * factor[point, None] for slope, (of, factor) in self.slopes.items()}

        rows = np.zeros((*points.shape, found.shape[-1], 2 + len(self.parameters)))
        columns = np.nan_to_num(found, nan=UNSOLVED_RESIDUAL), np.ones_like(found) * weight[fit, place, None]
        rows[fit, place] = np.stack(
            [*columns, *(per_unit[p.name] * p.scale for p in self.parameters)], axis=-1
        )
        rows = rows.reshape(len(rows), -1, rows.shape[-1]) if len(rows) else rows[:, :, 0]
        return rows[..., 0], rows[..., 1], rows[..., 2:]
