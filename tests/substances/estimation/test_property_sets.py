"""Real molecules, refusals, and what a user can give by hand."""

import re
from collections import Counter

import numpy as np
import pytest
from rdkit import Chem

from tieline.errors import InputError
from tieline.substances.estimation.groups import count_groups, group_patterns
from tieline.substances.estimation.molecule import read_smiles
from tieline.substances.estimation.property_sets import estimate_properties

CONSTANTS = ["Tb", "Tc", "Pc", "omega"]


def test_drugs_and_dyes_get_all_nine_sets(drugs_and_dyes):
    results = [estimate_properties(smiles) for smiles in drugs_and_dyes.values()]
    assert len(results) >= 100
    assert np.mean([sets.ok.all() for sets in results]) >= 0.95
    for sets in results:
        assert (np.isfinite(sets[CONSTANTS].to_dataarray()).all("variable") == sets.ok).all()
        assert ((sets.reason == "") == sets.ok).all()
        assert (sets.Tc > sets.Tb)[sets.ok].all()


def test_every_heavy_atom_is_in_exactly_one_group(drugs_and_dyes):
    for name, smiles in drugs_and_dyes.items():
        fragments = count_groups(read_smiles(smiles))
        atoms = [*fragments.uncovered, *(atom for group in fragments.atoms.values() for atom in group)]
        assert sorted(atoms) == list(range(Chem.MolFromSmiles(smiles).GetNumHeavyAtoms())), name
        assert bool(fragments.uncovered) == (name == "cyclophosphamide")


def test_the_way_a_smiles_is_written_is_irrelevant(drugs_and_dyes):
    overlapping = ["COC(=O)OC(C)=O", "CC1COC(=O)O1", "O=C1OC(=O)c2ccccc21", "FC(Cl)Br", "CC(=O)NC(=O)OC"]
    for smiles in [*drugs_and_dyes.values(), *overlapping, "Cc1ccccc1-c1ccccc1"]:
        expected = estimate_properties(smiles)[CONSTANTS].to_dataarray()
        for rewritten in Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(smiles), 2, randomSeed=1):
            np.testing.assert_allclose(estimate_properties(rewritten)[CONSTANTS].to_dataarray(), expected)


@pytest.mark.parametrize(
    ("one", "other"),
    [("CN(=O)=O", "C[N+]([O-])=O"), ("CS(C)=O", "C[S+](C)[O-]"), ("CO", " [H]OC([H])([H])[H]\n")],
)
def test_equivalent_notations(one, other):
    np.testing.assert_allclose(
        estimate_properties(one).omega, estimate_properties(other).omega, equal_nan=False
    )


@pytest.mark.parametrize("group", [name for name in group_patterns() if "Si" not in name])
def test_every_method_has_a_row_or_a_stand_in_for(group):
    assert estimate_properties("C" * 12, groups=Counter(["-CH3"] * 2 + ["-CH2-"] * 10 + [group])).ok.all()


@pytest.mark.parametrize(
    ("smiles", "group", "flagged"),
    [
        ("c1ccccc1N=Nc1ccccc1", "-N=", [2, 3, 4, 6, 7, 8, 9]),
        ("NS(=O)(=O)c1ccccc1", "-SO2-", list(range(1, 10))),
        ("CC(=O)Nc1ccccc1", ">C=O (amide)", list(range(1, 10))),
        ("c1ccncc1", "-N= (aromatic)", [2, 6, 9]),
    ],
)
def test_stand_ins_are_flagged(smiles, group, flagged):
    sets = estimate_properties(smiles)
    assert sets.ok.all()
    assert [n for n, flags in sets.flags.to_series().items() if f"stands in for {group}" in flags] == flagged


@pytest.mark.parametrize(
    ("smiles", "increments"),
    [
        ("CC(C)C(C)C", 4 * 1.79 + 2 * 0.76),
        ("Cc1ccccc1C", 2 * 1.79 + 4 * 1.40 + 2 * 0.89 + 2.68 + 3 * 0.13 + 1.16),
        ("ClC(Cl)Cl", 0.45 + 3 * 3.17),
        ("C1CCOC1", 4 * 1.34 + 1.56 + 2.23 + 0.45),
        ("C[N+](=O)[O-]", 1.79 + 10.72),
    ],
)
def test_set_9_sums_fedors_own_increments(smiles, increments):
    found = estimate_properties(smiles).sel(set=9)
    assert found.Tc == pytest.approx(535 * np.log10(increments))
    assert ("Fedors: -COOH stands in for -NO2" in found["flags"].item()) == ("N" in smiles)


def test_a_method_that_lacks_an_atom_names_it_and_the_other_sets_go_on():
    sets = estimate_properties("CC[Si](C)(C)C")
    assert list(sets.set[sets.ok]) == [6, 7]
    assert sets.reason[~sets.ok].str.contains("no group for Si (atom 3)", regex=False).all()
    assert sets.Tc[~sets.ok].isnull().all()


@pytest.mark.parametrize(
    ("smiles", "reason"),
    [("CCOP(=O)(OCC)OCC", "P (atom 4)"), ("C", "C (atom 1)"), ("O", "O (atom 1)"), ("NN", "of carbon")],
)
def test_nothing_is_estimated_after_a_failed_fragmentation(smiles, reason):
    sets = estimate_properties(smiles)
    assert sets.reason.str.contains(reason, regex=False).all()
    assert sets[["Tc", "Pc", "omega"]].to_dataarray().isnull().all()


def test_a_molecule_beyond_an_equation_is_flagged_then_refused():
    assert "turning point" in estimate_properties("C" * 36).flags.sel(set=1).item()
    polymer = estimate_properties("C" * 80)
    assert "too large" in polymer.reason.sel(set=1).item()
    assert "not above Tb" in polymer.reason.sel(set=8).item()


@pytest.mark.parametrize(
    ("smiles", "cause"),
    [
        ("CC(=O)[O-].[Na+]", "salt"),
        ("CCN.Cl", "salt"),
        ("CC(=O)O[Na]", "salt of Na"),
        ("C[N+](C)(C)C", "ion"),
        ("[NH3+]CC(=O)[O-]", "inner salt"),
        ("C1CC", "ring numbers"),
        ("naphthalene", "A name or a formula"),
        ("CC(C)(C)(C)C", "C (atom 2) has too many bonds"),
        ("c1ccnc1", "[nH]"),
        ("CC O", "position 3"),
        ("CC−O", "position 3"),
        ("C[CH]C", "radical"),
        ("CC*", "wildcard"),
        ("", "is needed"),
        (None, "is needed"),
        pytest.param("C" * 2001, "limit", id="too long"),
    ],
)
def test_refusals(smiles, cause, capfd):
    with pytest.raises(InputError, match=re.escape(cause)):
        estimate_properties(smiles)
    assert capfd.readouterr().err == ""


def test_counts_by_hand_replace_the_automatic_ones():
    sets = estimate_properties("CP(C)C", groups={"-CH3": 3, ">N-": 1})
    assert sets.ok.all()
    assert sets.Tb.sel(set=1) == pytest.approx(198.2 + 3 * 23.58 + 11.74)
    assert sets.flags.sel(set=1) == "group counts given by hand"
    assert "hold 3 heavy atoms" in estimate_properties("CP(C)C", groups={"-CH3": 3}).flags[0].item()


def test_constants_by_hand_feed_the_later_ones():
    sets = estimate_properties("c1ccc2ccccc2c1", Tb=491.15, Tc=748.4, Pc=40.5e5)
    assert sets.omega.values == pytest.approx(0.302, abs=0.005)
    assert (sets.Tc_method == "given").all()
    assert estimate_properties("CP(C)C", Tc=500, Pc=40e5, omega=0.2).ok.all()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"groups": {"CH3": 2}}, "Did you mean '-CH3'"),
        ({"groups": {"-CH3": -1}}, "whole number"),
        ({"groups": {"-CH3": 1.5}}, "whole number"),
        ({"groups": {}}, "empty"),
        ({"Pc": 7.3773}, "MPa or bar"),
        ({"Tb": -20}, "positive"),
        ({"Tb": float("nan")}, "positive"),
        ({"Tb": 500, "Tc": 400}, "above Tb"),
    ],
)
def test_bad_values_by_hand(given, cause):
    with pytest.raises(InputError, match=cause):
        estimate_properties("CC(C)=O", **given)
