"""Each method against worked examples and independent implementations."""

import pytest
from chemicals.acentric import LK_omega
from thermo.group_contribution.joback import Joback

from tieline.errors import InputError
from tieline.substances.estimation.acentric import lee_kesler_omega
from tieline.substances.estimation.polarizability import estimate_polarizability
from tieline.substances.estimation.property_sets import estimate_properties
from tieline.substances.estimation.solid_volume import estimate_solid_volume

ORANGE_30 = "CC(=O)OCCN(CCC#N)c1ccc(cc1)N=Nc1c(Cl)cc(cc1Cl)[N+](=O)[O-]"
JOBACK, LYDERSEN, AMBROSE, KLINCEWICZ = 1, 2, 3, 4


@pytest.mark.parametrize(
    ("number", "smiles", "Tb", "Tc", "Pc_bar"),
    [
        (LYDERSEN, "CCC(C)O", 372.7, 534.5, 45.06),
        (KLINCEWICZ, "CC(C)=O", 329.25, 510.48, 45.69),
        (AMBROSE, "CC(C)CC(C)(C)C", 372.39, 543.0, 25.63),
    ],
)
def test_worked_examples(number, smiles, Tb, Tc, Pc_bar):
    result = estimate_properties(smiles, Tb=Tb).sel(set=number)
    assert result.Tc == pytest.approx(Tc, abs=0.05)
    assert result.Pc / 1e5 == pytest.approx(Pc_bar, abs=0.005)
    assert result.flags == ""


@pytest.mark.parametrize(("smiles", "Pc_bar"), [("c1ccccc1", 47.69), ("CC(C)=O", 48.02)])
def test_joback_pressure_examples(smiles, Pc_bar):
    assert estimate_properties(smiles).Pc.sel(set=JOBACK) / 1e5 == pytest.approx(Pc_bar, abs=0.005)


@pytest.mark.parametrize(
    ("smiles", "Tb_F", "Tc_F", "Pc_psi"),
    [
        ("CCC(C)C(C)(C)C", 229.72, 555.83, 400.74),
        ("CCC(C)=C", 88.09, 385.95, 520.3),
        ("C1CCC2CCCCC2C1", 384.47, 801.95, 430.06),
        ("CC(C)(C)c1ccccc1", 336.41, 705.82, 415.97),
        ("c1ccc2cc3ccccc3cc2c1", 646.16, 1165.3, None),
    ],
)
def test_ambrose_branching_and_rings(smiles, Tb_F, Tc_F, Pc_psi):
    """The API Technical Data Book's examples, as pychemqt works them, with its 14.5 psi to the bar.

    Its anthracene is built on an ortho-substituted ring, which has benzene's Tc increment but not its Pc.
    """
    result = estimate_properties(smiles, Tb=(Tb_F + 459.67) / 1.8).sel(set=AMBROSE)
    assert result.Tc * 1.8 - 459.67 == pytest.approx(Tc_F, abs=0.05)
    if Pc_psi:
        assert result.Pc / 1e5 * 14.5 == pytest.approx(Pc_psi, abs=0.05)


@pytest.mark.parametrize(
    ("smiles", "methyls", "ring_Tc", "ring_Pc"),
    [
        ("Cc1ccccc1", 1, 0.458, 0.924),
        ("Cc1ccccc1C", 2, 0.448, 0.894),
        ("Cc1cccc(C)c1", 2, 0.488, 0.944),
        ("Cc1cccc(C)c1C", 3, 0.438, 0.864),
        ("Cc1ccc(C)c(C)c1", 3, 0.478, 0.914),
        ("Cc1cc(C)c(C)cc1C", 4, 0.468, 0.884),
        ("Cc1c(C)c(C)c(C)c(C)c1C", 6, 0.368, 0.724),
    ],
)
def test_mended_ambrose_rows_give_the_published_whole_rings(smiles, methyls, ring_Tc, ring_Pc):
    result = estimate_properties(smiles, Tb=400).sel(set=AMBROSE)
    assert result.Tc == pytest.approx(400 * (1 + 1 / (1.242 + 0.138 * methyls + ring_Tc)))
    assert result.Pc == pytest.approx(1e8 * result.molar_mass / (0.339 + 0.226 * methyls + ring_Pc) ** 2)


def test_orange_30():
    sets = estimate_properties(ORANGE_30)
    assert sets.ok.all()
    assert sets.formula == "C19H17Cl2N5O4"
    assert sets.Tb.sel(set=1) == pytest.approx(1256.2, abs=0.05)
    assert sets.Pc.sel(set=1) == pytest.approx(12.88e5, abs=500)
    # Karim's Table 1. The paper gives neither its molar mass nor its group counts.
    assert sets.Tb.sel(set=5) == pytest.approx(739.37, abs=0.2)
    assert sets.Tc.sel(set=[5, 6]).values == pytest.approx([905.67, 905.3], abs=1)
    assert sets.Pc.sel(set=6) == pytest.approx(13.83e5, rel=0.01)


def test_joback_agrees_with_thermo(drugs_and_dyes):
    every_row = ["C=C=CC#C", "C=C(C)C(C)(C)S", "ICC(Br)C=O", "CSC1(C)CCSC1", "ClCC(F)N=O", "C1COCCN1"]
    compared = 0
    for smiles in [*drugs_and_dyes.values(), *every_row, ORANGE_30]:
        oracle, ours = Joback(smiles), estimate_properties(smiles).sel(set=JOBACK)
        if oracle.status != "OK" or not ours.ok or oracle.Tc(oracle.counts) is None:
            continue
        compared += 1
        assert ours.Tb == pytest.approx(oracle.Tb(oracle.counts), rel=1e-12), smiles
        assert ours.Tc == pytest.approx(oracle.Tc(oracle.counts), rel=1e-12), smiles
        assert ours.Pc == pytest.approx(oracle.Pc(oracle.counts, oracle.atom_count), rel=1e-12), smiles
    assert compared >= 85


@pytest.mark.parametrize(
    ("Tb", "Tc", "Pc", "published"), [(1274.11, 1560.7, 13.30e5, 1.22), (739.37, 892.42, 24.83e5, 2.05)]
)
def test_lee_kesler(Tb, Tc, Pc, published):
    assert lee_kesler_omega(Tb, Tc, Pc) == pytest.approx(published, abs=0.01)
    assert lee_kesler_omega(Tb, Tc, Pc) == pytest.approx(LK_omega(Tb, Tc, Pc), rel=1e-12)


def test_solid_volume_of_naphthalene():
    assert estimate_solid_volume("c1ccc2ccccc2c1") == pytest.approx(109.01e-6, rel=0.02)


@pytest.mark.parametrize(("smiles", "measured"), [("CO", 21.94), ("CC(C)=O", 42.30), ("CC", 29.69)])
def test_polarizability(smiles, measured):
    assert estimate_polarizability(smiles) == pytest.approx(measured, rel=0.05)


@pytest.mark.parametrize("estimate", [estimate_solid_volume, estimate_polarizability])
def test_an_element_without_a_value_is_named(estimate):
    with pytest.raises(InputError, match="Hg"):
        estimate("C[Hg]C")
