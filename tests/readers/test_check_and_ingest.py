import csv
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from tieline.cli.check import component_names
from tieline.cli.main import main
from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_measurements
from tieline.systems.ingest import as_dataset


def ingest(source, subject):
    return as_dataset(read_measurements(source, subject))


@pytest.fixture
def check(tmp_path, capsys):
    def check(text, *options):
        path = tmp_path / "données d'été" / "my table.csv"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return main(["check", str(path), *options]), *capsys.readouterr()

    return check


def test_the_table_goes_to_stdout_and_remarks_to_stderr(check):
    code, out, err = check("T (°C);p [bar];y2;run\n35;100,5;2,485E-04;7")
    assert (code, out) == (0, "T_K,P_Pa,y\n308.15,10050000,0.0002485\n")
    assert '"run"' in err and "1 point of solid solubility" in err


def test_a_doubt_exits_with_1_and_the_option_settles_it(check):
    code, out, err = check("T/K,P,y\n308.15,100.5,2.485e-4")
    assert (code, out) == (1, "") and "ambiguous" in err and "--unit P=" in err
    assert check("T/K,P,y\n308.15,100.5,2.485e-4", "--unit", "P=bar")[1].endswith("10050000,0.0002485\n")


@pytest.mark.parametrize(
    ("columns", "options", "header"),
    [
        ("y_naphthalene\n308,10,0.01", (), "y"),
        ("x_ethanol,y\n308,10,0.03,0.01", (), "y,cosolvent,x_cosolvent"),
        ("x,y\n270,5,0.1,0.3", (), "x_1,x_2,y_1,y_2"),
        ("x_methane\n270,5,0.1", (), "x_methane"),
        ("X_METHANE,x_co2\n270,5,0.1,0.9", (), "x_methane,x_CO2"),
        ("y_methane\n270,5,0.35", (), "y_methane"),
        ("y\n270,5,0.3", ("--components", "methane,CO2"), "y_methane,y_CO2"),
    ],
)
def test_solid_and_fluid_data_are_told_apart(check, columns, options, header):
    assert check(f"T/K,P/MPa,{columns}", *options)[1].splitlines()[0] == f"T_K,P_Pa,{header}"


def test_the_output_reads_back_as_itself(check, raw_data):
    texts = [path.read_text() for path in sorted(raw_data.glob("*.csv"))]
    texts.append("T/K,P/MPa,x_ethane',x_ethane'',y_ethane\n298 ± 0.1,4 ± 0.01,0.4 ± 0.01,0.96 ± 0.02,0.99")
    for text in texts:
        code, out, _ = check(text)
        assert code == 0 and check(out)[1] == out


def test_a_name_that_a_spreadsheet_would_run_is_disarmed(check):
    out = check("T/K,P/MPa,cosolvent,x_cosolvent,y\n308,10,=1+1,0.03,1e-4")[1]
    assert next(csv.DictReader(io.StringIO(out)))["cosolvent"] == "'=1+1"


@pytest.mark.parametrize(
    "names",
    [
        ("CO2", "1,2-dichloroethane"),
        ("74-82-8", "124-38-9"),
        ("N2", "N,N-dimethylformamide"),
        ("CO2", "1-propanol"),
        ("R-32", "R-125"),
    ],
)
def test_component_names_may_hold_commas(names):
    assert component_names(",".join(names)) == names


def test_checking_a_plain_table_loads_nothing_slow(raw_data):
    script = "import sys; from tieline.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "check", raw_data / "nitrogen_methane_co2_ottoy2020.csv"]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "tieline.readers.table" in loaded
    assert not loaded & {
        "pandas",
        "xarray",
        "scipy",
        "pint",
        "rdkit",
        "chemicals",
        "CoolProp",
        "openpyxl",
        "numba",
    }


def test_a_shipped_solid_is_ingested_as_pandas_reads_it(raw_data):
    path = raw_data / "naphthol_co2_li2004.csv"
    data, frame = (
        ingest(DataSource(file=str(path)), Subject("solid", solute="2-naphthol")),
        pd.read_csv(path),
    )
    found = [data[name] for name in ("T", "P", "y", "x_cosolvent", "extra_density_mol_per_L")]
    np.testing.assert_allclose(
        found, [frame.T_K, frame.P_MPa * 1e6, frame.y, frame.x_cosolvent, frame.density_mol_per_L]
    )
    assert list(data["cosolvent"].values) == list(frame.cosolvent.fillna(""))
    assert data.attrs["remarks"] == ""


def test_a_shipped_ternary_is_ingested_in_the_order_asked_for(raw_data):
    path, names = raw_data / "acetone_methanol_water_griswold1952.csv", ("H2O", "acetone", "CH3OH")
    data, frame = (
        ingest(DataSource(file=str(path), citation="G"), Subject("fluid", names)),
        pd.read_csv(path),
    )
    np.testing.assert_allclose(
        data["x"].T, [1 - frame.x_acetone - frame.x_methanol, frame.x_acetone, frame.x_methanol]
    )
    np.testing.assert_allclose(data["P"], frame.P_psia * 6894.757, rtol=1e-7)
    assert (tuple(data["component"].values), data["P"].attrs["units"], data.attrs["citation"]) == (
        names,
        "Pa",
        "G",
    )
