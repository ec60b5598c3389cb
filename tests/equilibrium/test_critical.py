import numpy as np
import pytest

from equilibrium.fluids import ETHANE, METHANOL, NU, published
from equilibrium.gases import CH4, CO2, DECANE, N2, WATER
from tieline import Component, Mixture
from tieline.equilibrium.critical import NO_CRITICAL_POINT, UNSTABLE_CRITICAL_POINT
from tieline.errors import InputError


def teqp_model(mix):
    teqp = pytest.importorskip("teqp")
    keys = {"Tcrit / K": "Tc", "pcrit / Pa": "Pc", "acentric": "omega"}
    constants = {key: [getattr(fluid, name) for fluid in mix.components] for key, name in keys.items()}
    return teqp.make_model({"kind": "PR", "model": constants | {"kmat": mix.kij.tolist()}})


def test_the_critical_line_is_the_one_that_teqp_traces():
    mix = published(CH4, CO2, rule="vdw")
    options = pytest.importorskip("teqp").TCABOptions()
    options.polish = True  # else the integrated line drifts by kelvins
    options.max_dt = 300
    line = teqp_model(mix).trace_critical_arclength_binary(
        CO2.Tc, np.array([0, CO2.Pc / (0.3074013087 * 8.314462618 * CO2.Tc)]), options=options
    )
    keys = ("rho0 / mol/m^3", "rho1 / mol/m^3", "T / K", "p / Pa")
    methane, carbon_dioxide, T, P = (np.array([point[key] for point in line]) for key in keys)
    x = methane / (methane + carbon_dioxide)
    x, T, P = x[x < 0.6], T[x < 0.6], P[x < 0.6]
    found = mix.critical_point(np.stack([x, 1 - x], axis=-1))
    assert x.max() > 0.5
    np.testing.assert_allclose(found.T, T, rtol=1e-7)
    np.testing.assert_allclose(found.P, P, rtol=1e-6)


def test_four_components_meet_the_criticality_conditions_of_teqp():
    # Not decane: teqp takes the 1978 form of kappa above an acentric factor of 0.491.
    heptane = Component("heptane", 540.2, 27.4e5, 0.349)
    mix = Mixture([CH4, CO2, ETHANE, heptane], kij=0.05 * (1 - np.eye(4)))
    z = np.random.default_rng(1).dirichlet(np.full(4, 4.0), 5)
    found, model = mix.critical_point(z), teqp_model(mix)
    for T, rho in zip(found.T, z / found.volume[:, None], strict=True):
        at, beside = (model.get_criticality_conditions(T * shift, rho * shift) for shift in (1, 1.01))
        assert (np.abs(at) < 1e-6 * np.abs(beside)).all()


@pytest.mark.parametrize("rule", ["vdw", "conformal"])
def test_a_pure_component_has_its_own_constants(rule):
    found = published(N2, CH4, CO2, rule=rule, epsilon=5, nu=NU).critical_point(np.eye(3))
    np.testing.assert_allclose(found.T, [126.2, 190.6, 304.2], rtol=1e-8)
    np.testing.assert_allclose(found.P, [33.9e5, 46.0e5, 73.8e5], rtol=1e-7)


def test_the_fugacity_has_a_level_inflection_under_the_conformal_rule():
    mix = published(N2, CO2)
    found = mix.critical_point([0.3, 0.7])
    x = 0.3 + np.array([-1e-4, 0, 1e-4])
    ln_f = np.log(x) + mix.ln_phi(found.T, found.P, np.stack([x, 1 - x], axis=-1))[:, 0]
    assert abs(ln_f[2] - ln_f[0]) / 2e-4 < 1e-5  # 3.3 in an ideal solution
    assert abs(ln_f[2] - 2 * ln_f[1] + ln_f[0]) / 1e-8 < 1e-3  # 11 in an ideal solution


def test_compositions_broadcast_with_parameters():
    k, z = np.array([0.0, 0.05, 0.1]), np.array([[[0.1, 0.9]], [[0.3, 0.7]]])
    found = Mixture([CH4, CO2], kij=k[:, None, None] * (1 - np.eye(2))).critical_point(z)
    alone = Mixture([CH4, CO2], kij=0.05).critical_point([0.3, 0.7])
    assert found.T.shape == (2, 3)
    assert (alone.ok, alone.reason) == (True, "")
    np.testing.assert_allclose(found.T[1, 1], alone.T, rtol=1e-9)
    assert np.ptp(found.T[1]) > 1


def test_a_composition_without_a_stable_critical_point_says_why():
    # The critical line from methane ends on a three-phase line; water's leaves for infinite pressure.
    unstable = Mixture([CH4, DECANE], kij=0.04).critical_point([[0.5, 0.5], [0.999, 0.001]])
    assert list(unstable.ok) == [True, False]
    assert unstable.reason[1] == UNSTABLE_CRITICAL_POINT
    missing = Mixture([N2, WATER], kij=0.3).critical_point([0.8, 0.2])
    assert missing.reason == NO_CRITICAL_POINT
    assert np.isnan([missing.T, missing.P, missing.volume]).all()


def test_bad_compositions_are_refused():
    with pytest.raises(InputError, match="2 components"):
        published(ETHANE, METHANOL).critical_point([0.2, 0.3, 0.5])
