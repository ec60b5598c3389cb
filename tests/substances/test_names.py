"""No name may give another substance."""

import re
from collections import Counter

import pandas as pd
import pytest
from chemicals.elements import periodic_table, simple_formula_parser
from CoolProp import CoolProp
from rdkit import Chem

from tieline import InputError
from tieline.substances.database import _aliases, find_identity, identify, identify_structure


def skeleton(smiles):
    return Chem.MolToInchiKey(Chem.MolFromSmiles(smiles))[:14]


@pytest.mark.parametrize(
    ("smiles", "spellings"),
    [
        ("[He]", "He-4; He; R704"),
        ("O=C=O", "R744; R-744; CarbonDioxide; scCO2"),
        ("FC(F)C(F)(F)F", "R125; HFC-125; CHF2CF3"),
        ("FCF", "R32; CH2F2"),
        ("FC(F)Cl", "R22; HCFC-22"),
        ("CCC", "R290; nC3; CH3CH2CH3"),
        ("C1CCOC1", "THF"),
        ("COC", "DME; CH3OCH3; CH3-O-CH3"),
        ("OCCO", "MEG; HOCH2CH2OH"),
        ("OCCNCCO", "DEA"),
        ("CC(=O)O", "CH3COOH; CH₃COOH; AcOH"),
        ("CC(C)=O", "CH3COCH3; (CH3)2CO"),
        ("CC(C)O", "(CH3)2CHOH; CH3CH(OH)CH3; IPA"),
        ("CCOC(C)=O", "CH3COOC2H5; ethyl ethanoate"),
        ("COC=O", "HCOOCH3"),
        ("CC=C", "CH3CH=CH2; CH3CHCH2"),
        ("CCCCCCCCCC", "n-C10; nC10H22; CH3(CH2)8CH3"),
        ("CCC(C)COC(C)=O", "2-methylbutyl ethanoate"),
        ("O=C1c2ccccc2C(=O)c2ccccc12", "anthraquinone"),
        ("[Co]", "Co"),
    ],
)
def test_engineers_names(smiles, spellings):
    for spelling in spellings.split("; "):
        assert skeleton(identify(spelling).smiles) == skeleton(smiles), spelling


@pytest.mark.parametrize(
    ("name", "message"),
    [
        *(
            (name, "mixture")
            for name in ("petroleum ether", "natural gas", "PEG", "PEG 400", "R410A", "air", "xylenes")
        ),
        ("naphthol", "1-naphthol .* or 2-naphthol"),
        ("butene", "1-butene .* or 2-butene"),
        ("xylene", "o-xylene, m-xylene or p-xylene"),
        ("TEA", "triethanolamine or triethylamine"),
        ("R245", "R245ca or R245cb or R245fa"),
        ("sulfur", "loose synonym"),
        ("7704-34-9", "not a name"),
        ("Cl", "element or"),
    ],
)
def test_a_doubtful_name_is_refused_with_the_candidates(name, message):
    with pytest.raises(InputError, match=message):
        identify(name)


@pytest.mark.release
def test_coolprop_s_fluids_and_aliases():
    outcomes = Counter()
    for fluid in CoolProp.get_global_param_string("fluids_list").split(","):
        cas = CoolProp.get_fluid_param_string(fluid, "CAS")
        for name in {
            name.lower() if len(name) > 9 else name for name in (fluid, *CoolProp.get_aliases(fluid), cas)
        }:
            if found := find_identity(name):
                is_spin_isomer = cas[-1] in "op" and fluid.lower() == found.name
                assert found.cas == cas or is_spin_isomer, (name, found)
            outcomes[bool(found), name == cas] += 1
    assert outcomes[True, True] > 120
    assert outcomes[True, False] > 300


def test_the_elements():
    """C, N, O and S alone are SMILES."""
    found = 0
    for element in periodic_table:
        for name in {element.name, element.symbol, element.CAS} - set("CNOS"):
            if identity := find_identity(name):
                assert simple_formula_parser(identity.formula).keys() == {element.symbol}, name
                found += 1
    assert found > 250


def test_each_refrigerant_has_the_formula_that_its_number_spells():
    checked = 0
    for name, cas in _aliases()[0].items():
        assert identify(cas).cas == cas
        if (number := re.fullmatch(r"r[ce]?(\d{2,4})[a-z]*", name)) and number[1].zfill(3)[-3] not in "67":
            _, carbons, hydrogens, fluorines = map(int, number[1].zfill(4))
            atoms = Counter(simple_formula_parser(identify(name).formula))
            assert (atoms["C"], atoms["H"], atoms["F"]) == (carbons + 1, hydrogens - 1, fluorines), name
            checked += 1
    assert checked > 55


@pytest.mark.release
def test_the_names_of_the_collection_of_binaries(outside):
    table = pd.read_csv(outside / "binaries.csv")
    pairs = {pair for i in (1, 2) for pair in zip(table[f"component_{i}"], table[f"smiles_{i}"], strict=True)}
    found = {name: (find_identity(name), smiles) for name, smiles in pairs}
    wrong = [
        name for name, (each, smiles) in found.items() if each and skeleton(each.smiles) != skeleton(smiles)
    ]
    assert wrong == ["diphosphorus pentaoxide"]  # P4O10, for which the collection draws P2O5
    assert sum(each is not None for each, _ in found.values()) > 0.85 * len(found)


def test_a_structure_need_not_be_in_the_database():
    assert str(identify_structure("smiles=COCOCOCOC")) == "COCOCOCOC (not in the database, C5H12O4)"
    assert str(identify("THF")) == "tetrahydrofuran (CAS 109-99-9, C4H8O)"
