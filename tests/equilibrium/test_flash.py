import numpy as np
import pytest

from equilibrium.gases import CO2, DECANE, ETHANE, N2, WATER, symmetric
from tieline import Component, Mixture
from tieline.equilibrium.results import Reason


def components(*constants):
    return [Component(f"fluid {i}", Tc, bar * 1e5, omega) for i, (Tc, bar, omega) in enumerate(constants)]


def test_each_phase_is_on_its_stable_root():
    fluids = components((304.19, 73.815, 0.2276), (190.56, 45.99, 0.0115), (617.7, 21.1, 0.4923))
    split = Mixture(fluids, kij=symmetric(0.0973, 0.1304, 0.0411)).flash(280, 80e5, [0.80, 0.15, 0.05])
    assert split.n_phases == 2
    assert sorted(split.fractions[:2]) == pytest.approx([0.04325, 0.95675], abs=1e-5)
    assert split.fractions[2] == 0


def test_a_trace_component_and_a_tiny_phase():
    alkanes = components(
        (425.12, 37.96, 0.200164), (469.7, 33.7, 0.251506), (507.6, 30.25, 0.301261), (540.2, 27.4, 0.349469)
    )
    mixture = Mixture(alkanes, kij=symmetric(0.0174, -0.0056, 0.0033, -0.00071726, 0.0074, -0.0078))
    z = np.array([2.984e-14, 0.0615, 3.48, 2.059]) / 5.6005
    split = mixture.flash(430.74, 701739.83, z)
    assert split.fractions[0] == pytest.approx(0.00149, abs=1e-5)
    assert split.fractions @ split.compositions == pytest.approx(z, rel=1e-10, abs=0)


@pytest.mark.parametrize("rule", ["vdw", "conformal"])
@pytest.mark.parametrize("excess", [1e-2, 1e-6])
def test_wet_co2_just_past_its_dew_point_drops_water(rule, excess):
    mixture, y = Mixture([CO2, WATER], rule, kij=0.19), [0.998, 0.002]
    split = mixture.flash(300, mixture.dew_pressure(300, y).P * np.array([1 - excess, 1 + excess]), y)
    assert list(split.n_phases) == [1, 2]
    assert split.compositions[1, 1, 1] > 0.99


@pytest.mark.parametrize(("k", "T"), [(0.13, 250.0), (-0.2, 250.0), (0.13, 288.0)])
def test_the_narrow_lens_beside_an_azeotrope_is_found(k, T):
    mixture, x = Mixture([CO2, ETHANE], kij=k), np.linspace([0.02, 0.98], [0.98, 0.02], 97)
    bubble = mixture.bubble_pressure(T, x, check_stability=False)
    clear = abs(bubble.y - x)[:, 0] > 1e-4
    assert (mixture.flash(T, bubble.P, (x + bubble.y) / 2).n_phases[clear] == 2).all()
    assert clear.sum() > 90


@pytest.mark.parametrize("T", [330.0, 336.3, 340.0])
def test_a_split_that_differs_in_density_alone_is_found(T):
    """A negative azeotrope above both critical temperatures, where no composition has two volume roots."""
    mixture = Mixture(
        components((316.5, 46.7, 0.17), (328.2, 64.2, 0.18)), "conformal", kij=-0.155, lij=-0.015
    )
    bubble = mixture.bubble_pressure(T, np.linspace([0.01, 0.99], [0.99, 0.01], 981), check_stability=False)
    clear = abs(bubble.y - bubble.x)[:, 0] > 5e-4
    share = np.array([0.05, 0.5, 0.95])[:, None, None]
    split = mixture.flash(T, bubble.P[clear], share * bubble.x[clear] + (1 - share) * bubble.y[clear])
    assert clear.sum() > 20
    assert (split.n_phases == 2).all()


def test_three_phases_come_lightest_first():
    mixture = Mixture([N2, DECANE, WATER], kij=symmetric(0.1, 0.4, 0.45))
    split = mixture.flash(300, 10e5, [0.3, 0.3, 0.4])
    assert split.n_phases == 3
    assert sorted(split.compositions.argmax(axis=1)) == [0, 1, 2]
    assert split.compositions[0, 0] > 0.99
    assert (np.diff(mixture.covolume(split.compositions) / split.volumes) > 0).all()


def test_four_phases_are_refused_by_name_and_the_batch_goes_on():
    liquids = components(*[(600.0, 30.0, 0.4)] * 3)
    mixture = Mixture([N2, *liquids], kij=symmetric(0.1, 0.1, 0.1, 0.4, 0.4, 0.4))
    split = mixture.flash(300, 10e5, [[0.25] * 4, [0.5, 0.5, 0, 0]])
    assert list(split.reason) == [Reason.TOO_MANY_PHASES, ""]
    assert np.isnan(split.fractions[0]).all()


@pytest.mark.parametrize("T", [300.0, 312.0, 316.0, 318.0, 318.5])
def test_the_shallow_middle_phase_near_a_critical_end_point_is_found(T):
    """Every answer must touch the convex hull of the Gibbs energy, taken on a fine grid."""
    fluids = components((305.4, 48.8, 0.099), (512.6, 80.9, 0.556))
    mixture = Mixture(fluids, "conformal", kij=-0.2684, lij=-0.0051, mij=-0.1863)
    w = np.linspace([0.2, 0.8], [0.999, 0.001], 4000)
    three = mixture.three_phase_point(T)
    offsets = np.geomspace(1e-6, 1e-2, 9)
    nudge = np.array([1e-5, -1e-5])
    feeds = np.concatenate([w[::100], three.compositions + nudge, three.compositions - nudge])
    for P in three.P * (1 + np.concatenate([-offsets, offsets])):
        x = mixture.flash(T, P, feeds).compositions[:, 0]
        plane = np.log(x) + mixture.ln_phi(T, P, x)
        gibbs = (w * (np.log(w) + mixture.ln_phi(T, P, w))).sum(axis=1)
        assert (gibbs[:, None] - w @ plane.T).min() > -1e-9
