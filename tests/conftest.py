import runpy
from pathlib import Path

import pytest

from studies import StudyFolder

REPOSITORY = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(scope="session")
def reference_page():
    return runpy.run_path(str(REPOSITORY / "docs" / "config_reference.py"))["reference_page"]


@pytest.fixture(scope="session")
def raw_data():
    return REPOSITORY / "data" / "raw"


@pytest.fixture(scope="session")
def outside():
    """The folder of third-party files that may not be redistributed: jaubert2020.xlsx and thermoml/."""
    folder = REPOSITORY.parent / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip(f"needs third-party data in {folder}, which may not be redistributed")
    return folder


@pytest.fixture(scope="session")
def study_folder():
    return StudyFolder


@pytest.fixture(scope="session")
def small_binary():
    def entry(file):
        return {
            "kind": "binary",
            "components": ["CH4", "CO2"],
            "data": file,
            "models": ["pr-vdw"],
            "diagrams_K": [],
        }

    return entry


@pytest.fixture(scope="session")
def finished_study(tmp_path_factory, raw_data, small_binary):
    """Two small systems, `a` and `b`, that have been run. Tests change only copies of it."""
    table = (raw_data / "methane_co2_petropoulou2018.csv").read_bytes()
    awkward = "data/b {1} $(touch hacked) `touch hacked` 'é'.csv"
    config = {"systems": {"a": small_binary("data/a.csv"), "b": small_binary(awkward)}}
    folder = tmp_path_factory.mktemp("small") / "mes études"
    study = StudyFolder.create(folder, config, {"data/a.csv": table, awkward: table})
    study.run()
    return study


@pytest.fixture
def study(finished_study, tmp_path):
    return finished_study.copy_to(tmp_path / "mes études")
