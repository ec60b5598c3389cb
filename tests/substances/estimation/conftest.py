import csv
from importlib import import_module

import pytest


@pytest.fixture(scope="session")
def drugs_and_dyes(repository):
    """SMILES by name."""
    lines = (repository / "benchmarks" / "estimation" / "drugs_and_dyes.csv").read_text().splitlines()
    return {row["name"]: row["smiles"] for row in csv.DictReader(lines[1:])}


@pytest.fixture(scope="module")
def benchmark_script(repository):
    """Imports a script of benchmarks/estimation by name."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(repository / "benchmarks" / "estimation")
        yield import_module
