"""How many real molecules get all nine property sets.

python benchmarks/estimation/real_molecules.py
"""

import random
import re
from collections import Counter
from pathlib import Path

import pandas as pd
from chemicals.identifiers import pubchem_db
from measurements import fragments_of

from tieline.substances.estimation.property_sets import estimate_properties

SAMPLE = 1000


def drugs_and_dyes() -> dict[str, str]:
    table = pd.read_csv(Path(__file__).with_name("drugs_and_dyes.csv"), skiprows=1)
    return dict(zip(table["name"], table["smiles"], strict=True))


def database_sample() -> dict[str, str]:
    """Neutral carbon compounds of 150 to 600 g/mol, drawn at random from `chemicals`."""
    pubchem_db.finish_loading()
    numbers = sorted(record.CASs for record in pubchem_db.CAS_index.values() if 150 <= record.MW <= 600)
    random.Random(0).shuffle(numbers)
    sample: dict[str, str] = {}
    while len(sample) < SAMPLE:
        cas = numbers.pop()
        if (fragments := fragments_of(cas)) and fragments.molecule.elements["C"]:
            sample[cas] = fragments.molecule.smiles
    return sample


def report(title: str, molecules: dict[str, str]) -> None:
    results = {name: estimate_properties(smiles) for name, smiles in molecules.items()}
    short = {name: sets for name, sets in results.items() if not sets["ok"].all()}
    print(f"{title}: {len(results) - len(short)} of {len(results)} get all nine sets")
    for label, words in (("a stand-in", "stands in"), ("an implausible omega", "implausible")):
        flagged = sum(sets["flags"].str.contains(words).values.astype(int) for sets in results.values())
        print(f"  flagged for {label}, sets 1 to 9:", *flagged)
    causes = {name: next(filter(None, sets["reason"].values)) for name, sets in short.items()}
    if len(short) < 10:
        for name, cause in causes.items():
            print(f"  {name}: {int(short[name]['ok'].sum())} sets; {cause}")
    else:
        atoms = (re.search(r"no group for (\w+)", cause) for cause in causes.values())
        print("  by uncovered element:", Counter(atom[1] if atom else "none" for atom in atoms).most_common())


if __name__ == "__main__":
    report("Drugs and dyes", drugs_and_dyes())
    report("Random sample", database_sample())
