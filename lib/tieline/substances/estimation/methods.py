"""The estimation methods. Results are in K and Pa.

In the equations M is in g/mol and S is a sum of increments.
Each function raises `Unavailable` if it has no answer. The tables name their sources.
"""

import math

from tieline.constants import ATMOSPHERE, BAR
from tieline.substances.estimation import structure
from tieline.substances.estimation.groups import Fragments, read_table
from tieline.substances.estimation.increments import Estimate, Increments, Rows, Unavailable

# Ambrose's polynomial for -OH turns negative past 11 carbons and then rises without bound.
_AMBROSE_LONGEST_ALCOHOL = 10
_AMBROSE_ALKANOLS = (1, 18)  # the carbons of those whose Tc bears out the rule by Tb


def joback_boiling_point(fragments: Fragments) -> Estimate:
    """Tb = 198.2 + S (Joback and Reid 1987)."""
    total, flags = Increments("Joback", "joback", "Tb").total(fragments)
    return Estimate(198.2 + total, flags)


def alkane_boiling_point(fragments: Fragments) -> Estimate:
    """Tb of the n-alkane of equal mass: ln(1071.28 - Tb) = 6.97569 - 0.116307 n^(2/3) (Tsonopoulos 1987)."""
    carbons = max(fragments.molecule.grams_per_mole - 2.0158, 0.0) / 14.0268
    return Estimate(1071.28 - math.exp(6.97569 - 0.116307 * carbons ** (2 / 3)))


def joback_temperature(fragments: Fragments, Tb: float) -> Estimate:
    """Tb/Tc = 0.584 + 0.965 S - S²."""
    return _from_parabola(Increments("Joback", "joback", "Tc"), fragments, Tb, 0.584, 0.965)


def joback_pressure(fragments: Fragments) -> Estimate:
    """Pc/bar = (0.113 + 0.0032 N - S)^-2, with N the number of atoms."""
    total, flags = Increments("Joback", "joback", "Pc").total(fragments)
    root = 0.113 + 0.0032 * fragments.molecule.elements.total() - total
    return Estimate(BAR / _positive(root, "Joback") ** 2, flags)


def lydersen_temperature(fragments: Fragments, Tb: float) -> Estimate:
    """Tb/Tc = 0.567 + S - S² (Lydersen 1955)."""
    return _from_parabola(Increments("Lydersen", "lydersen", "Tc"), fragments, Tb, 0.567, 1.0)


def lydersen_pressure(fragments: Fragments) -> Estimate:
    """Pc/atm = M/(0.34 + S)²."""
    total, flags = Increments("Lydersen", "lydersen", "Pc").total(fragments)
    return Estimate(ATMOSPHERE * fragments.molecule.grams_per_mole / (0.34 + total) ** 2, flags)


def ambrose_temperature(fragments: Fragments, Tb: float) -> Estimate:
    """Tc = Tb [1 + 1/(1.242 + S)] (Ambrose 1978). A perfluoroalkane has 1.570 in place of 1.242."""
    if carbons := _perfluorinated_carbons(fragments):
        return Estimate(Tb * (1 + 1 / (1.570 + 0.200 * carbons)))
    total, flags = _ambrose_total(fragments, "Tc", Tb)
    return Estimate(Tb * (1 + 1 / _positive(1.242 + total, "Ambrose")), flags)


def ambrose_pressure(fragments: Fragments) -> Estimate:
    """Pc/bar = M/(0.339 + S)² (Ambrose 1979). A perfluoroalkane has 1 in place of 0.339."""
    if carbons := _perfluorinated_carbons(fragments):
        return Estimate(BAR * fragments.molecule.grams_per_mole / (1 + 0.550 * carbons) ** 2)
    total, flags = _ambrose_total(fragments, "Pc")
    return Estimate(BAR * fragments.molecule.grams_per_mole / _positive(0.339 + total, "Ambrose") ** 2, flags)


def klincewicz_temperature(fragments: Fragments, Tb: float) -> Estimate:
    """Tc = 45.40 - 0.77 M + 1.55 Tb + S (Klincewicz and Reid 1984)."""
    total, flags = _klincewicz_total(fragments, "Tc")
    return Estimate(45.40 - 0.77 * fragments.molecule.grams_per_mole + 1.55 * Tb + total, flags)


def klincewicz_pressure(fragments: Fragments) -> Estimate:
    """Pc/bar = M/(0.348 + 0.0159 M + S)²."""
    total, flags = _klincewicz_total(fragments, "Pc")
    mass = fragments.molecule.grams_per_mole
    return Estimate(BAR * mass / _positive(0.348 + 0.0159 * mass + total, "Klincewicz") ** 2, flags)


def fedors_temperature(fragments: Fragments, Tb: float) -> Estimate:
    """Tc = 535 log10(S), whatever Tb (Fedors 1982)."""
    molecule = fragments.molecule
    corrections = structure.rings_and_double_bonds(molecule)
    for row, variant in read_table("fedors")["variants"].items():
        corrections[row] += (found := len(molecule.find(variant["pattern"])))
        corrections[variant["replaces"]] -= found * variant["count"]
    odd_rings = corrections.pop("other ring", 0)
    corrections["ring of five"] += odd_rings
    total, flags = Increments("Fedors", "fedors", "Tc").total(fragments, corrections)
    flags += ("Fedors: a ring of five stands in for one of four, or of more than six",) * bool(odd_rings)
    return Estimate(_positive(535.0 * math.log10(max(total, 1.0)), "Fedors"), flags)


def _from_parabola(
    increments: Increments, fragments: Fragments, Tb: float, intercept: float, slope: float
) -> Estimate:
    """Tb/Tc rises with size in nature, but these parabolas peak at S = slope/2 and then fall."""
    total, flags = increments.total(fragments)
    if total >= slope:  # Tb/Tc is back below that of a molecule with no groups
        raise Unavailable(f"the molecule is too large for {increments.method}'s Tc (group sum {total:.2f})")
    if total > slope / 2:
        flags += (f"{increments.method}: the molecule is past the turning point of the Tc equation",)
    return Estimate(Tb / (intercept + slope * total - total**2), flags)


def _perfluorinated_carbons(fragments: Fragments) -> int:
    return fragments.counts[">C<"] if fragments.counts.keys() == {"-F", ">C<"} else 0


def _ambrose_total(fragments: Fragments, column: str, Tb: float | None = None) -> Estimate:
    molecule = fragments.molecule
    is_mono_alcohol = Tb is not None and fragments.counts.get("-OH") == 1
    alcohol = _ambrose_mono_alcohol(Tb) if Tb and is_mono_alcohol else _ambrose_alcohol(fragments)
    halogens = ambrose_halogens(fragments) if column == "Tc" else Rows({}, ())
    corrections = {
        "delta Platt number": structure.delta_platt_number(molecule, with_hydroxyl=is_mono_alcohol),
        **structure.aromatic_substitution(molecule),
        **alcohol.counts,
        **halogens.counts,
    }
    total, flags = Increments("Ambrose", "ambrose", column).total(fragments, corrections)
    return Estimate(total, flags + alcohol.flags + halogens.flags)


def _ambrose_mono_alcohol(Tb: float) -> Rows:
    """The polynomial's n is that of the 1-alkanol which boils at Tb."""
    n = (Tb - 314) / 19.2
    low, high = _AMBROSE_ALKANOLS
    flags = (f"Ambrose: the -OH of an alcohol with {high} carbons stands in for this one",) * (n > high)
    n = min(max(n, low), high)
    return Rows({"-OH times n": n, "-OH times n squared": n**2}, flags)


def _ambrose_alcohol(fragments: Fragments) -> Rows:
    """Otherwise the polynomial's n is the number of carbons, however many -OH it has."""
    if not (hydroxyls := fragments.counts.get("-OH", 0)):
        return Rows({}, ())
    carbons = fragments.molecule.elements["C"]
    n = min(carbons, _AMBROSE_LONGEST_ALCOHOL)
    flags = []
    if carbons > n:
        flags.append(f"Ambrose: the -OH of an alcohol with {n} carbons stands in for one with {carbons}")
    if hydroxyls > 1:
        flags.append(f"Ambrose: one -OH stands in for {hydroxyls}")
    return Rows({"-OH": 1 - hydroxyls, "-OH times n": n, "-OH times n squared": n**2}, tuple(flags))


def ambrose_halogens(fragments: Fragments) -> Rows:
    """Moves every aliphatic halogen but the first, the lightest, to the row for a further halogen."""
    further = {name: count for name in ("-F", "-Cl", "-Br") if (count := fragments.counts.get(name))}
    if sum(further.values()) < 2:
        return Rows({}, ())
    further[next(iter(further))] -= 1
    counts = {name: -float(count) for name, count in further.items()}
    counts["further halogen"] = sum(further.values())
    return Rows(counts, ("Ambrose: a refitted Tc increment stands in for each halogen after the first",))


def _klincewicz_total(fragments: Fragments, column: str) -> Estimate:
    return Increments("Klincewicz", "klincewicz", column).total(
        fragments, {"halogen pair": structure.halogen_pairs(fragments.molecule)}
    )


def _positive(value: float, method: str) -> float:
    if value <= 0:
        raise Unavailable(f"{method}: the group sum is outside the range of the equation")
    return value
