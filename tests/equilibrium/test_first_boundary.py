"""A dew point is where a vapour first condenses. The values are from an independent implementation."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

from equilibrium.gases import CH4, DECANE, MODELS, symmetric
from tieline import Component, InputError, Mixture, pure_saturation

CO2 = Component("CO2", 304.128, 73.773e5, 0.2239)
N2 = Component("N2", 126.192, 33.958e5, 0.0372)
O2 = Component("O2", 154.581, 50.43e5, 0.0222)
ARGON = Component("Ar", 150.687, 48.63e5, -0.0022)
PROPANE = Component("propane", 369.89, 42.512e5, 0.1521)
WATER = Component("water", 647.096, 220.64e5, 0.3443)
WET_CO2 = Mixture([CO2, WATER], kij=0.19)
CONDENSATE = Mixture([CH4, DECANE], kij=0.04)


def test_water_leaving_a_liquid_is_no_dew_point():
    mix = Mixture([PROPANE, WATER], kij=0.5)
    for check in (True, False):
        assert mix.dew_pressure(360, [0.995, 0.005], check_stability=check).P == approx(3597939.56, rel=1e-8)
    mix = Mixture([CO2, N2, WATER], kij=symmetric(0, 0.19, 0.48))
    assert mix.dew_temperature(70e5, [0.959, 0.04, 0.001]).T == approx(297.807504, abs=2e-6)


def test_a_trace_does_not_hide_a_dew_point():
    assert WET_CO2.dew_temperature(50e5, [0.9998, 0.0002]).T == approx(287.410993, abs=2e-6)
    assert WET_CO2.dew_temperature(np.linspace(1e5, 73e5, 145), [0.9998, 0.0002]).ok.all()
    air = Mixture([N2, O2, ARGON, CO2]).dew_temperature(31e5, [0.7808, 0.2095, 0.0093, 0.0004])
    assert air.T == approx(128.292493, abs=2e-6)


def test_a_boundary_between_two_dense_fluids_is_no_bubble_point():
    point = Mixture([CO2, N2]).bubble_temperature([81e5, 82e5], [0.95, 0.05])
    assert point.ok.tolist() == [True, False]
    assert point.T[0] == approx(299, abs=1.5)
    dense = WET_CO2.dew_temperature(300e5, [0.998, 0.002])
    assert not dense.ok
    assert "dense fluids" in dense.reason or "does not reach" in dense.reason


def test_a_dense_gas_near_its_critical_point_is_still_a_vapour():
    assert CONDENSATE.bubble_pressure(344.0, [0.89, 0.11]).P > 350e5


def test_a_liquid_boils_where_its_gas_first_leaves_and_not_where_that_dissolves_again():
    x, P = [0.5, 0.5], 150e5
    T = CONDENSATE.bubble_temperature(P, x).T
    assert (CONDENSATE.flash(np.linspace(250, T - 1e-3, 200), P, x).n_phases == 1).all()
    assert CONDENSATE.flash([T + 1e-3, 570.0], P, x).n_phases.tolist() == [2, 1]


def test_the_upper_dew_pressure_closes_the_two_phase_region():
    y = [0.98, 0.02]
    lower, upper = CONDENSATE.dew_pressure(380.0, y), CONDENSATE.dew_pressure(380.0, y, upper=True)
    P = np.outer([lower.P, upper.P], [1 - 1e-5, 1 + 1e-5]).ravel()
    assert CONDENSATE.flash(380.0, P, y).n_phases.tolist() == [1, 2, 2, 1]
    assert upper.x[1] > 0.1
    assert "critical point" in CONDENSATE.dew_pressure(380.0, [0.5, 0.5], upper=True).reason


def test_phases_are_labelled():
    split = WET_CO2.flash(
        [280.0, 280.0, 280.0, 500.0, 300.0], [20e5, 80e5, 1e1, 1e5, 1e5], [[0.5, 0.5]] * 4 + [[0, 1]]
    )
    assert [[each for each in row if each] for row in split.labels.tolist()] == [
        ["vapour", "liquid"],
        ["liquid", "liquid"],
        ["vapour"],
        ["vapour"],
        ["liquid"],
    ]
    assert split.vapour_fraction == approx([0.5, 0, 1, 1, 0], abs=1e-3)
    assert WET_CO2.flash(280.0, 20e5, [0.5, 0.5]).labels.tolist() == ["vapour", "liquid", ""]


@pytest.mark.parametrize("name", MODELS)
def test_the_vapour_fraction_has_no_jump_at_a_boundary(name):
    mix, z, T = MODELS[name], [0.08, 0.1, 0.82], np.linspace(225, 280, 23)
    for point, fraction in ((mix.bubble_pressure(T, z), 0), (mix.dew_pressure(T, z), 1)):
        beside = point.P[point.ok, None] * [1 - 1e-6, 1 + 1e-6]
        assert len(beside) > 15
        assert mix.flash(T[point.ok, None], beside, z).vapour_fraction == approx(fraction, abs=0.01)


def test_labelled_arguments_are_read_by_label():
    mix = Mixture([CH4, CO2], kij=0.1)
    right = mix.bubble_pressure(270.0, [0.1, 0.9]).P
    for x in (
        pd.Series({"CO2": 0.9, "CH4": 0.1}),
        pd.Series({"carbon dioxide": 0.9, "methane": 0.1}),
        pd.Series([0.1, 0.9]),
        pd.DataFrame({"x_CO2": [0.9], "x_CH4": [0.1]}),
        pd.DataFrame({"x2": [0.9], "x1": [0.1]}),
        xr.DataArray([[0.9], [0.1]], {"component": ["CO2", "CH4"]}, ("component", "point")),
        {"CO2": 0.9, "CH4": 0.1},
    ):
        assert mix.bubble_pressure(270.0, x).P == approx(right, rel=1e-12)
    with pytest.raises(InputError, match="x is labelled N2, CH4, but the components are CH4, CO2"):
        mix.bubble_pressure(270.0, pd.Series({"N2": 0.9, "CH4": 0.1}))
    kij = pd.DataFrame(symmetric(0.1, 0.2, 0.3), *[["CO2", "CH4", "N2"]] * 2)
    assert Mixture([N2, CH4, CO2], kij=kij).kij == approx(symmetric(0.3, 0.2, 0.1))


def test_an_unstable_state_is_not_true():
    assert not WET_CO2.stability(280.0, 20e5, [0.5, 0.5])
    assert WET_CO2.stability(500.0, 1e5, [0.5, 0.5])
    with pytest.raises(ValueError, match="ambiguous"):
        bool(WET_CO2.stability([280.0, 500.0], 1e5, [0.5, 0.5]))


def test_a_remainder_that_rounds_below_zero_is_zero():
    mix = MODELS["vdw"]
    assert 1 - 0.9 - 0.1 < 0
    assert mix.ln_phi(270, 1e6, [0.9, 0.1, 1 - 0.9 - 0.1]) == approx(mix.ln_phi(270, 1e6, [0.9, 0.1, 0]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Component.lookup(None), "identifier"),
        (lambda: Mixture(CO2), "components must be a list"),
        (lambda: pure_saturation("CO2", T=270), "component must be"),
        (lambda: WET_CO2.bubble_pressure(None, [0.5, 0.5]), "T must be finite, not None"),
        (lambda: WET_CO2.dew_temperature(None, [0.5, 0.5]), "P must be finite, not None"),
        (lambda: Mixture([CH4, CO2]).binary_diagram(270, P_max=100), "The unit is Pa"),
        (lambda: WET_CO2.envelope([0.5, 0.5], P_max=200), "The unit is Pa"),
    ],
)
def test_a_slip_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_diagram_in_a_vacuum_draws_a_word_on_the_unit():
    with pytest.warns(UserWarning, match="taken in Pa"):
        MODELS["vdw"].ternary_diagram(270, 80)


def test_the_pole_of_wong_and_sandler_s_rule_is_no_boundary():
    """Cooled from 841 K, this vapour passes its Boyle temperature before it reaches its dew point."""
    mix = Mixture(
        [PROPANE, Component("butane", 425.12, 37.96e5, 0.2002), CO2, WATER],
        "wong-sandler",
        kij=[[0, 0.2, 0.14, 0.57], [0.2, 0, 0.15, 0.23], [0.14, 0.15, 0, 0.37], [0.57, 0.23, 0.37, 0]],
        aij=[[0, 247, 36, 886], [273, 0, 99, 274], [96, 113, 0, 790], [1114, 279, 409, 0]],
        nonrandomness=0.154,
    )
    P, z = 392e5, [0.237, 0.059, 0.389, 0.315]
    dew = mix.dew_temperature(P, z)
    assert dew.T < WATER.Tc
    assert mix.flash(dew.T + np.array([-0.01, 0.01]), P, z).n_phases.tolist() == [2, 1]
    hot = mix.flash(np.arange(dew.T + 1, 1000), P, z)
    assert set(hot.n_phases[hot.ok]) == {1}
    assert set(hot.reason[~hot.ok]) == {"the mixing rule describes no fluid here"}
