"""What thermodynamics demands of every model, on seeded random states."""

import numpy as np
import pytest

from equilibrium.gases import ATOMIC_NU, CH4, CO2, ETHANE, MODELS, N2, select
from tieline import Mixture
from tieline.constants import R

every_model = pytest.mark.parametrize("mixture", MODELS.values(), ids=MODELS)


@pytest.fixture
def states():
    rng = np.random.default_rng(1)
    return rng.uniform(150, 400, 200), 10 ** rng.uniform(4, 7.7, 200), rng.dirichlet([2, 2, 2], 200)


@every_model
def test_derivatives_agree_with_differences(mixture, states):
    T, P, z = states
    rho = z / mixture.molar_volume(T, P, z)[:, None]
    here, step = mixture.helmholtz(T, rho), 1e-4 * rho.sum(axis=1, keepdims=True)
    for j, unit in enumerate(np.eye(3)):
        up, down = (mixture.helmholtz(T, rho + sign * 0.1 * step * unit) for sign in (1, -1))
        assert (up.energy - down.energy) / (0.2 * step[:, 0]) == pytest.approx(here.potential[:, j], abs=1e-7)
        assert (up.potential - down.potential) / 0.2 == pytest.approx(
            here.hessian[:, j] * step, rel=1e-6, abs=1e-12
        )


@every_model
def test_pressure_and_fugacity_follow_from_the_helmholtz_energy(mixture, states):
    T, P, z = states
    v = mixture.molar_volume(T, P, z)
    phase = mixture.helmholtz(T, z / v[:, None])
    assert pytest.approx(P, rel=1e-8) == phase.P
    assert phase.potential - np.log(P * v / (R * T))[:, None] == pytest.approx(
        mixture.ln_phi(T, P, z), abs=1e-10
    )


@every_model
def test_gibbs_duhem(mixture, states):
    T, P, z = states
    step = 1e-6 * np.array([1, -0.3, -0.7])
    change = mixture.ln_phi(T, P, z + step) - mixture.ln_phi(T, P, z - step)
    assert abs(change).max() > 1e-6
    assert abs((z * change).sum(axis=1)).max() < 1e-12


@every_model
def test_the_root_has_the_lowest_gibbs_energy(mixture, states):
    """G = A + Pv is least at the stable volume."""
    T, P, z = states

    def gibbs(v):
        energy = mixture.helmholtz(T, z / v[..., None]).energy
        return energy * v - np.log(v) + P * v / (R * T)

    grid = mixture.covolume(z, T=T) / np.geomspace(1e-5, 0.98, 2000)[:, None]
    assert (gibbs(mixture.molar_volume(T, P, z)) <= gibbs(grid).min(axis=0) + 1e-12).all()


@every_model
def test_component_order_is_irrelevant(mixture, states):
    T, P, z = states
    order = [2, 0, 1]
    other = select(mixture, order)
    assert other.ln_phi(T, P, z[:, order]) == pytest.approx(mixture.ln_phi(T, P, z)[:, order], abs=1e-11)
    assert other.flash(T, P, z[:, order]).fractions == pytest.approx(
        mixture.flash(T, P, z).fractions, abs=1e-8
    )
    assert (
        pytest.approx(mixture.dew_pressure(T, z).P, rel=1e-8, nan_ok=True)
        == other.dew_pressure(T, z[:, order]).P
    )


@every_model
@pytest.mark.parametrize("pair", [[0, 1], [0, 2], [1, 2]])
def test_a_ternary_with_one_component_absent_is_the_binary_without_three_body_term(mixture, pair, states):
    T, P, z = states
    z[:, 3 - sum(pair)] = 0
    z /= z.sum(axis=1, keepdims=True)
    binary, edge = select(mixture, pair).replace(epsilon=0), z[:, pair]
    assert mixture.ln_phi(T, P, z)[:, pair] == pytest.approx(binary.ln_phi(T, P, edge), abs=1e-11)

    split = mixture.flash(T, P, z)
    assert split.compositions[..., pair] == pytest.approx(
        binary.flash(T, P, edge).compositions, abs=1e-8, nan_ok=mixture.rule == "wong-sandler"
    )
    assert not np.delete(split.compositions[split.ok], pair, axis=-1).any()
    for call, given in {"pressure": T, "temperature": P}.items():
        for side in ("bubble", "dew"):
            ours, expected = (
                getattr(mixture, f"{side}_{call}")(given, z),
                getattr(binary, f"{side}_{call}")(given, edge),
            )
            assert expected.ok.any()
            assert pytest.approx(expected.T * expected.P, rel=1e-7, nan_ok=True) == ours.T * ours.P
            assert ours.y[:, pair] == pytest.approx(expected.y, abs=1e-7, nan_ok=True)


@pytest.mark.parametrize("rule", ["vdw", "conformal"])
def test_the_three_body_term_is_the_published_sum_over_triples(rule):
    """Benmekki and Mansoori (1988), eqs. 6-10, in their own variables."""
    avogadro, T, rho = 6.02214076e23, 250.0, np.array([2000.0, 3000.0, 9000.0, 4000.0])
    triples = {(0, 1, 2): 1305, (0, 1, 3): 2000, (0, 2, 3): 2200, (1, 2, 3): 3000}
    nu, x = np.zeros((4, 4, 4)), rho / rho.sum()
    for triple, value in triples.items():
        nu[triple] = value * ATOMIC_NU
    off = Mixture([N2, CH4, CO2, ETHANE], rule)
    eta = off.covolume(x) * rho.sum() / 4
    d_cubed = 6 * eta / (np.pi * avogadro * rho.sum())
    f = (9.87749 * eta**2 + 11.76739 * eta**3 - 4.20030 * eta**4) / (1 - 1.12789 * eta + 0.73166 * eta**2)
    expected = sum(x[list(t)].prod() * avogadro * nu[t] * f / d_cubed**3 for t in triples) / (R * T)
    added = off.replace(epsilon=1, nu=nu).helmholtz(T, rho).energy - off.helmholtz(T, rho).energy
    assert added / rho.sum() == pytest.approx(expected, rel=1e-9)


@every_model
def test_splitting_a_component_into_many_changes_nothing(mixture):
    many = select(mixture, np.repeat([0, 1, 2], 20))
    z = np.array([0.1, 0.15, 0.75])
    expected = mixture.flash(260, 60e5, z)
    assert expected.n_phases == 2
    assert many.flash(260, 60e5, np.repeat(z / 20, 20)).fractions == pytest.approx(
        expected.fractions, abs=1e-9
    )
