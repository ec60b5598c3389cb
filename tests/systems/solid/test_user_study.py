"""A user's own solid: what is missing, what is given by hand, and what is refused. The data are generated."""

import numpy as np
import pytest

from running import remarks, run_system
from systems.solid import generated as g
from tieline import InputError
from tieline.report.fragment import section_of, write_fragment
from tieline.systems.solid import predict, summary

NAPHTHOL = "Oc1ccc2ccccc2c1"
UNLISTED = "Oc1ccc2c(F)c(CCCl)c(OC)cc2c1"  # not in the database
AT = g.states()
Y = g.scattered(g.kumar_johnston_y(AT), 0.03)


@pytest.fixture
def entry(tmp_path):
    def entry(at=AT, y=Y, columns=None, **keys):
        file = g.write_table(tmp_path / "generated.csv", at, y, **(columns or {}))
        return {"kind": "solid", "data": file, "smiles": NAPHTHOL, **keys}

    return entry


@pytest.fixture
def estimate(entry):
    def estimate(components=None, **keys):
        return run_system("mine", entry(**keys), components, until="estimate").stages["estimate"]

    return estimate


def test_smiles_and_data_are_enough(entry):
    job = run_system("mine", entry(smiles=UNLISTED, predict={"T_K": [313, 350], "P_bar": [200, 400]}))
    section = section_of(job)
    assert "fitted along with k" in remarks(section)
    assert "fitted along with k" in " ".join(each.statement for each in section.findings)
    assert job.stages["regress"]["omitted/model"].values.tolist() == ["regular-solution"]
    table = predict.tables(job.stages["predict"])["predictions"].query("role == 'first-ranked'")
    assert table["extrapolated"].tolist() == [False, True, True, True]
    inside = table.iloc[0]
    assert inside["y_low"] < inside["y"] < inside["y_high"]
    assert inside["y"] == pytest.approx(g.kumar_johnston_y(g.states([313.0], [200e5]))[0], rel=0.05)
    # 254.7 g/mol, and 840 g/L of carbon dioxide
    assert inside["concentration_g_per_L"] == pytest.approx(inside["y"] * 254.7 * 840 / 44.01, rel=0.005)


def test_a_solid_without_a_name_gets_the_models_that_need_no_structure(entry, tmp_path):
    job = run_system("mine", entry(smiles=None))
    fitted = set(job.stages["regress"]["fits/model"].values)
    assert fitted >= {"learned-surface", "kumar-johnston", "bartle", "sung-shim", "mendez-santiago-teja"}
    assert not fitted & {"chrastil", "pr-vdw"}
    assert "molar mass" in job.stages["regress"]["omitted/reason"].values[0]
    assert job.stages["predict"]["grid/concentration"].isnull().all()
    assert "unnamed" in " ".join(section_of(job).warnings)
    write_fragment(section_of(job), [], tmp_path / "report")


@pytest.mark.parametrize("models", [["srk-vdw"], ["regular-solution"], ["chrastil", "pr-conformal"]])
def test_only_the_models_asked_for_are_fitted(entry, tmp_path, models):
    job = run_system("mine", entry(models=models))
    assert set(job.stages["regress"]["fits/model"].values) == set(models)
    write_fragment(section_of(job), [], tmp_path / "report")


def test_an_outlier_is_flagged_and_kept(entry):
    y = Y.copy()
    y[8] *= 10
    job = run_system("mine", entry(y=y, weighted=True, objective="least-squares", columns={"u_y": 0.03 * y}))
    assert "row 10: outlier" in job.stages["correlate"].attrs["warnings"]
    assert {row.n_points for row in summary.rows(job) if row.quantity == "cv_aard_percent"} == {18}


@pytest.mark.parametrize(
    "points", [slice(0, 6), slice(0, 1), slice(0, 18, 6)], ids=["isotherm", "point", "isobar"]
)
def test_too_few_data_are_said_to_be_so(entry, points, tmp_path):
    job = run_system("mine", entry(AT[points], Y[points], models=["pr-vdw", "bartle"]))
    section = section_of(job)
    assert "too few to recommend" in section.findings[0].statement
    assert [row.value for row in summary.rows(job) if row.quantity == "recommended"] == [0]
    write_fragment(section, [], tmp_path / "report")


def test_another_solvent_with_only_a_cosolvent_at_several_levels(entry, tmp_path):
    x = np.resize([0.01, 0.03, 0.05, 0.03], 18)
    columns = {"cosolvent": ["methanol"] * 18, "x_cosolvent": x}
    job = run_system("mine", entry(y=Y * np.exp(20 * x), columns=columns, solvent="ethane"))
    assert {row.system for row in summary.rows(job) if row.model} == {"mine+methanol"}
    assert set(job.stages["predict"]["grid/x_cosolvent"].values) == {0.01, 0.03, 0.05}
    assert job.stages["estimate"]["points/density"].values.max() < 16e3  # carbon dioxide would reach 21e3
    write_fragment(section_of(job), [], tmp_path / "report")


@pytest.mark.parametrize(
    ("keys", "source", "pascals"),
    [
        ({"sublimation": {"A": 8.722, "B_K": 3783, "log": "log10", "unit": "bar"}}, "config", 66.95),
        ({"sublimation": {"points": [[318, 0.5], [330, 2]], "unit": "mmHg"}}, "config", 66.66),
        ({}, "Landolt", np.exp(19.110236 - 3955.4336 / (318 - 125.259))),
        ({"fit_sublimation": True}, "fitted", np.nan),
    ],
)
def test_sources_of_the_sublimation_pressure(estimate, keys, source, pascals):
    sets = estimate(**keys)["sets"]
    A, B, C = (sets[f"sublimation_{name}"].values for name in "ABC")
    assert source in sets.attrs["sublimation_source"]
    assert np.exp(A - B / (318 + C)) == pytest.approx(pascals, rel=1e-3, nan_ok=True)


def test_constants_given_by_hand(estimate):
    result = estimate(
        {"my dye": {"Tc_K": 850, "Pc_bar": 30, "omega": 0.7}},
        smiles=UNLISTED,
        solute="my dye",
        Tb_K=610,
        melting_point_K=325,
        fusion_enthalpy_kJ_per_mol=20,
        solid_volume_cm3_per_mol=180,
        source="our lab",
    )
    assert (float(result["solute/volume"]), result["solute/volume"].source) == (
        pytest.approx(180e-6),
        "our lab",
    )
    assert result["sets/Tb"].values[:9] == pytest.approx(610)
    assert result["sets/Tc"].sel(variant="measured") == 850
    assert "melting point" in result["sets"].attrs["sublimation_source"]
    assert "328 K is above the melting point" in result.attrs["warnings"]


def test_group_counts_given_by_hand(estimate):
    """Joback's Tb of acetone: 198.2 + 2 × 23.58 + 76.75 K."""
    result = estimate(smiles="C=C(C)O", groups={"-CH3": 2, ">C=O": 1}, fit_sublimation=True)
    assert result["sets/Tb"].values[0] == pytest.approx(322.11, abs=0.25)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"solute": "naphthalene"}, "Correct one of the two"),
        ({"smiles": None, "solute": "dye no. 7"}, "give its `smiles`"),
        ({"smiles": None, "data": None}, "`smiles` or `solute`"),
        ({"models": ["chrastill"]}, "models.0: must be 'chrastil'"),
        ({"predict": {"model": "pr-vdv"}}, "predict.model: must be .*'pr-vdw'"),
        ({"models": ["bartle"], "predict": {"model": "pr-vdw"}}, "not among the `models`"),
        ({"data": None}, "give `data`"),
        ({"k_ij": 0.1}, "k_ij"),
        ({"weighted": True}, "needs an uncertainty"),
        ({"cosolvent_kij": {"ethanol": 0.1}}, "the data have no ethanol"),
        ({"melting_point_K": 122}, "melting_point_K"),
        ({"sublimation": {"A": 30, "B_K": 9000, "unit": "Pa"}}, "`log`"),
        ({"sublimation": {"A": 38, "B_K": 9000, "log": "log10", "unit": "bar"}}, "which no solid's does"),
        ({"predict": {"variant": "set12"}}, "predict.variant: .* 'set12'"),
        ({"predict": {"variant": "published-set2"}}, "predict.variant: there is no 'published-set2'"),
        ({"published": {"citation": "x", "property_sets": "absent.csv"}}, "absent.csv: cannot be read"),
    ],
)
def test_refusals_name_the_cause(entry, keys, message):
    with pytest.raises(InputError, match=message):
        run_system("mine", entry(**keys))


@pytest.mark.release
def test_a_lost_factor_in_a_nist_file_is_flagged(outside):
    file = str(outside / "thermoml" / "j.tca.2013.07.018.xml")
    job = run_system("mine", {"kind": "solid", "solute": "megestrol acetate", "data": file})
    assert "too high for a solid" in job.stages["correlate"].attrs["warnings"]
