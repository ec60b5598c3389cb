import numpy as np
import pytest
from scipy.spatial import ConvexHull

from equilibrium.fluids import ETHANE, METHANOL, NU, alike, ends, published
from equilibrium.gases import CH4, CO2, N2
from tieline.errors import InputError

MODELS = {
    "vdw": published(N2, CH4, CO2, rule="vdw"),
    "conformal": published(N2, CH4, CO2),
    "three-body": published(N2, CH4, CO2, epsilon=5, nu=NU),
}
ONE_PAIR_ATTRACTS = alike(3, 0).replace(kij=[[0, -0.4, 0], [-0.4, 0, 0], [0, 0, 0]])
GRID = 150


def hull_facets(mix, T, P):
    """The sides `[facet, side, end, 3]` of the facets under the Gibbs energy on a grid, and which are tie
    lines: those that pass under it."""

    def gibbs(z):
        return (z * (np.log(z) + mix.ln_phi(T, P, z))).sum(axis=-1)

    i, j = np.triu_indices(GRID + 1)
    z = np.maximum(np.stack([i, j - i, GRID - j], axis=-1) / GRID, 1e-12)
    hull = ConvexHull(np.column_stack([z[:, :2], gibbs(z)]))
    facets = z[hull.simplices[hull.equations[:, 2] < -1e-3]]
    sides = np.stack([facets, np.roll(facets, 1, axis=1)], axis=2)
    return sides, gibbs(sides.mean(axis=2)) > gibbs(sides).mean(axis=2)


@pytest.mark.parametrize(
    ("model", "P", "y"),
    [
        ("vdw", 8.7743148e6, (0.2208317, 0.1977817, 0.5813866)),
        ("conformal", 8.5827835e6, (0.2094893, 0.1906157, 0.5998950)),
        ("three-body", 8.7877452e6, (0.2090259, 0.1904314, 0.6005427)),
    ],
)
def test_the_binodal_passes_through_the_reference_tie_line(model, P, y):
    """The reference bubble points come from an independent complex-step implementation."""
    vapour, liquid = MODELS[model].ternary_diagram(270, P).tie_composition.values.swapaxes(0, 1)
    order = liquid[:, 1].argsort()
    found = [np.interp(0.10, liquid[order, 1], column[order]) for column in np.hstack([liquid, vapour]).T]
    np.testing.assert_allclose(found, (0.08, 0.10, 0.82, *y), atol=3e-4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("P", [90e5, 100e5, 120e5])
def test_the_plait_point_is_a_critical_point(model, P):
    diagram = MODELS[model].ternary_diagram(270, P)
    assert ends(diagram) == ["critical/edge"]
    found = MODELS[model].critical_point(diagram.critical_composition.values[0])
    np.testing.assert_allclose([found.T, found.P], [270, P], rtol=1e-5)


def test_the_edges_are_the_binaries():
    diagram = MODELS["three-body"].ternary_diagram(270, 60e5)
    assert ends(diagram) == ["edge/edge"]
    for tie in diagram.tie_composition.values[[0, -1]]:
        (present,) = np.nonzero(tie[0])
        binary = published(*[(N2, CH4, CO2)[i] for i in present])
        bubble = binary.bubble_pressure(270, tie[1, present])
        np.testing.assert_allclose([bubble.P, *bubble.y], [60e5, *tie[0, present]], rtol=1e-7)


@pytest.mark.parametrize(
    ("mix", "T", "P", "expected"),
    [
        (published(N2, ETHANE, METHANOL), 260, 50e5, ["edge/three-phase"] * 3),
        (published(N2, ETHANE, METHANOL, rule="vdw", epsilon=1, nu=NU), 260, 75e5, ["edge/three-phase"] * 3),
        (alike(3, 0.3), 200, 100e5, ["edge/three-phase"] * 3),
        (ONE_PAIR_ATTRACTS, 120, 100e5, ["critical/critical"]),
        (alike(3, -0.15), 250, 10.6e5, ["loop/loop"]),
    ],
    ids=["three phases", "three phases, three-body", "three liquids", "island", "ring round an azeotrope"],
)
def test_tie_lines_and_triangles_are_the_convex_hull_of_the_gibbs_energy(mix, T, P, expected):
    diagram = mix.ternary_diagram(T, P)
    assert ends(diagram) == expected
    sides, is_tie = hull_facets(mix, T, P)

    ties = diagram.tie_composition.values
    ties = np.concatenate([ties, ties[:, ::-1]])
    distance = np.abs(sides[is_tie][:, None] - ties).max(axis=(2, 3))
    assert distance.min(axis=1).max() < 0.04  # the spacing of the ties, and that of the grid
    wide = np.abs(ties[:, 0] - ties[:, 1]).max(axis=-1) > 0.1
    assert distance.min(axis=0)[wide].max(initial=0) < 0.02

    triangles = sides[is_tie.all(axis=1), :, 0]
    assert len(triangles) == diagram.sizes["three_phase"]
    for corners, phases in zip(triangles, diagram.three_phase_composition.values, strict=True):
        assert np.abs(corners[:, None] - phases).max(axis=-1).min(axis=0).max() < 0.02


def test_a_region_next_to_a_corner_is_found():
    mix = MODELS["conformal"]
    diagram = mix.ternary_diagram(270, mix.bubble_pressure(270, [0, 0, 1]).P + 100)
    assert ends(diagram) == ["edge/edge"]
    assert diagram.tie_composition.values[..., 2].min() > 0.9999


def test_one_phase_gives_an_empty_diagram():
    diagram = MODELS["vdw"].ternary_diagram(270, 200e5)
    assert (diagram.sizes["tie"], diagram.attrs["reason"]) == (0, "")


def test_a_binary_is_refused():
    with pytest.raises(InputError, match="needs 3 components"):
        published(CH4, CO2).ternary_diagram(270, 50e5)
