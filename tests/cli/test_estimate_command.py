import io

import pandas as pd
import pytest

from tieline.cli.main import main


def test_prints_nine_sets_and_the_flags(capsys):
    assert main(["estimate", "c1ccccc1N=Nc1ccccc1"]) == 0
    out = capsys.readouterr().out
    assert [line.split()[0] for line in out.splitlines() if line.startswith("  ")] == list("123456789")
    assert "C12H10N2, 182.23 g/mol" in out
    assert "Sets 3, 7 flagged: Ambrose: >N- stands in for -N=" in out


def test_csv_with_counts_and_boiling_point_by_hand(capsys):
    assert main(["estimate", "CC(C)=O", "--groups=-CH3: 2, >C=O: 1", "--Tb-K", "329.25", "--csv"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col="set")
    assert table.loc[4, ["Tc_K", "Pc_Pa"]].tolist() == pytest.approx([510.48, 45.69e5], rel=2e-4)


def test_lists_the_groups(capsys):
    assert main(["estimate", "--list-groups"]) == 0
    assert ">C=O (amide)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["CCN.Cl"], "salt"),
        (["CP(C)C"], "no set is available"),
        (["CC", "--groups=-CH3 2"], "not 'name: count'"),
        (["CC", "--groups=-CH3: 1, -CH3: 1"], "twice"),
    ],
)
def test_failures_exit_with_their_cause(arguments, cause, capsys):
    assert main(["estimate", *arguments]) == 1
    assert cause in capsys.readouterr().err
