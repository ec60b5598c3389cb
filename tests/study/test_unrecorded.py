"""Results without their settings, as 8187a7a stored them, load as they were fitted."""

import netCDF4
import numpy as np
import pytest

import tieline
from running import run_system
from systems.solid import generated as g
from tieline.api.result import Result
from tieline.study.storage import write_result


def reloaded(system, folder):
    for stage, result in system.stages.items():
        write_result(result.copy(), path := folder / system.name / f"{stage}.nc")
        with netCDF4.Dataset(path, "a") as file:
            file.delncattr("settings")
    loaded = tieline.load(folder / system.name)
    assert loaded.summary.equals(Result(system).summary)
    return loaded


@pytest.mark.parametrize("weighted", [False, True])
def test_the_weights_of_a_solid(tmp_path, weighted):
    at = g.states()
    y = g.scattered(g.kumar_johnston_y(at), 0.05)
    file = g.write_table(tmp_path / "generated.csv", at, y, u_y=y * np.resize([0.02, 0.1], y.size))
    entry = {
        "kind": "solid",
        "solute": "2-naphthol",
        "data": file,
        "models": ["bartle"],
        "weighted": weighted,
    }
    system = run_system("mine", entry)
    assert reloaded(system, tmp_path).best.predict(313, 2e7).equals(Result(system).best.predict(313, 2e7))


@pytest.mark.parametrize("keys", [{"diagrams": [{"T_K": 270, "P_bar": 20}]}, {"diagrams": [], "data": True}])
def test_the_epsilon_of_a_ternary(tmp_path, raw_data, keys):
    entry = {"kind": "ternary", "components": ["N2", "CH4", "CO2"], "three_body": {"epsilon": -2.75}} | keys
    if "data" in keys:
        entry["data"] = str(raw_data / "nitrogen_methane_co2_ottoy2020.csv")
    assert reloaded(run_system("mine", entry), tmp_path)["pr-conformal-3body"].parameters["epsilon"] == -2.75


def test_a_survey_and_a_run_that_was_cut_short(tmp_path, raw_data, small_binary):
    binary = run_system("a", small_binary(str(raw_data / "methane_co2_petropoulou2018.csv")))
    reloaded(run_system("s", {"kind": "survey", "systems": ["a"]}, borrowed={"a": binary}), tmp_path)
    reloaded(binary, tmp_path)
    (tmp_path / "a" / "correlate.nc").unlink()
    with pytest.raises(tieline.InputError, match=r"lacks correlate\.nc"):
        tieline.load(tmp_path / "a")
