"""Values from an independent complex-step implementation, and from `thermo`."""

import numpy as np
import pytest
import thermo

from equilibrium.gases import ATOMIC_NU, CO2, MODELS
from tieline import Component, Mixture
from tieline.equilibrium.results import Reason
from tieline.substances.dispersion import dispersion_from, triple_dipole_constant

NAPHTHALENE = Mixture(
    [Component("CO2", 304.2, 73.76e5, 0.225), Component("naphthalene", 748.4, 40.5e5, 0.302)], kij=0.103
)


def naphthalene_solubility(T, P, **options):
    return NAPHTHALENE.solid_solubility(T, P, 1e5 * 10 ** (8.722 - 3783 / T), 109.01e-6, **options)


@pytest.mark.parametrize(
    ("model", "ln_phi", "P", "y"),
    [
        ("vdw", (0.88804282, 0.25094870, -1.30861545), 8.7743148e6, (0.2208317, 0.1977817, 0.5813866)),
        ("conformal", (0.82907577, 0.21507027, -1.29726436), 8.5827835e6, (0.2094893, 0.1906157, 0.5998950)),
        (
            "conformal-3body",
            (0.85052016, 0.22609008, -1.29579631),
            8.7877452e6,
            (0.2090259, 0.1904314, 0.6005427),
        ),
    ],
)
def test_fugacity_and_bubble_point(model, ln_phi, P, y):
    assert MODELS[model].ln_phi(270, 120e5, [0.10, 0.15, 0.75]) == pytest.approx(ln_phi, rel=1e-6)
    bubble = MODELS[model].bubble_pressure(270, [0.08, 0.10, 0.82])
    assert (bubble.ok, bubble.reason) == (True, "")
    assert pytest.approx(P, rel=1e-6) == bubble.P
    assert bubble.y == pytest.approx(y, rel=1e-6)


@pytest.mark.parametrize(
    ("T", "k", "y"),
    [(313.15, 0.3640, (5.007861e-6, 2.574407e-5)), (393.15, 0.4604, (8.312269e-6, 7.856270e-5))],
)
def test_orange_30(T, k, y):
    mixture = Mixture([CO2, Component("Orange 30", 892.42, 24.83e5, 2.05)], kij=k)
    found = mixture.solid_solubility(
        T, [110e5, 330e5], np.exp(38.3625 - 14613.55 / T), 273e-6, check_stability=False
    )
    assert found.y == pytest.approx(y, rel=1e-6)


@pytest.mark.parametrize(
    ("T", "bar", "y"),
    [
        (308.15, 86.8, 4.393157e-3),
        (308.15, 255.3, 1.527656e-2),
        (333.55, 108.4, 2.609628e-3),
        (333.55, 206, 3.715804e-2),
    ],
)
def test_naphthalene_takes_the_smallest_root(T, bar, y):
    assert naphthalene_solubility(T, bar * 1e5, check_stability=False).y == pytest.approx(y, rel=1e-6)


def test_a_saturated_fluid_that_would_form_a_liquid_is_refused():
    T, P = np.array([308.15, 333.55]), np.array([255.3e5, 206e5])
    assert list(naphthalene_solubility(T, P).reason) == ["", Reason.UNSTABLE]
    # The evidence: some liquid lies below the tangent plane of the second fluid.
    y, w = np.array([1 - 3.715804e-2, 3.715804e-2]), np.linspace([0.8, 0.2], [0.2, 0.8], 50)
    ln_f = np.log([y, *w]) + NAPHTHALENE.ln_phi(T[1], P[1], [y, *w])
    assert (w * (ln_f[1:] - ln_f[0])).sum(axis=1).min() < -1e-3


def test_a_solid_above_its_sublimation_point_has_no_solubility():
    assert NAPHTHALENE.solid_solubility(600.0, 1e5, 2e5, 109e-6).reason == Reason.NO_SOLID


def test_triple_dipole_constant():
    gases = [dispersion_from(*values) for values in ((11.74, 73.39), (17.24, 129.6), (17.50, 158.7))]
    assert triple_dipole_constant(*gases) / ATOMIC_NU == pytest.approx(1305, abs=0.5)


def test_vdw_agrees_with_thermo_on_either_root():
    mixture, rng = MODELS["vdw"], np.random.default_rng(0)
    constants = {f"{key}s": [getattr(c, key) for c in mixture.components] for key in ("Tc", "Pc", "omega")}
    two_roots = 0
    for T, P, z in zip(
        rng.uniform(90, 400, 300), 10 ** rng.uniform(2, 8, 300), rng.dirichlet([1, 1, 1], 300), strict=True
    ):
        eos = thermo.PRMIX(T=float(T), P=float(P), zs=z.tolist(), kijs=mixture.kij.tolist(), **constants)
        two_roots += eos.phase == "l/g"
        assert mixture.ln_phi(T, P, z) == pytest.approx(
            getattr(eos, f"lnphis_{eos.more_stable_phase}"), abs=1e-9
        )
        assert mixture.molar_volume(T, P, z) == pytest.approx(
            getattr(eos, f"V_{eos.more_stable_phase}"), rel=1e-10
        )
    assert two_roots > 50
