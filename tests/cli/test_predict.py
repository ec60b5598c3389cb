import io

import pandas as pd
import pytest
from pytest import approx

import tieline
from tieline.cli.main import main


@pytest.fixture(scope="module")
def solid(tmp_path_factory, raw_data):
    folder = tmp_path_factory.mktemp("predict")
    table = pd.read_csv(raw_data / "naphthol_co2_li2004.csv").query("x_cosolvent == 0")
    table[["T_K", "P_MPa", "y"]].to_csv(folder / "naphthol.csv", index=False)
    options = [
        "--solute",
        "2-naphthol",
        "--models",
        "learned-surface,chrastil",
        "--out",
        str(folder / "study"),
    ]
    assert main(["fit", str(folder / "naphthol.csv"), *options]) == 0
    return folder / "study"


@pytest.fixture
def predict(solid, finished_study, capsys):
    def predict(command, code=0):
        study, *options = command.split()
        assert main(["predict", str(solid if study == "solid" else finished_study.path), *options]) == code
        printed = capsys.readouterr()
        return printed.err if code else (pd.read_csv(io.StringIO(printed.out)), printed.err)

    return predict


def test_a_solid_at_every_combination_of_states_in_the_users_units(predict, solid):
    table, said = predict("solid --T 45C 400K --P 180 260 bar")
    assert table[["T_K", "P_Pa"]].values.tolist() == [[T, P] for T in (318.15, 400) for P in (18e6, 26e6)]
    assert table["y"][:2].tolist() == approx([6.485e-4, 8.466e-4], rel=0.05)  # measured by Li et al.
    assert "2 of the 4 states lie outside the measurements" in said
    best = tieline.load(solid / "results" / "naphthol").best
    assert table["y_high"][0] == approx(best.predict(318.15, 18e6)["y_high"].item(), rel=1e-5)


def test_a_binary_gives_the_bubble_point_of_the_chosen_model(predict, finished_study):
    table, said = predict("binaries --system a --model pr-vdw --T 293.13 --x 0.02 0.05,0.95")
    mixture = tieline.load(finished_study.path / "results" / "a")["pr-vdw"].mixture(293.13)
    expected = mixture.bubble_pressure(293.13, [[0.02, 0.98], [0.05, 0.95]]).P
    assert table["P_Pa"].tolist() == approx(expected, rel=1e-5)
    assert "(pr-vdw)" in said


def test_a_pressure_gives_the_boiling_temperature(predict):
    forward = predict("binaries --system a --T 295 --x 0.03")[0].iloc[0]
    table = predict(f"binaries --system a --P {forward.P_Pa} 5e7 --x 0.03")[0]
    assert (table["T_K"][0], table["P_high_Pa"][0]) == (
        approx(295, abs=2e-3),
        approx(forward.P_high_Pa, rel=1e-4),
    )
    assert table["T_K"].isna().tolist() == [False, True]
    assert table["reason"][1].startswith("no bubble point")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("binaries --T 290 --x 0.1", "--system"),
        ("solid --T 40 --P 200bar", "--T 40: give a number with its unit"),
        ("solid --T 313 --P 200", "--P 200: give a number with its unit"),
        ("solid --T 313 --P 20,5MPa", "give a number with its unit"),
        ("solid --T 313 --x 0.1", "takes --T and --P"),
        ("solid --T 313 --P 200bar --model chrastl", "chrastil"),
        ("binaries --system a --T 290 --x 0,1", "decimal points"),
        ("binaries --system a --T 290 --x 0.1 --P 50bar", "either --T or --P"),
        ("solid --P 200bar", "takes --T and --P"),
    ],
)
def test_a_doubtful_state_is_refused(predict, options, message):
    assert message in predict(options, code=1)
