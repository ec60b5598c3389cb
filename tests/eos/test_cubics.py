"""The cubic forms, against their published constants, an independent implementation and `thermo`."""

import numpy as np
import pytest
import thermo

from equilibrium.gases import CO2, MODELS
from tieline import Component, InputError, Mixture, pure_saturation
from tieline.eos.cubics import CUBICS

SRK_OMEGA_B = (2 ** (1 / 3) - 1) / 3


@pytest.mark.parametrize(
    ("eos", "omega_a", "omega_b"),
    [("pr", 0.4572355289213822, 0.07779607390388846), ("srk", 1 / (27 * SRK_OMEGA_B), SRK_OMEGA_B)],
)
def test_the_critical_constants_follow_from_the_two_deltas(eos, omega_a, omega_b):
    packing, attraction, found = CUBICS[eos].critical_point()
    assert (attraction * found, found) == pytest.approx((omega_a, omega_b), rel=1e-14)
    pure = Mixture([CO2], eos=eos)
    point = pure.critical_point([1.0])
    assert pytest.approx((CO2.Tc, CO2.Pc), rel=1e-7) == (point.T, point.P)
    assert pure.covolume([1.0]) / point.volume == pytest.approx(packing, rel=1e-6)


def test_a_bubble_point_of_soave_redlich_kwong():
    pair = [Component("CH4", 190.555, 4598837, 0.01131), Component("CO2", 304.2, 7376500, 0.225)]
    point = Mixture(pair, kij=0.1, eos="srk").bubble_pressure(270, [0.1, 0.9])
    assert (point.P, point.y[0]) == pytest.approx((5509219.548, 0.3153363), rel=2e-7)


@pytest.mark.parametrize(("T", "P", "phase"), [(270, 120e5, "l"), (300, 20e5, "g"), (200, 80e5, "l")])
def test_fugacities_of_soave_redlich_kwong_agree_with_thermo(T, P, phase):
    mix, z = MODELS["srk-vdw"], [0.10, 0.15, 0.75]
    Tc, Pc, omega = np.transpose([(each.Tc, each.Pc, each.omega) for each in mix.components]).tolist()
    peer = thermo.SRKMIX(Tc, Pc, omega, z, kijs=mix.kij.tolist(), T=T, P=P)
    assert mix.ln_phi(T, P, z) == pytest.approx(getattr(peer, f"lnphis_{phase}"), abs=1e-9)


def test_saturation_of_soave_redlich_kwong_keeps_two_phases_up_to_the_critical_point():
    T = CO2.Tc - np.array([80, 10, 1e-3])
    point = Mixture([CO2], eos="srk").bubble_pressure(T, [1.0])
    expected = [thermo.SRK(CO2.Tc, CO2.Pc, CO2.omega, T=each, P=1e5).Psat(each, polish=True) for each in T]
    assert pytest.approx(expected, rel=1e-8) == point.P
    assert (point.v_vapour > point.v_liquid).all()
    assert abs(point.P[0] / pure_saturation(CO2, T=T[0]).P - 1) > 1e-3


@pytest.mark.parametrize("part", [{"eos": "rk"}, {"alpha": "none"}, {"rule": "linear"}, {"eos": ["pr"]}])
def test_an_unknown_part_is_refused_with_the_known_ones(part):
    with pytest.raises(InputError, match=f"{next(iter(part))} must be one of"):
        Mixture([CO2], **part)


def test_a_copy_keeps_its_cubic():
    assert MODELS["srk-vdw"].replace(lij=None).eos == "srk"
