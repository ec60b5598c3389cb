"""Cuts a molecule into groups, so that every heavy atom belongs to exactly one."""

import difflib
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from numbers import Integral
from typing import Any

from tieline.errors import InputError
from tieline.substances.estimation.molecule import Molecule, pattern


@dataclass(frozen=True)
class Fragments:
    """A molecule's group counts, the atoms in each kind of group, and the atoms in none."""

    molecule: Molecule
    counts: Mapping[str, int]
    atoms: Mapping[str, list[int]] = field(default_factory=dict)
    uncovered: tuple[int, ...] = ()
    flags: tuple[str, ...] = ()


@cache
def read_table(name: str) -> dict[str, Any]:
    """One of the package's data files."""
    return tomllib.loads(
        (files("tieline.substances.estimation") / "tables" / f"{name}.toml").read_text("utf-8")
    )


def group_patterns() -> dict[str, str]:
    """The SMARTS pattern of every group, by name."""
    return read_table("groups")["patterns"]


def count_groups(molecule: Molecule) -> Fragments:
    free = {atom.GetIdx() for atom in molecule.graph.GetAtoms() if atom.GetAtomicNum() > 1}
    counts: dict[str, int] = {}
    atoms: dict[str, list[int]] = {}
    for name, smarts in group_patterns().items():
        for match in molecule.find(smarts):
            if free.issuperset(match):
                free.difference_update(match)
                counts[name] = counts.get(name, 0) + 1
                atoms.setdefault(name, []).extend(match)
    return Fragments(molecule, counts, atoms, tuple(sorted(free)))


def given_groups(molecule: Molecule, counts: Mapping[str, int]) -> Fragments:
    """Counts made by hand. They may stand in for atoms of the molecule, so a mismatch is only flagged."""
    patterns = group_patterns()
    for name, count in counts.items():
        if name not in patterns:
            close = difflib.get_close_matches(str(name), patterns, n=3)
            hint = f"Did you mean {' or '.join(map(repr, close))}? " if close else ""
            raise InputError(f"Unknown group {name!r}. {hint}`tieline estimate --list-groups` lists them.")
        if isinstance(count, bool) or not isinstance(count, Integral) or count < 0:
            raise InputError(f"The count of group {name!r} must be a whole number from 0 up, not {count!r}")
    present = {name: int(count) for name, count in counts.items() if count}
    if not present:
        raise InputError("The group counts are empty")
    flags = ["group counts given by hand"]
    counted = sum(count * pattern(patterns[name]).GetNumAtoms() for name, count in present.items())
    if counted != (actual := molecule.graph.GetNumHeavyAtoms()):
        flags.append(f"the given groups hold {counted} heavy atoms, but the molecule has {actual}")
    return Fragments(molecule, present, flags=tuple(flags))
