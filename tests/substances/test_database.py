import pytest
from chemicals import Tc_methods, search_chemical

from tieline import Component, InputError
from tieline.substances.database import identify


@pytest.mark.parametrize(
    ("cas", "spellings"),
    [
        ("124-38-9", ["CO2", "co2", "CO₂", "Carbon Dioxide", "carbon_dioxide", "O=C=O", "124-38-9"]),
        ("7727-37-9", ["N2", "nitrogen", "N#N"]),
        ("74-82-8", ["CH4", "methane", "C", "C1"]),
        ("7783-06-4", ["H2S", "hydrogen sulfide", "S"]),
        ("630-08-0", ["CO", "carbon monoxide"]),
        ("67-56-1", ["CH3OH", "MeOH", "smiles=CO", "OC"]),
        ("64-17-5", ["C2H5OH", "CCO", "OCC", "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"]),
        ("7732-18-5", ["H2O", "O", "water"]),
        ("1333-74-0", ["H2", "hydrogen"]),
        ("135-19-3", ["2-naphthol", "Oc1ccc2ccccc2c1"]),
    ],
)
def test_every_spelling_means_the_same_substance(cas, spellings):
    assert {spelling: identify(spelling).cas for spelling in spellings} == dict.fromkeys(spellings, cas)


def test_names_resolve_as_in_chemicals():
    names = [
        "propane",
        "n-butane",
        "isobutane",
        "toluene",
        "acetone",
        "ethyl acetate",
        "R134a",
        "argon",
        "p-xylene",
    ]
    for name in names:
        expected, found = search_chemical(name), identify(name)
        assert (found.cas, found.formula) == (expected.CASs, expected.formula)
        assert found.molar_mass == pytest.approx(expected.MW / 1000, rel=1e-4)


def test_a_formula_that_isomers_share_is_refused_with_their_names():
    with pytest.raises(InputError, match=r"dimethyl ether.*ethanol"):
        identify("C2H6O")


@pytest.mark.parametrize("text", ["", " ", "unobtainium", "\t", "C1CC", "(", "999-99-9"])
def test_an_unknown_substance_is_an_input_error(text):
    with pytest.raises(InputError):
        identify(text)


def test_constants_are_in_si_and_name_their_source():
    co2 = Component.lookup("CO2")
    assert (co2.Tc, co2.Pc, co2.omega) == pytest.approx((304.2, 73.8e5, 0.225), rel=6e-3)
    assert co2.molar_mass == pytest.approx(0.04401, rel=1e-4)
    assert "chemicals" in co2.source


def test_an_estimate_is_not_passed_off_as_a_tabulated_constant():
    assert "JOBACK" in Tc_methods(identify("benzoin").cas)
    with pytest.raises(InputError, match="no Tc"):
        Component.lookup("benzoin")


def test_a_misprint_in_the_preferred_table_is_passed_over():
    assert Component.lookup("phenanthrene").Tc == pytest.approx(869, rel=0.01)
