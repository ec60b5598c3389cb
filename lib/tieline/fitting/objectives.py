"""The objectives, and their best step on a model's tangent plane, where the residuals are linear in it.

For the AARD, the residuals are ln(y_calc/y). Models of solubility are nearly linear in ln y, so a fit needs
a few such steps and a bootstrap replicate one. Leading axes broadcast. Points are on the last axis, and on
the last but one of a Jacobian.
"""

from functools import cache
from itertools import combinations
from math import comb
from typing import Literal

import numpy as np

from tieline.arrays import Floats, Indices

Objective = Literal["aard", "least-squares"]

_LARGEST_RESIDUAL = 40.0  # keeps exp() finite
_MOST_VERTEX_POINTS = 1500  # vertices tried × points
_SMOOTHING = np.geomspace(3e-2, 1e-5, 12)


def cost(residual: Floats, weight: Floats, objective: Objective) -> Floats:
    if objective == "least-squares":
        return np.sum((weight * residual) ** 2, axis=-1)
    return np.sum(weight * np.abs(np.expm1(np.minimum(residual, _LARGEST_RESIDUAL))), axis=-1)


def best_step(residual: Floats, jacobian: Floats, weight: Floats, objective: Objective) -> Floats:
    """The step that minimises the objective. It has no part in a direction that the points do not fix."""
    left, singular, right = np.linalg.svd(jacobian * weight[..., None], full_matrices=False)
    fixed = singular > 1e-8 * singular[..., :1]
    to_parameters = right.mT * np.divide(1, singular, out=np.zeros_like(singular), where=fixed)[..., None, :]
    step = -np.vecmat(weight * residual, left)
    if objective == "aard":
        basis = jacobian @ to_parameters * (weight > 0)[..., None]  # orthogonal, so well conditioned
        step = _least_aard(residual, basis, weight, step)
    return np.matvec(to_parameters, step)


def _least_aard(residual: Floats, basis: Floats, weight: Floats, start: Floats) -> Floats:
    """The AARD has kinks and can have several minima, most of them at a vertex: an exact fit of p points."""

    def best_of(steps: Floats) -> Floats:
        costs = cost(residual[..., None, :] + steps @ basis.mT, weight[..., None, :], "aard")
        return np.take_along_axis(steps, costs.argmin(axis=-1)[..., None, None], axis=-2)[..., 0, :]

    chosen = _vertices(*basis.shape[-2:])
    vertices = -np.matvec(_inverse(basis[..., chosen, :]), residual[..., chosen])
    step = best_of(np.concatenate([np.stack([start, 0 * start], axis=-2), vertices], axis=-2))
    smoothed = _reweighted_least_squares(residual, basis, weight, step)
    step = best_of(np.stack([step, smoothed], axis=-2))
    for around in (smoothed, step):
        neighbours = _nearby_vertices(residual, basis, weight, around)
        step = best_of(np.concatenate([step[..., None, :], neighbours], axis=-2))
    return step


def _reweighted_least_squares(residual: Floats, basis: Floats, weight: Floats, step: Floats) -> Floats:
    ridge = 1e-12 * np.eye(basis.shape[-1])
    for smoothing in _SMOOTHING:
        ratio = np.exp(np.clip(residual + np.matvec(basis, step), -10, 10))
        pull = weight * ratio / np.hypot(ratio - 1, smoothing)
        curvature = basis.mT @ (basis * (pull * ratio)[..., None]) + ridge
        change = np.linalg.solve(curvature, np.vecmat(pull * (ratio - 1), basis)[..., None])[..., 0]
        step = step - change / np.maximum(1, np.linalg.norm(change, axis=-1, keepdims=True))
    return step


def _nearby_vertices(residual: Floats, basis: Floats, weight: Floats, step: Floats) -> Floats:
    """The vertex nearest to a step, and the next one along each of its edges in both directions."""
    distance = np.where(weight > 0, np.abs(residual + np.matvec(basis, step)), np.inf)
    nearest = np.argsort(distance, axis=-1)[..., : basis.shape[-1]]
    every_basis = np.broadcast_to(basis, (*distance.shape, basis.shape[-1]))
    inverse = _inverse(np.take_along_axis(every_basis, nearest[..., None], axis=-2))
    vertex = -np.matvec(inverse, np.take_along_axis(residual, nearest, axis=-1))
    edges = np.concatenate([inverse.mT, -inverse.mT], axis=-2)
    left = (residual + np.matvec(basis, vertex))[..., None, :]
    # The first point to be met along an edge is the one whose residual shrinks fastest for its size.
    speed = np.max(-(edges @ basis.mT) / np.where(np.abs(left) > 1e-10, left, np.inf), axis=-1, keepdims=True)
    moves = edges / np.where(speed > 1e-6, speed, np.inf)
    return vertex[..., None, :] + np.concatenate([0 * moves[..., :1, :], moves], axis=-2)


def _inverse(matrices: Floats) -> Floats:
    """Zero for a singular matrix, whose vertex is then the point where the step begins."""
    regular = (np.abs(np.linalg.det(matrices)) > 1e-14)[..., None, None]
    return np.linalg.inv(np.where(regular, matrices, np.eye(matrices.shape[-1]))) * regular


@cache
def _vertices(n_points: int, n_parameters: int) -> Indices:
    """Every choice of p points, or a fixed sample of them where there are many."""
    most = max(1, _MOST_VERTEX_POINTS // n_points)
    if comb(n_points, n_parameters) <= most:
        return np.array(list(combinations(range(n_points), n_parameters)))
    random = np.random.default_rng(0)
    return np.array([random.choice(n_points, n_parameters, replace=False) for _ in range(most)])
