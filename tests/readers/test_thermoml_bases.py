"""Compositions on other bases, and partial pressures, from generated variants of one small file."""

from pathlib import Path

import pytest
from pytest import approx

from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_systems

TABLES = Path(__file__).with_name("tables")
MIXED = (TABLES / "mixed_solvent.xml").read_text("utf-8")
M = {"CO2": 0.0440095, "methanol": 0.03204186, "water": 0.01801528}


@pytest.mark.parametrize(
    ("solute", "solvent", "methanol", "water", "CO2"),
    [
        ("Mole fraction", "Mass fraction", 0.5 / M["methanol"], 0.5 / M["water"], lambda n: n * 0.02 / 0.98),
        ("Molality, mol/kg", "Mass fraction", 0.5 / M["methanol"], 0.5 / M["water"], lambda n: 0.02),
        (
            "Mass fraction",
            "Mass fraction",
            0.5 / M["methanol"],
            0.5 / M["water"],
            lambda n: 0.02 / 0.98 / M["CO2"],
        ),
        ("Amount ratio of solute to solvent", "Molality, mol/kg", 0.5, 1 / M["water"], lambda n: 0.02 * n),
    ],
)
def test_a_composition_on_any_basis(read, solute, solvent, methanol, water, CO2):
    text = MIXED.replace(">Mole fraction<", f">{solute}<").replace(
        "Solvent: Mole fraction", f"Solvent: {solvent}"
    )
    amounts = [CO2(methanol + water), methanol, water]
    assert read(text, components=tuple(M))["x"][0] == approx(
        [each / sum(amounts) for each in amounts], rel=1e-5
    )


def test_a_partial_pressure_with_the_vapour_gives_the_total(read):
    text = (
        (TABLES / "partial_pressure.xml")
        .read_text("utf-8")
        .replace(">Liquid</ePropPhase>", ">Gas</ePropPhase>")
    )
    assert read(text, components=("CO2", "methanol"))["P"] == approx([200e3 / 0.006, 1300e3 / 0.035])


def test_nist_files_on_a_solvent_basis(outside):
    def systems(name):
        return read_systems(DataSource(file=str(outside / "thermoml" / name)), Subject())

    solutions = systems("j.tca.2012.05.031.xml")
    assert [len(each) for each in solutions] == [20] * 4
    assert solutions[0].points["x"][0] == approx([0.9505, 0.0495 * 0.333, 0.0495 * 0.667])
    [pair] = [each for each in systems("j.tca.2006.01.012.xml") if each.title == "benzene + water"]
    assert (pair.points["T"][0], pair.points["P"][0], pair.points["kind"][0]) == (298.03, 16e3, "vlle")
