"""Benmekki and Mansoori's Table 1, on the measurements in the workbook of Jaubert et al."""

from functools import cache

import pandas as pd
import pytest

from running import run_system
from tieline.api.stages import summary_rows as rows
from tieline.errors import InputError
from tieline.report.fragment import section_of
from tieline.study.config import load_study
from tieline.systems.kinds import plain_entry

# system: points, target of the refit, and the errors of an independent implementation with Table 1 as
# printed and with l and m exchanged, all in per cent
EXPECTED = {
    "methane_co2": (11, 0.30, 131, 0.29),
    "nitrogen_co2": (35, 0.50, 6.8, 0.56),
    "nitrogen_methane": (10, 0.30, 11, 0.45),
    "nitrogen_ethane": (7, 0.15, 1.5, 0.99),
}
TEXTBOOK_CONSTANTS = {
    "N2": {"Tc_K": 126.2, "Pc_bar": 33.9, "omega": 0.039},
    "CH4": {"Tc_K": 190.6, "Pc_bar": 46.0, "omega": 0.011},
    "CO2": {"Tc_K": 304.2, "Pc_bar": 73.8, "omega": 0.225},
    "ethane": {"Tc_K": 305.4, "Pc_bar": 48.8, "omega": 0.099},
}


@pytest.fixture(scope="module")
def job_of(repository, outside):
    study = load_study(repository / "config" / "paper.yaml", {"workbook": str(outside / "jaubert2020.xlsx")})

    @cache
    def job(name, textbook_constants=False):
        entry = plain_entry(study.systems[name]) | {"diagrams_K": [], "models": ["pr-conformal"]}
        return run_system(name, entry, TEXTBOOK_CONSTANTS if textbook_constants else None)

    return job


def whole_system(job, quantity):
    summary = pd.DataFrame(rows(job))
    chosen = summary[(summary["quantity"] == quantity) & summary["T_K"].isna()]
    return chosen[chosen["model"] == "pr-conformal"].set_index("variant")


@pytest.mark.parametrize("name", EXPECTED)
def test_refitted_conformal_rule_reaches_its_target_with_every_point_solved(job_of, name):
    n_points, target, *_ = EXPECTED[name]
    refit = whole_system(job_of(name), "aard_percent").loc["regressed"]
    assert (refit["n_points"], refit["n_failed"]) == (n_points, 0)
    assert refit["value"] <= target


@pytest.mark.parametrize("name", EXPECTED)
def test_table_1_fits_only_with_l_and_m_exchanged(job_of, name):
    *_, as_printed, exchanged = EXPECTED[name]
    errors = whole_system(job_of(name, textbook_constants=True), "aard_percent")["value"]
    # A bound only: far-off bubble points, which other solvers miss, raise the mean here.
    assert errors["published-as-printed"] > 0.95 * as_printed
    assert errors["published"] == pytest.approx(exchanged, rel=0.05)


def test_the_verdicts_follow_the_errors(job_of):
    found = section_of(job_of("methane_co2")).comparisons
    verdicts = {row.item.rsplit(", ", 1)[1]: row.verdict for row in found}
    assert (verdicts["as printed"], verdicts["l and m exchanged"]) == ("differs", "agrees")


def test_three_phase_data_improve_the_three_phase_liquid(job_of):
    without, together = (
        whole_system(job_of(name), "three_phase_aard_percent").loc["regressed"]
        for name in ("ethane_methanol_vle", "ethane_methanol_vlle")
    )
    assert together["n_points"] == without["n_points"] == 10
    assert together["value"] < without["value"]


def test_without_the_workbook_the_message_says_where_to_get_it(repository, tmp_path):
    with pytest.raises(InputError, match=r"10\.1021/acs\.iecr\.0c01734"):
        load_study(repository / "config" / "paper.yaml", {"workbook": str(tmp_path / "absent.xlsx")})


def test_the_default_study_draws_all_six_pairs_and_claims_no_check(repository):
    study = load_study(repository / "config" / "config.yaml")
    system = study.systems["benmekki_binaries"]
    constants = {name: given.model_dump() for name, given in study.components_of(system).items()}
    job = run_system("benmekki_binaries", plain_entry(system), constants)
    section = section_of(job)
    assert len({row.item.split(",")[0] for row in section.comparisons}) == 6
    assert {row.verdict for row in section.comparisons} == {"not checkable"}
    assert section.warnings == []
    # Table 1 has the isotherm of ethane-methanol end at 17 bar, where the second liquid appears.
    assert job.stages["predict"]["6/pr-conformal"]["three_phase_P"].values == pytest.approx([17e5], rel=0.03)
