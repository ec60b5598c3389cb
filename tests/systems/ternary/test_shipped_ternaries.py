"""The shipped study's ternaries. Reference errors are from an independent implementation of the model."""

from dataclasses import replace

import numpy as np
import pytest

from running import run_system
from tieline.constants import BOHR, HARTREE
from tieline.report.blocks import Figure
from tieline.report.fragment import section_of
from tieline.study.yaml_file import read_yaml
from tieline.systems.fluid_model import pair_lines
from tieline.systems.ternary.comparison import bubble_deviations
from tieline.systems.ternary.summary import rows
from tieline.systems.ternary.three_body import fit_epsilon, ternary_folds

NEAR_CRITICAL_PA = 7.9281e6


def run_shipped(repository, name):
    config = read_yaml(repository / "config" / "config.yaml")
    entry = config["systems"][name]
    if "data" in entry:
        entry["data"]["file"] = str(repository / entry["data"]["file"])
    return run_system(name, entry, config["components"])


@pytest.fixture(scope="module")
def ottoy(repository):
    return run_shipped(repository, "nitrogen_methane_co2")


def summary(job):
    listed = [((r.model, r.variant, r.T_K and round(r.T_K), r.quantity), r) for r in rows(job)]
    assert len(dict(listed)) == len(listed)
    return dict(listed)


def test_the_triple_dipole_constant(ottoy):
    assert float(ottoy.stages["estimate"]["nu"]) / (HARTREE * BOHR**9) == pytest.approx(1305, abs=1)


@pytest.mark.parametrize(
    ("epsilon", "at_273", "overall"), [(0, 1.68, 1.39), (0.2, 1.63, 1.38), (5, 0.46, 1.12)]
)
def test_reference_errors_with_the_published_parameters(ottoy, epsilon, at_273, overall):
    data = ottoy.data
    # The reference covers the tie lines, but for the one nearest the critical point, which it did not solve.
    data = data.select(np.isfinite(data.x + data.y).all(axis=1) & ~np.isclose(data.P, NEAR_CRITICAL_PA))
    model = replace(ottoy.cases("published")["pr-conformal-3body"], epsilon=epsilon)
    error = 100 * bubble_deviations(model, data).error
    assert len(error) == 29
    assert error[data.isotherm.round() == 273].mean() == pytest.approx(at_273, abs=0.006)
    assert error.mean() == pytest.approx(overall, abs=0.006)


def test_the_tie_line_nearest_the_critical_point_has_a_true_bubble_point(ottoy):
    data = ottoy.data
    T, _, x, *_ = (values[0] for values in data.select(np.isclose(data.P, NEAR_CRITICAL_PA)))
    mix = ottoy.cases("published")["pr-conformal"].mixture(T)
    point = mix.bubble_pressure(T, x)
    assert np.abs(point.y - x).max() > 0.01
    liquid, vapour = (np.log(z) + mix.ln_phi(T, point.P, z) for z in (x, point.y))
    np.testing.assert_allclose(liquid, vapour, atol=1e-8)


def test_the_summary_uses_the_lone_bubble_point_and_the_lone_dew_point(ottoy):
    found = summary(ottoy)
    assert found["pr-conformal", "published", 273, "aard_percent"].value == pytest.approx(1.68, abs=0.006)
    for model in ("pr-vdw", "pr-conformal", "pr-conformal-3body"):
        for quantity in ("aard_percent", "mean_abs_dy"):  # 30 tie lines, and one lone point each
            assert found[model, "published", None, quantity][-2:] == (31, 0)
    epsilon = found["pr-conformal-3body", "published-fitted-epsilon", None, "epsilon"]
    assert epsilon.low < 5 < epsilon.high


def test_the_claim_of_figure_7d_is_not_borne_out(ottoy):
    section = section_of(ottoy)
    assert [(each.table, each.verdict) for each in section.comparisons] == [
        ("Fig. 7d", "agrees"),
        ("Fig. 7d", "differs"),
    ]
    assert "is not shown to help" in section.findings[1].statement
    diagram = next(b for b in section.blocks if isinstance(b, Figure) and b.name == "diagram_1_published")
    assert len(diagram.figure.axes) == 2
    labels = {text.get_text() for text in diagram.figure.legends[0].get_texts()}
    assert {"conformal", "conformal, ε = 0.2", "van der Waals, k", "measured liquid"} <= labels


def test_table_2_is_beaten_from_binary_parameters_alone(repository):
    job = run_shipped(repository, "acetone_methanol_water")
    found = summary(job)
    assert found["pr-vdw2", "regressed", None, "aard_percent"].value < 2.84
    assert found["pr-vdw2", "regressed", None, "mean_abs_dy"].value < 0.018
    assert {each.published for each in section_of(job).comparisons} == {"2.84", "0.0181"}
    assert job.stages["regress"]["regressed"].attrs["held_out_scheme"] == "one point left out"


def test_both_published_sets_give_three_phases_and_are_marked_as_untested(repository):
    job = run_shipped(repository, "nitrogen_ethane_methanol")
    corners = [
        job.stages["predict"][f"sets/{name}/diagrams/0/pr-conformal/three_phase_composition"].values
        for name in ("published", "published-vlle")
    ]
    assert corners[0].shape == corners[1].shape == (1, 3, 3)
    assert np.abs(corners[0] - corners[1]).max() > 0.01
    section = section_of(job)
    assert all("without data" in block.caption for block in section.blocks[1:] if isinstance(block, Figure))
    assert [(each.table, each.verdict) for each in section.comparisons] == [
        ("Fig. 4", "not checkable"),
        ("Fig. 6", "not checkable"),
    ]


@pytest.mark.parametrize(
    ("name", "pair", "other_minimum"),
    [
        ("methane_co2_h2s", 2, (0.119527, 1.54315e-05, -0.0269064, 0.0297215)),
        ("acetone_methanol_water", 1, (-0.0146287, 6.49462e-04, 0.0402592, 0.280088)),
    ],
)
def test_another_minimum_of_one_binary_moves_epsilon_beyond_its_interval(
    repository, name, pair, other_minimum
):
    """Each is a local minimum of that binary's fit, with nearly the error of the shipped one."""
    job = run_shipped(repository, name)
    data, model = job.data, job.cases("regressed")["pr-conformal"]
    model = replace(model, nu=float(job.stages["estimate"]["nu"]))
    fold = ternary_folds(data)
    shipped = fit_epsilon(model, data, fold)
    stored = job.stages["estimate"]["sets/regressed"].to_dataset().sel(model="pr-conformal")
    others = zip(("kij_intercept", "kij_slope", "lij", "mij"), other_minimum, strict=True)
    numbers = {key: np.where(np.arange(3) == pair, value, stored[key]) for key, value in others}
    model = replace(model, lines=pair_lines(numbers))
    other = fit_epsilon(model, data, fold)
    error = 100 * bubble_deviations(model, data).error.mean()
    print(f"{name}: error {error:.2f} % at ε = 0; fitted ε = {other.value:.1f} ± {other.half_width:.1f}")
    assert abs(other.value - shipped.value) > max(other.half_width, shipped.half_width)
