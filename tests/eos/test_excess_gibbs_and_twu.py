"""Bubble points of CH4 + CO2 from an independent implementation, checked with teqp, yaeos or thermopack."""

import numpy as np
import pytest
from pytest import approx

from tieline import Component, InputError, Mixture

PAIR = [
    Component("CH4", 190.555, 4598837, 0.01131, twu=(0.1474, 0.9075, 1.8243)),
    Component("CO2", 304.2, 7376500, 0.225, twu=[0.1784, 0.8590, 2.4107]),
]


@pytest.mark.parametrize(
    ("parts", "P", "y"),
    [
        ({"alpha": "twu", "kij": 0.1}, 5622870.744, 0.3209451),
        ({"rule": "huron-vidal", "aij": [[0, 150], [100, 0]], "nonrandomness": 0.3}, 5295715.045, 0.3055539),
        (
            {"rule": "wong-sandler", "aij": 270 * np.array([[0, 0.6], [0.4, 0]]), "kij": 0.2},
            5465153.281,
            0.3170676,
        ),
    ],
)
def test_reference_bubble_points(parts, P, y):
    point = Mixture(PAIR, **parts).bubble_pressure(270.0, [0.1, 0.9])
    assert (point.P, point.y[0]) == (approx(P, rel=1e-8), approx(y, abs=1e-7))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Mixture(PAIR, aij=[[0, 1], [2, 0]]), "aij has no meaning under the vdw rule"),
        (lambda: Mixture(PAIR, nonrandomness=0.2), "nonrandomness has no meaning"),
        (lambda: Mixture(PAIR, "huron-vidal", kij=0.1), "kij has no meaning"),
        (lambda: Mixture(PAIR, "huron-vidal", aij=100), "2 × 2 matrix"),
        (lambda: Mixture(PAIR, "conformal", alpha="twu"), "needs alpha=soave"),
        (lambda: Mixture([Component("N2", 126.2, 33.9e5, 0.039)], alpha="twu"), "N2 has none"),
        (lambda: Mixture(PAIR, "wong-sandler").covolume([0.5, 0.5]), "give T"),
        (lambda: Component("N2", 126.2, 33.9e5, 0.039, twu=(1, 2)), "three finite numbers"),
    ],
)
def test_a_parameter_is_never_dropped_or_guessed(call, message):
    with pytest.raises(InputError, match=message):
        call()
