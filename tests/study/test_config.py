import pytest

from tieline import InputError
from tieline.study.config import load_study, parse_study
from tieline.systems.kinds import parse_settings, plain_entry

BINARY = {"kind": "binary", "components": ["CH4", "CO2"], "data": "table.csv"}


def faults_of(config):
    with pytest.raises(InputError) as caught:
        parse_study(config)
    return str(caught.value).splitlines()


def test_every_fault_is_named_at_once_with_its_key():
    config = {
        "titel": "A study",
        "components": {"CO2": {"Tc_K": 304.2, "Pc_bar": 7.38e6, "omega": 0.225}},
        "systems": {
            "a": {**BINARY, "data": {"file": "table.csv", "sheets": "1"}},
            "b": {"kind": "binary", "components": ["CH4", "CO2"]},
            "c": {"kind": "gas"},
            "d": "table.csv",
        },
    }
    faults = dict(line.split(": ", 1) for line in faults_of(config))
    assert faults["titel"] == "unknown key. Did you mean title?"
    assert "Is it in Pa?" in faults["components.CO2.Pc_bar"]
    assert faults["systems.a.data.sheets"] == "unknown key. Did you mean sheet?"
    assert faults["systems.b.data"] == "is required"
    assert "'gas' is unknown. Choose from solid" in faults["systems.c.kind"]
    assert "must be a block" in faults["systems.d"]


@pytest.mark.parametrize(
    "name", ["..", "../up", "/root", "a/b", "a\\b", "-x", "a b", "$(id)", "a\n", "", "x" * 81]
)
def test_a_name_that_is_no_plain_folder_is_refused(name):
    [fault] = faults_of({"systems": {name: BINARY}})
    assert "cannot name a folder" in fault


def test_names_may_not_collide_on_disk():
    assert "reserved" in faults_of({"systems": {"summary.csv": BINARY}})[0]
    assert "letter case" in faults_of({"systems": {"co2": BINARY, "CO2": BINARY}})[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"systems:\n  a: {}\n  a: {}\n", "line 3: the key a appears twice"),
        (b"systems:\n  a: [1,\n", "line 3"),
        (b"title: caf\xe9\n", "not UTF-8"),
        (b"", "must be a block"),
        (b"systems: {}\n", "systems: "),
    ],
)
def test_a_broken_file_is_an_input_error(tmp_path, text, message):
    (tmp_path / "config.yaml").write_bytes(text)
    with pytest.raises(InputError, match=message):
        load_study(tmp_path / "config.yaml")


def test_yaml_does_not_turn_names_into_numbers_or_truth_values(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_text("systems:\n  1_909: {kind: binary, components: [NO, CO2], data: {file: a, sheet: 1_909}}")
    system = load_study(path).systems["1_909"]
    assert (system.components, system.data.sheet) == (("NO", "CO2"), "1_909")


def test_the_workbook_is_set_once_for_all_systems(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_text("workbook: absent.xlsx\nsystems:\n  a: {kind: binary, data: {file: $workbook}}")
    with pytest.raises(InputError, match=r"no file absent\.xlsx.*doi:10\.1021/acs\.iecr\.0c01734"):
        load_study(path)
    assert load_study(path, {"workbook": str(path)}).systems["a"].data.file == str(path)


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        ({**BINARY, "models": ["pr-vdW"]}, "models.0"),
        ({**BINARY, "models": ["chrastil"]}, "models.0"),
        ({"kind": "ternary", "components": ["N2", "CH4", "CO2"], "models": ["pr-conformel"]}, "models.0"),
        ({"kind": "solid", "data": "table.csv", "predict": {"model": "crastil"}}, "predict.model"),
    ],
)
def test_a_misspelt_model_is_refused_at_load_with_those_that_there_are(entry, key):
    [fault] = faults_of({"systems": {"a": entry}})
    assert fault.startswith(f"systems.a.{key}: must be")
    assert "'pr-vdw2'" in fault


def test_a_job_gets_each_shipped_entry_as_it_was_validated(repository):
    study = load_study(repository / "config" / "config.yaml")
    assert {"orange30", "naphthol", "naphthalene", "methane_co2", "nitrogen_methane_co2"} <= set(
        study.systems
    )
    assert study.unused_components() == []
    for system in study.systems.values():
        assert parse_settings(plain_entry(system)) == system


def test_the_reference_page_is_current(repository, reference_page):
    assert (repository / "docs" / "config.md").read_text(encoding="utf-8") == reference_page(), (
        "run `make docs`"
    )
