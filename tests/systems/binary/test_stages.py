"""The stages of a binary, from a file to its rows and its section."""

import numpy as np
import pandas as pd
import pytest

from equilibrium.gases import pair_matrix
from running import remarks, run_system
from tieline import Component, InputError, Mixture
from tieline.api.stages import summary_rows as rows
from tieline.report.blocks import Figure
from tieline.report.fragment import section_of
from tieline.systems.binary.pair import pair_from_results
from tieline.systems.binary.verdict import cautions
from tieline.systems.kinds import parse_settings

PAPERS_MODELS = ["pr-vdw", "pr-vdw2", "pr-conformal"]
CONSTANTS = {
    "CH4": {"Tc_K": 190.6, "Pc_bar": 46.0, "omega": 0.011},
    "CO2": {"Tc_K": 304.2, "Pc_bar": 73.8, "omega": 0.225},
}
PAIR = [Component(name, c["Tc_K"], c["Pc_bar"] * 1e5, c["omega"]) for name, c in CONSTANTS.items()]


def run(file, **entry):
    return run_system(
        "pair", {"kind": "binary", "components": ["CH4", "CO2"], "data": str(file)} | entry, CONSTANTS
    )


def generated(tmp_path, **columns):
    """A file of values that the test calculated: not measurements."""
    pd.DataFrame(columns).to_csv(tmp_path / "generated.csv", index=False)
    return tmp_path / "generated.csv"


def figures(section):
    return [block.name for block in (section.lead, *section.blocks) if isinstance(block, Figure)]


@pytest.fixture(scope="module")
def methane_co2(raw_data):
    return run(raw_data / "methane_co2_petropoulou2018.csv", models=PAPERS_MODELS)


@pytest.fixture(scope="module")
def summary(methane_co2):
    return pd.DataFrame(rows(methane_co2))


def test_every_point_is_counted_under_every_model(summary):
    errors = summary.query("quantity == 'aard_percent' and variant == 'regressed' and T_K.notna()")
    assert errors.groupby("model")["n_points"].agg(list).tolist() == [[15, 11, 11]] * 3


def test_the_stored_line_gives_the_stored_error_and_failures(methane_co2, raw_data):
    table = pd.read_csv(raw_data / "methane_co2_petropoulou2018.csv")
    pair = pair_from_results(methane_co2.stages["correlate"], "pr-conformal")
    T, x, P = table["T_K"].to_numpy(), table["x_methane"].to_numpy(), table["P_kPa"].to_numpy() * 1e3
    mix = Mixture(PAIR, rule="conformal", kij=pair_matrix(pair.kij(T)), lij=pair.lij, mij=pair.mij)
    point = mix.bubble_pressure(T, np.stack([x, 1 - x], axis=-1))
    error = np.where(point.ok, abs(point.P / P - 1), np.hypot(point.limit_P / P - 1, x - point.limit_z[:, 0]))
    assert (pair.aard_percent, pair.n_failed) == pytest.approx((100 * error.mean(), np.sum(~point.ok)))


def test_every_parameter_has_an_interval_around_it(summary):
    fitted = summary.query("quantity in ('kij', 'lij', 'mij', 'kij_intercept', 'kij_slope')")
    fitted = fitted[~fitted["variant"].str.startswith("published")]
    assert len(fitted) == 2 * 3 * 6 + 9
    assert ((fitted["low"] < fitted["value"]) & (fitted["value"] < fitted["high"])).all()


def test_the_section_recommends_by_held_out_error_and_names_what_is_not_determined(methane_co2, summary):
    section = section_of(methane_co2)
    held_out = summary.query("quantity == 'cv_overall_error_percent'").set_index("model")["value"]
    assert held_out[section.findings[0].model] < 1.1 * held_out.min()
    assert "m of pr-conformal" in remarks(section)
    assert not any("pr-conformal" in text for text in section.decisive + section.warnings)
    assert figures(section) == ["recommended", "substances", "pxy", "residuals", "kij_temperature"]


def test_other_data_show_that_table_1_has_l_and_m_exchanged(methane_co2):
    (row,) = section_of(methane_co2).comparisons
    assert (row.verdict, row.reproduced) == ("differs", "k = 0.1831, l = −0.0124, m = 0.1280")


def test_an_isobar_gives_the_line_if_it_is_asked_for(tmp_path):
    T = np.linspace(200, 260, 9)
    mix = Mixture(PAIR, kij=pair_matrix(0.03 + 3e-4 * T))
    x = mix.flash(T, 40e5, [[0.6, 0.4]] * 3 + [[0.3, 0.7]] * 6).compositions[:, 1, 0]
    job = run(
        generated(tmp_path, T_K=T, P_bar=40.0, x_CH4=x), models=["pr-vdw"], temperature_dependence="linear"
    )
    pair = pair_from_results(job.stages["correlate"], "pr-vdw")
    assert (pair.kij_intercept, pair.kij_slope) == pytest.approx((0.03, 3e-4), rel=1e-3)
    assert figures(section_of(job)) == ["recommended", "substances", "txy", "residuals"]
    assert {row.T_K for row in rows(job) if row.variant == "regressed"} == {None}


def test_an_envelope_is_that_of_the_fitted_model(tmp_path):
    x, true = np.linspace(0.02, 0.3, 7), Mixture(PAIR, kij=0.11)
    P = true.bubble_pressure(260.0, np.stack([x, 1 - x], axis=-1)).P
    keys = {"models": ["pr-vdw"], "diagrams_K": [], "envelopes": [{"z": [0.2, 0.8]}]}
    job = run(generated(tmp_path, T_K=260.0, P_Pa=P, x_CH4=x), **keys)
    drawn = job.stages["predict"]["envelopes/0"]
    assert drawn["critical_T"].values[-1] == pytest.approx(true.critical_point([0.2, 0.8]).T, rel=1e-4)
    assert "envelopes" in figures(section_of(job))


def test_vapours_alone_are_ranked_by_composition(tmp_path):
    x = np.linspace(0.02, 0.3, 7)
    point = Mixture(PAIR, kij=0.11).bubble_pressure(260.0, np.stack([x, 1 - x], axis=-1))
    job = run(
        generated(tmp_path, T_K=260.0, P_Pa=point.P, y_CH4=point.y[:, 0]), models=["pr-vdw"], diagrams_K=[]
    )
    assert pair_from_results(job.stages["correlate"], "pr-vdw").kij(260) == pytest.approx(0.11, abs=1e-5)
    assert section_of(job).findings[0].held_out_error.endswith("in y")


def test_one_point_gives_no_interval_and_no_recommendation(tmp_path):
    job = run(generated(tmp_path, T_K=[250.0], P_bar=[50.0], x_CH4=[0.1]))
    section = section_of(job)
    assert section.findings[0].model is None
    assert any("k of pr-vdw" in text for text in section.decisive + section.warnings)
    assert np.isnan([row.low for row in rows(job)]).all()


def test_data_without_a_mixture_point_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"no point to fit.*vapour pressure \(2\)"):
        run(generated(tmp_path, T_K=[250.0, 260.0], P_bar=[17.9, 24.2], x_CH4=0.0))


def test_a_poor_fit_asks_whether_the_compositions_are_reversed(tmp_path):
    P_bar = [40.0, 50.0, 60.0, 70.0]
    for x, is_reversed in (([0.97, 0.93, 0.88, 0.83], True), ([0.001, 0.002, 0.5, 0.6], False)):
        job = run(generated(tmp_path, T_K=270.0, P_bar=P_bar, x_CH4=x), models=["pr-vdw"], diagrams_K=[])
        (warning,) = (line for line in cautions(job) if line.startswith("No model describes"))
        assert ("rises with the share of CO2" in warning) == is_reversed


def test_helium_goes_on_without_the_rules_that_cannot_describe_it(tmp_path):
    file = generated(tmp_path, T_K=250.0, P_bar=[60.0, 100.0, 140.0], x_helium=[0.01, 0.02, 0.03])
    job = run(file, components=["helium", "CO2"], diagrams_K=[])
    assert job.stages["correlate"]["model"].values.tolist() == [
        "pr-vdw",
        "pr-vdw2",
        "pr-twu-vdw",
        "pr-huron-vidal",
    ]
    assert "pr-conformal is left out" in job.stages["regress"].attrs["warnings"]
    assert "Boyle temperature" in job.stages["regress"].attrs["warnings"]


@pytest.mark.parametrize("entry", [{"k_ij": 0.1}, {"models": ["pr-vdw", "pr-vdw"]}, {"fit_to": []}])
def test_a_wrong_entry_is_refused_by_its_key(entry):
    with pytest.raises(InputError, match=next(iter(entry))):
        parse_settings({"kind": "binary", "data": "pair.csv"} | entry)


def test_a_diagram_from_regressed_parameters_keeps_the_constants_of_their_fit():
    entry = {"kind": "pxy", "diagrams": [{"components": ["CH4", "CO2"], "T_K": 270}]}
    other = {"CO2": {"Tc_K": 310.0, "Pc_bar": 73.8, "omega": 0.225}}
    usual, overridden = (run_system("pair", entry, given).stages["predict"] for given in (None, other))
    assert overridden["0/pr-vdw/critical_P"].item() == usual["0/pr-vdw/critical_P"].item()
