import numpy as np
import pytest
import thermo

from equilibrium.gases import CH4, CO2, DECANE, ETHANE, MODELS, WATER
from tieline import Component, Mixture, pure_saturation
from tieline.equilibrium.results import Reason

METHANE_CO2 = Mixture([CH4, CO2], kij=0.1047)


def binary(x):
    return np.stack([x, 1 - np.asarray(x)], axis=-1)


def test_every_bubble_point_up_to_the_critical_point():
    bubble = METHANE_CO2.bubble_pressure(270, binary(np.arange(10, 363, 2) / 1000))
    assert bubble.ok.sum() == 177
    assert (np.diff(bubble.P) > 0).all()
    # The equilibrium conditions solved in 40-digit arithmetic, with derivatives of A taken numerically.
    assert bubble.P[-1] == pytest.approx(89.28425132e5, rel=1e-9)
    assert bubble.y[-1, 0] == pytest.approx(0.3636563836, abs=1e-8)


def test_beyond_the_critical_point_the_reason_and_the_limit_are_given():
    bubble = METHANE_CO2.bubble_pressure(270, binary([0.2, 0.364, 0.9]))
    assert list(bubble.reason) == ["", *["no bubble point: beyond the critical point"] * 2]
    assert np.isnan(bubble.P[1:]).all() and np.isnan(bubble.limit_P[0])
    # Midway between the liquid and the vapour of the last bubble point above.
    assert bubble.limit_z[1:, 0] == pytest.approx(0.36283, abs=1e-5)
    assert bubble.limit_P[1:] == pytest.approx(89.285e5, rel=1e-5)


@pytest.mark.parametrize("gap", [1e-3, 1e-4, 1e-5, 1e-6])
def test_a_bubble_point_a_hair_from_the_critical_point(gap):
    critical = METHANE_CO2.bubble_pressure(270, binary(0.5)).limit_z[0]
    bubble = METHANE_CO2.bubble_pressure(270, binary(critical - gap))
    assert bubble.y[0] - critical == pytest.approx(gap, rel=0.02)  # the dome is a parabola at its top


@pytest.mark.parametrize("mixture", MODELS.values(), ids=MODELS)
def test_the_four_calls_find_the_same_tie_line(mixture):
    T, x = np.linspace(220, 290, 15), [0.02, 0.03, 0.95]
    bubble = mixture.bubble_pressure(T, x)
    assert mixture.dew_pressure(T, bubble.y).x == pytest.approx(bubble.x, abs=1e-9)
    assert pytest.approx(T, rel=1e-9) == mixture.bubble_temperature(bubble.P, x).T
    assert pytest.approx(T, rel=1e-9) == mixture.dew_temperature(bubble.P, bubble.y).T


def test_of_two_dew_pressures_the_lower_is_given():
    upper = METHANE_CO2.bubble_pressure(270, binary(0.33))
    dew = METHANE_CO2.dew_pressure(270, upper.y)
    assert dew.P < 0.9 * upper.P
    assert list(METHANE_CO2.flash(270, dew.P * np.array([0.9999, 1.0001]), upper.y).n_phases) == [1, 2]


def test_both_lobes_of_an_isotherm_split_by_a_critical_azeotrope():
    bubble = Mixture([CO2, ETHANE], kij=0.13).bubble_pressure(296, binary([0.1, 0.6, 0.97]))
    assert list(bubble.ok) == [True, False, True]


def test_wet_co2_first_drops_water():
    dew = Mixture([CO2, WATER], kij=0.19).dew_pressure(290, binary(1 - 1e-3))
    assert dew.x[1] > 0.99


def test_steam_with_a_little_oil_drops_water_even_if_the_first_guess_is_oil():
    mixture, y = Mixture([WATER, DECANE], "conformal", kij=0.3), binary(np.linspace(0.9, 0.999, 100))
    dew = mixture.dew_pressure(318.0, y)
    assert dew.ok.all()
    assert (mixture.flash(318.0, 0.999 * dew.P, y).n_phases == 1).all()
    assert (mixture.flash(318.0, 1.001 * dew.P, y).n_phases == 2).all()


def test_a_bubble_curve_that_touches_neither_pure_component():
    """Above the lighter's critical temperature, the curve hangs from the three-phase line."""
    mixture = Mixture([ETHANE, Component("methanol", 512.6, 81e5, 0.565)], kij=0.05)
    three = mixture.three_phase_point(310.0)
    x = three.compositions[1] + np.array([0.005, -0.005])
    bubble = mixture.bubble_pressure(310.0, x)
    assert list(mixture.flash(310.0, bubble.P * np.array([0.9999, 1.0001]), x).n_phases) == [2, 1]


def test_a_liquid_that_splits_has_only_a_metastable_bubble_point():
    mixture, x = Mixture([CO2, DECANE], kij=0.13), binary(0.9)
    assert mixture.bubble_pressure(235, x).reason.endswith(Reason.UNSTABLE)
    metastable = mixture.bubble_pressure(235, x, check_stability=False)
    assert mixture.flash(235, 1.1 * metastable.P, x).n_phases == 2


def test_a_vapour_on_a_metastable_root_is_no_bubble_point():
    fluids = [Component("A", 316.4, 67.0e5, 0.372), Component("B", 408.9, 50.9e5, 0.353)]
    mixture, x = Mixture(fluids, "conformal", 0.179, -0.0033, 0.0052), binary(np.linspace(0.02, 0.6, 500))
    unchecked, checked = (mixture.bubble_pressure(258.6, x, check_stability=check) for check in (False, True))
    stable_volume = mixture.molar_volume(258.6, unchecked.P, unchecked.y)
    metastable = stable_volume < 0.5 * unchecked.v_vapour
    assert metastable.any()
    assert not checked.ok[metastable].any()


def test_a_boundary_followed_from_a_trace_component_keeps_the_trace():
    mixture, x = (
        Mixture([CH4, CO2, DECANE], kij=np.pad(METHANE_CO2.kij, (0, 1))),
        np.array([0.35, 0.65, 1e-14]),
    )
    bubble = mixture.bubble_pressure(270, x)
    liquid, vapour = np.log([x, bubble.y]) + mixture.ln_phi(270, bubble.P, [x, bubble.y])
    assert liquid == pytest.approx(vapour, abs=1e-9)


@pytest.mark.parametrize("T", [90.0, 220.0, 300.0, 304.1])
def test_vapour_pressure_agrees_with_thermo(T):
    expected = thermo.PR(Tc=CO2.Tc, Pc=CO2.Pc, omega=CO2.omega, T=T, P=1e5).Psat(T, polish=True)
    assert pytest.approx(expected, rel=1e-9) == pure_saturation(CO2, T).P
    assert pytest.approx(T, rel=1e-9) == pure_saturation(CO2, P=expected).T


@pytest.mark.parametrize("fluid", [CH4, CO2, DECANE, WATER], ids=lambda fluid: fluid.name)
@pytest.mark.parametrize("below", [1e3, 10.0])
def test_a_pure_fluid_just_under_its_critical_pressure_has_two_phases(fluid, below):
    point = pure_saturation(fluid, P=fluid.Pc - below)
    peer = thermo.PR(Tc=fluid.Tc, Pc=fluid.Pc, omega=fluid.omega, T=point.T, P=point.P)
    assert peer.Psat(point.T) == pytest.approx(fluid.Pc - below, abs=0.01 * below)
    assert point.v_vapour > 1.001 * point.v_liquid


def test_a_supercritical_fluid_does_not_boil():
    assert pure_saturation(CO2, 305).reason.endswith(Reason.SUPERCRITICAL)
    assert pure_saturation(CO2, P=74e5).reason.endswith(Reason.BEYOND_CRITICAL_POINT)
