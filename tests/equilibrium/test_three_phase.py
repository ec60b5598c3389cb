import numpy as np
import pytest
from thermo import PRMIX

from equilibrium.fluids import ETHANE, METHANOL, published
from equilibrium.gases import CH4, CO2, DECANE, N2, WATER
from tieline import Mixture
from tieline.equilibrium.three_phase import NO_THREE_PHASES
from tieline.errors import InputError


@pytest.mark.parametrize(
    ("pair", "kij", "T"),
    [((ETHANE, METHANOL), -0.0051, 260.0), ((CO2, WATER), -0.05, 298.0), ((DECANE, WATER), 0.4, 300.0)],
)
def test_the_phases_have_equal_fugacities_in_thermo(pair, kij, T):
    mix = Mixture(pair, kij=kij)
    point = mix.three_phase_point(T)
    constants = {name + "s": [getattr(fluid, name) for fluid in pair] for name in ("Tc", "Pc", "omega")}
    vapour, light, heavy = (
        PRMIX(T=T, P=float(point.P), zs=x.tolist(), kijs=mix.kij.tolist(), **constants)
        for x in point.compositions
    )
    np.testing.assert_allclose([light.fugacities_l, heavy.fugacities_l], [vapour.fugacities_g] * 2, rtol=1e-7)
    np.testing.assert_allclose(point.volumes, [vapour.V_g, light.V_l, heavy.V_l], rtol=1e-8)
    assert abs(point.compositions[1, 0] - point.compositions[2, 0]) > 0.3


def test_the_flash_changes_phases_at_that_pressure():
    mix = published(ETHANE, METHANOL)
    point = mix.three_phase_point(260.0)
    below, above = mix.flash(260.0, point.P * np.array([1 - 1e-6, 1 + 1e-6]), [0.6, 0.4]).compositions
    np.testing.assert_allclose(below[:2], point.compositions[[0, 2]], atol=1e-4)
    np.testing.assert_allclose(above[:2], point.compositions[[1, 2]], atol=1e-4)


def test_a_batch_gives_what_its_states_give_alone_whatever_the_start():
    k, T = np.array([-0.15, -0.02, 0.0, 0.05]), np.array([[220.0], [280.0], [350.0]])
    mix = Mixture([ETHANE, METHANOL], kij=k[:, None, None] * (1 - np.eye(2)))
    alone = [[mix.replace(kij=value).three_phase_point(t).P for value in k] for t in T[:, 0]]
    assert 4 <= np.isfinite(alone).sum() <= 8
    elsewhere = Mixture([CO2, WATER], kij=-0.05).three_phase_point(298.0)
    for start in (None, mix.three_phase_point(T - 1), elsewhere):
        found = mix.three_phase_point(T, start=start)
        np.testing.assert_allclose(found.P, alone, rtol=1e-9)
        assert (found.reason == np.where(found.ok, "", NO_THREE_PHASES)).all()


@pytest.mark.parametrize("T", [318.0, 318.9])
def test_next_to_the_upper_critical_end_point(T):
    mix = published(ETHANE, METHANOL)
    point = mix.three_phase_point(T)
    assert 0.005 < point.compositions[0, 0] - point.compositions[1, 0] < 0.025
    x = np.append(point.compositions[:, 0], np.linspace(0.01, 0.999, 5000))
    z = np.stack([x, 1 - x], axis=-1)
    mu = np.log(z) + mix.ln_phi(T, point.P, z)
    distance = (z * (mu - mu[0])).sum(axis=-1)
    np.testing.assert_allclose(distance[:3], 0, atol=1e-10)
    assert distance.min() > -1e-10


def test_a_miscible_pair_has_none():
    point = published(CH4, CO2).three_phase_point(270.0)
    assert (point.ok, point.reason) == (False, NO_THREE_PHASES)
    assert np.isnan(point.compositions).all()


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="needs 2 components"):
        published(N2, CH4, CO2).three_phase_point(260.0)
    with pytest.raises(InputError, match="T must be positive"):
        published(CH4, CO2).three_phase_point([260.0, -13.0])
    with pytest.raises(InputError, match="broadcast"):
        Mixture([CH4, CO2], kij=np.zeros((3, 2, 2))).three_phase_point([250.0, 260.0])
