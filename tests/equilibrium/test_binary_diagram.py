import numpy as np
import pytest
import xarray as xr
from scipy.spatial import ConvexHull

from equilibrium.fluids import ETHANE, METHANOL, alike, ends, published
from equilibrium.gases import CH4, CO2, DECANE, N2, WATER
from tieline import Component, Mixture
from tieline.errors import InputError
from tieline.study.storage import read_result, write_result

HYDROGEN = Component("hydrogen", 33.2, 13.0e5, -0.218)
THREE_BRANCHES = ["edge/three-phase", "edge/three-phase"]

# name: mixture, T, P_max, how the branches end
KINDS = {
    "critical end": (published(CH4, CO2), 270, 1e8, ["critical/edge"]),
    "lens": (published(N2, CH4), 110, 1e8, ["edge/edge"]),
    "azeotrope": (Mixture([CO2, ETHANE], kij=0.13), 250, 1e8, ["edge/edge"]),
    "two lobes": (Mixture([CO2, ETHANE], kij=0.13), 293, 1e8, ["critical/edge"] * 2),
    "azeotrope above the cap": (Mixture([CO2, ETHANE], kij=0.13), 250, 20e5, ["edge/open"] * 2),
    "both pure fluids above the cap": (alike(2, -0.15), 250, 12e5, ["open/open"]),
    "island above both critical temperatures": (alike(2, -0.15), 310, 1e8, ["critical/critical"]),
    "open, vdw": (published(N2, METHANOL, rule="vdw"), 250, 5e7, ["edge/open"]),
    "open, conformal": (published(N2, METHANOL), 250, 1e9, ["edge/open"]),
    "open, hydrogen": (Mixture([HYDROGEN, DECANE]), 250, 1e8, ["edge/open"]),
    "gas-gas": (Mixture([N2, WATER], kij=0.3), 650, 1e9, ["critical/open"]),
    "liquids that mix": (published(ETHANE, METHANOL), 260, 1e8, ["critical/three-phase", *THREE_BRANCHES]),
    "heteroazeotrope": (Mixture([DECANE, WATER], kij=0.4), 300, 1e7, [*THREE_BRANCHES, "open/three-phase"]),
    "one phase": (published(N2, CH4), 300, 1e8, []),
}


def hull_splits(mix, T, P):
    """The ends of the double tangents to the Gibbs energy, by brute force on a grid."""
    x = np.linspace(1e-9, 1 - 1e-9, 4001)
    z = np.stack([x, 1 - x], axis=-1)
    gibbs = (z * (np.log(z) + mix.ln_phi(T, P, z))).sum(axis=-1)
    gibbs -= np.interp(x, x[[0, -1]], gibbs[[0, -1]])
    hull = ConvexHull(np.stack([np.append(x, 0.5), np.append(gibbs, 1e3)], axis=-1))
    chords = hull.simplices[(hull.simplices < len(x)).all(axis=1)]
    return np.sort(x[chords[np.ptp(chords, axis=1) > 1]], axis=None)


def traced_splits(diagram, P):
    x, ln_P = diagram.tie_composition.values[..., 0], np.log(diagram.tie_P.values / P)
    (i,) = np.nonzero((ln_P[:-1] * ln_P[1:] < 0) & (np.diff(diagram.tie_branch.values) == 0))
    return np.sort(x[i] + (ln_P[i] / (ln_P[i] - ln_P[i + 1]))[:, None] * (x[i + 1] - x[i]), axis=None)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_diagram_is_the_convex_hull_of_the_gibbs_energy(kind):
    mix, T, P_max, expected = KINDS[kind]
    diagram = mix.binary_diagram(T, P_max)
    assert ends(diagram) == expected
    pressures = [P_max * 0.99, P_max * 0.1]
    for branch in range(diagram.sizes["branch"]):
        P = diagram.tie_P.values[diagram.tie_branch.values == branch]
        pressures += list(P.min() + np.ptp(P) * np.array([0.2, 0.5, 0.8]))
    for P in pressures:
        np.testing.assert_allclose(traced_splits(diagram, P), hull_splits(mix, T, P), atol=2e-3)


def test_the_critical_point_lies_just_beyond_the_last_known_bubble_point():
    diagram = published(CH4, CO2, rule="vdw").binary_diagram(270)
    assert 0.362 < diagram.critical_composition.values[0, 0] < 0.36410
    assert 89.2836e5 < diagram.critical_P.item() < 89.29e5


@pytest.mark.parametrize("kind", ["critical end", "liquids that mix", "gas-gas"])
def test_critical_ends_meet_the_critical_conditions(kind):
    mix, T, P_max, _ = KINDS[kind]
    diagram = mix.binary_diagram(T, P_max)
    x = diagram.critical_composition.values[:, :1] + np.array([-1e-3, 1e-3])
    ln_f = np.log(x) + mix.ln_phi(T, diagram.critical_P.values[:, None], np.stack([x, 1 - x], -1))[..., 0]
    assert np.abs(np.diff(ln_f) / np.diff(np.log(x))).max() < 5e-3  # 1 in an ideal solution


@pytest.mark.parametrize("kind", ["two lobes", "island above both critical temperatures"])
def test_both_critical_ends_are_critical_points(kind):
    mix, T, P_max, _ = KINDS[kind]
    diagram = mix.binary_diagram(T, P_max)
    found = mix.critical_point(diagram.critical_composition.values)
    np.testing.assert_allclose([found.T, found.P], [[T, T], diagram.critical_P], rtol=1e-6)


@pytest.mark.parametrize("below", [1e-1, 1e-3, -1e-3, -1e-1])
def test_isotherms_next_to_a_pure_critical_temperature(below):
    mix = published(CH4, CO2, rule="vdw")
    assert ends(mix.binary_diagram(CO2.Tc - below)) == (["critical/edge"] if below > 0 else [])
    mix = Mixture([CH4, ETHANE])
    diagram = mix.binary_diagram(CH4.Tc - below)
    assert ends(diagram) == (["edge/edge"] if below > 0 else ["critical/edge"])
    found = mix.critical_point(diagram.critical_composition.values)
    np.testing.assert_allclose(found.T, CH4.Tc - below, atol=1e-4)


def test_the_azeotrope_of_a_symmetric_pair_is_equimolar_and_the_highest_pressure():
    diagram = alike(2, 0.1).binary_diagram(250)
    np.testing.assert_allclose(diagram.azeotrope_composition, [[0.5, 0.5]], atol=1e-9)
    assert diagram.azeotrope_P.item() == diagram.tie_P.max()


def test_an_open_end_lies_at_the_cap_and_an_edge_at_the_pure_fluid():
    mix = published(N2, METHANOL)
    diagram = mix.binary_diagram(250, 180e5)
    assert diagram.tie_P.values[-1] == pytest.approx(180e5, rel=1e-9)
    assert (diagram.tie_composition.values[0] == [0, 1]).all()
    assert diagram.tie_P.values[0] == pytest.approx(mix.bubble_pressure(250, [0, 1]).P, rel=1e-8)


def test_the_branches_at_a_three_phase_line_are_named():
    diagram = published(ETHANE, METHANOL).binary_diagram(260)
    liquids = diagram.branch_kind.values[diagram.tie_branch.values] == "liquid-liquid"
    assert diagram.tie_P.values[liquids].min() == diagram.three_phase_P.item()
    assert diagram.tie_volume.values[liquids].max() < 1e-4 < diagram.tie_volume.values[~liquids, 0].min()


@pytest.mark.parametrize("kind", ["liquids that mix", "one phase"])
def test_a_diagram_can_be_stored(kind, tmp_path):
    diagram = Mixture.binary_diagram(*KINDS[kind][:3])
    write_result(diagram, tmp_path / "diagram.nc")
    xr.testing.assert_equal(read_result(tmp_path / "diagram.nc").to_dataset(), diagram)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((published(N2, CH4, CO2), 270), "needs 2 components"),
        ((published(CH4, CO2), [260, 270]), "one T"),
        ((published(CH4, CO2), 270, 0), "P_max must be positive"),
        ((Mixture([CH4, CO2], kij=np.zeros((3, 2, 2))), 270), "one set of parameters"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Mixture.binary_diagram(*arguments)
