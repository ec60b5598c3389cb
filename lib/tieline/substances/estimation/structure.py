"""Counts of the structural features for which some methods correct their group sums."""

from collections import Counter
from math import comb

from rdkit import Chem

from tieline.substances.estimation.molecule import Molecule

_HALOGENS = {"F", "Cl", "Br", "I"}


def delta_platt_number(molecule: Molecule, with_hydroxyl: bool = False) -> int:
    """Carbon pairs three bonds apart, less the n - 3 of the n-alkane, summed over the open carbon chains.

    `with_hydroxyl`, an alcohol's oxygen counts as a carbon.
    """
    link = "[$([#6;!R]),$([OX2H][CX4])]" if with_hydroxyl else "[#6;!R]"
    chain_of = {index: {index} for (index,) in molecule.find(link)}
    for first, second in molecule.find(f"{link}~{link}"):
        joined = chain_of[first] | chain_of[second]
        chain_of.update(dict.fromkeys(joined, joined))
    chains = {frozenset(chain) for chain in chain_of.values()}
    pairs = len(molecule.find("~".join([link] * 4)))
    return pairs - sum(max(len(chain) - 3, 0) for chain in chains)


def aromatic_substitution(molecule: Molecule) -> Counter[str]:
    """Substituents other than halogens on each six-membered aromatic ring, and their ortho pairs."""
    counts: Counter[str] = Counter()
    substituted = {site for (site,) in molecule.find("[$(a-[!#1;!F;!Cl;!Br;!I])]")}
    phenolic = {site for (site,) in molecule.find("[$(a-[OX2H])]")}
    for ring in molecule.find("a1aaaaa1"):
        if number := len(substituted.intersection(ring)):
            counts["first substituent"] += 1
            counts["further substituent"] += number - 1
        for pair in zip(ring, ring[1:] + ring[:1], strict=True):
            if substituted.issuperset(pair):
                counts["ortho pair with -OH" if phenolic.intersection(pair) else "ortho pair"] += 1
    return counts


def rings_and_double_bonds(molecule: Molecule) -> Counter[str]:
    """The features that Fedors' method counts."""
    sizes = {3: "ring of three", 5: "ring of five", 6: "ring of six"}
    counts = Counter(sizes.get(len(ring), "other ring") for ring in Chem.GetSSSR(molecule.graph))
    counts["ring heteroatom"] = len(molecule.find("[R;!#6]"))
    counts["substituent on C=C"] = len(molecule.find("[$([CX3]=[CX3])]-!@[!#6]"))
    counts["ortho pair"] = len(molecule.find("[$(a-!@[!F])]:[$(a-!@[!F])]"))
    conjugated = molecule.find("[$(C=C-[$(*=*),a]),$(C(=C)-[$(*=*),a])]=C")
    counts["conjugated double bond"] = len(conjugated) + len(molecule.find("a")) // 2
    return counts


def halogen_pairs(molecule: Molecule) -> int:
    """Pairs of halogen atoms on one carbon."""
    return sum(
        comb(sum(neighbour.GetSymbol() in _HALOGENS for neighbour in atom.GetNeighbors()), 2)
        for atom in molecule.graph.GetAtoms()
        if atom.GetSymbol() == "C"
    )
