"""The documents built here hold made-up values."""

import random
from xml.etree import ElementTree

import numpy as np
import pytest

from tieline import InputError
from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_systems

COMPOUNDS = {
    1: ("carbon dioxide", "CO2"),
    2: ("naphthalene", "C10H8"),
    3: ("ethanol", "C2H6O"),
    4: ("water", "H2O"),
}
FLUID = "Fluid (supercritical or subcritical phases)"
T, P = ("Temperature, K", 0, ""), ("Pressure, kPa", 0, "")


def tag(path, content):
    for name in reversed(path.split("/")):
        content = f"<{name}>{content}</{name}>"
    return content


def data_set(components, phases, variables, measured, rows):
    """A quantity is (name, compound, phase). The last value of a row is the measured one."""
    parts = [tag("Component/RegNum/nOrgNum", number) for number in components]
    identity = tag("PropertyGroup/Group/ePropName", measured[0]) + tag("RegNum/nOrgNum", measured[1])
    level = tag("PropUncertainty/nUncertLevOfConfid", 95)
    head = (
        tag("nPropNumber", 1)
        + tag("Property-MethodID", identity)
        + tag("PropPhaseID/ePropPhase", measured[2])
    )
    parts.append(tag("Property", head + level))
    parts += [
        tag("PhaseID", tag("ePhase", name) + tag("RegNum/nOrgNum", 2) * (name == "Crystal"))
        for name in phases
    ]
    for number, (name, compound, phase) in enumerate(variables):
        identity = tag("VariableID", tag("VariableType/eType", name) + tag("RegNum/nOrgNum", compound))
        parts.append(
            tag("Variable", tag("nVarNumber", number) + identity + tag("VarPhaseID/eVarPhase", phase))
        )
    for *values, result in rows:
        cells = [
            tag("VariableValue", tag("nVarNumber", i) + tag("nVarValue", v)) for i, v in enumerate(values)
        ]
        spread = tag("PropUncertainty/nExpandUncertValue", 0.00196)
        cells.append(tag("PropertyValue", tag("nPropNumber", 1) + tag("nPropValue", result) + spread))
        parts.append(tag("NumValues", "".join(cells)))
    return tag("PureOrMixtureData", "".join(parts))


def document(*sets):
    compounds = "".join(
        tag(
            "Compound",
            tag("RegNum/nOrgNum", number) + tag("sCommonName", name) + tag("sFormulaMolec", formula),
        )
        for number, (name, formula) in COMPOUNDS.items()
    )
    body = tag("Citation/sDOI", "10.0/test") + compounds + "".join(sets)
    return f'<?xml version="1.0"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">{body}</DataReport>'


X = ("Mole fraction", 1, "Liquid")
VLE = document(
    data_set(
        [1, 3],
        ["Liquid", "Gas"],
        [T, X],
        ("Vapor or sublimation pressure, kPa", 0, ""),
        [(313, 0.1, 1500), (313, 0.3, 4000), (333, 0.1, 2000)],
    ),
    data_set(
        [3, 1], ["Gas", "Liquid"], [X, T], ("Mole fraction", 3, "Gas"), [(0.1, 333, 0.03), (0.1, 313, 0.02)]
    ),
)


def test_pressure_and_vapour_are_joined_by_state_not_by_position(read):
    points = read(VLE, components=("ethanol", "CO2"))
    np.testing.assert_allclose(points["P"], [1.5e6, 4e6, 2e6])
    np.testing.assert_allclose(
        [points["x"][:, 0], points["y"][:, 0]], [[0.9, 0.7, 0.9], [0.02, np.nan, 0.03]]
    )
    assert points["u_y"][0] == pytest.approx([0.001, 0.001], rel=1e-4)
    assert points["measurements"].citation == "doi:10.0/test"


def test_two_liquids_in_mass_fractions(read):
    phases = ["Liquid mixture 1", "Liquid mixture 2"]
    sets = [
        data_set([1, 4], phases, [T, P], ("Mass fraction", 1, phase), [(290, 8000, w)])
        for phase, w in zip(phases, (0.06, 0.999), strict=True)
    ]
    points = read(document(*sets))
    expected = [(w / 44.01) / (w / 44.01 + (1 - w) / 18.015) for w in (0.06, 0.999)]
    assert [points["x"][0, 0], points["x2"][0, 0]] == pytest.approx(expected, rel=1e-4)
    assert list(points["kind"]) == ["lle"]


@pytest.mark.parametrize(
    ("share", "value"),
    [
        (("Solvent: Mole fraction", 3, FLUID), 0.05),
        (("Solvent: Mole fraction", 1, FLUID), 0.95),
        (("Mole fraction", 3, FLUID), 0.049),
    ],
)
def test_a_cosolvent_is_on_a_solute_free_basis_however_it_is_stated(read, share, value):
    sets = data_set(
        [1, 2, 3], [FLUID, "Crystal"], [T, P, share], ("Mole fraction", 2, FLUID), [(308, 1e4, value, 0.02)]
    )
    points = read(document(sets), smiles="c1ccc2ccccc2c1", solvent="CO2")
    assert (points["cosolvent"][0], points["x_cosolvent"][0], points["y"][0]) == (
        "ethanol",
        pytest.approx(0.05),
        0.02,
    )


def test_another_system_is_not_taken_for_the_one_asked_for(refusal):
    solid = document(
        data_set([1, 2], [FLUID, "Crystal"], [T, P], ("Mole fraction", 2, FLUID), [(308, 1e4, 0.02)])
    )
    for options in (
        {"solute": "anthracene"},
        {"smiles": "c1ccc2cccc2cc1"},
        {"solute": "naphthalene", "solvent": "ethane"},
    ):
        assert '"carbon dioxide + naphthalene (solid)"' in refusal(solid, **options)
    assert "carbon dioxide + ethanol" in refusal(VLE, components=("CO2", "methanol"))


def test_a_wrong_value_names_its_point(refusal):
    assert 'point 2, nPropValue: "high" is not a number' in refusal(VLE.replace("4000", "high"))


@pytest.mark.parametrize("encoding", ["utf-16", "gbk", "windows-1252"])
def test_declared_encodings(read, encoding):
    text = VLE.replace('"1.0"', f'"1.0" encoding="{encoding}"').replace("test", "é")
    assert read(text.encode(encoding))["measurements"].citation == "doi:10.0/é"


def test_entities_are_neither_expanded_nor_fetched(tmp_path, refusal):
    other = tmp_path / "other.txt"
    other.write_text("contents of the other file")
    for entity in ('"text"', f'SYSTEM "{other.as_uri()}"'):
        message = refusal(
            VLE.replace("?>", f"?><!DOCTYPE DataReport [<!ENTITY a {entity}>]>").replace("test", "&a;")
        )
        assert "never expanded" in message and "contents" not in message


def test_a_document_with_parts_missing_gives_a_table_or_an_input_error(read):
    refused = 0
    for seed in range(300):
        rng, root = random.Random(seed), ElementTree.fromstring(VLE)
        for parent, child in rng.sample([(element, part) for element in root.iter() for part in element], 3):
            parent.remove(child)
        try:
            assert (read(ElementTree.tostring(root))["T"] > 300).all()
        except InputError:
            refused += 1
    assert 0 < refused < 300


def systems_of(outside, name, **options):
    systems = read_systems(DataSource(file=str(outside / "thermoml" / name), **options), Subject())
    return systems, "\n".join(dict.fromkeys(line for each in systems for line in each.remarks))


@pytest.mark.parametrize(
    ("name", "sizes", "skipped"),
    [
        ("j.fluid.2006.10.021.xml", [18, 22], 1),
        ("j.tca.2010.05.006.xml", [18], 0),
        ("j.tca.2011.04.002.xml", [8, 7], 2),
        ("j.tca.2011.10.023.xml", [30], 0),
        ("j.tca.2013.07.018.xml", [36, 36], 0),
        ("s10765-011-1150-4.xml", [58, 58, 59, 40, 4, 9, 15], 0),
        ("s10765-015-1922-3.xml", [70], 9),
    ],
)
def test_nist_files(outside, name, sizes, skipped):
    systems, remarks = systems_of(outside, name)
    assert ([len(system) for system in systems], remarks.count("skipped")) == (sizes, skipped)
    assert all(name.removesuffix(".xml") in system.citation for system in systems)
    assert ("warning" in remarks) == (name == "j.tca.2013.07.018.xml")
    assert ("two solids" in remarks) == (name == "j.tca.2011.04.002.xml")


def test_nist_sets_are_joined(outside):
    for system in systems_of(outside, "j.fluid.2006.10.021.xml")[0]:
        assert all(np.isfinite(system.points[name]).all() for name in ("P", "x", "y"))
    points = systems_of(outside, "s10765-011-1150-4.xml")[0][0].points
    assert np.isfinite((points["x"] + points["x2"])[points["kind"] == "vlle"]).sum() == 4


def test_the_lost_factor_is_found_in_one_solute_and_can_be_restored(read, refusal, outside):
    path = outside / "thermoml" / "j.tca.2013.07.018.xml"
    assert "several systems" in refusal(path)
    assert "warning" not in read(path, solute="levonorgestrel")["remarks"]
    suspect, restored = (read(path, solute="megestrol acetate", units=units) for units in ({}, {"y": "1e-5"}))
    assert "scale factor lost" in suspect["remarks"] and "warning" not in restored["remarks"]
    np.testing.assert_allclose(restored["y"], suspect["y"] * 1e-5)
