"""`tieline estimate`: the nine property sets of one molecule."""

import argparse
import sys
from typing import TYPE_CHECKING

from tieline.constants import BAR
from tieline.errors import InputError

if TYPE_CHECKING:
    import xarray as xr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument("smiles", metavar="SMILES", nargs="?", help="one neutral molecule, in quotes")
    subject.add_argument("--list-groups", action="store_true", help="print every group's name and pattern")
    parser.add_argument(
        "--Tb-K", type=float, metavar="T", help="a measured normal boiling point, for all sets"
    )
    parser.add_argument(
        "--groups", metavar="COUNTS", help="group counts by hand, as in --groups='-CH3: 2, >C=O: 1'"
    )
    parser.add_argument("--csv", action="store_true", help="print CSV in SI units, with all digits")


def run(args: argparse.Namespace) -> int:
    # Imported here so that --help need not wait for RDKit and xarray.
    from tieline.substances.estimation.groups import count_groups, group_patterns
    from tieline.substances.estimation.molecule import read_smiles
    from tieline.substances.estimation.property_sets import estimate_properties

    if args.list_groups:
        print("\n".join(f"{name:22}{smarts}" for name, smarts in group_patterns().items()))
        return 0
    groups = None if args.groups is None else _parse_counts(args.groups)
    sets = estimate_properties(args.smiles, groups=groups, Tb=args.Tb_K)
    if args.csv:
        frame = sets.to_dataframe().rename(columns={"Tb": "Tb_K", "Tc": "Tc_K", "Pc": "Pc_Pa"})
        print(frame.to_csv(lineterminator="\n"), end="")
    else:
        counts = groups or count_groups(read_smiles(args.smiles)).counts
        print(f"{sets.formula}, {sets.molar_mass * 1000:.2f} g/mol")
        print("Groups:", ", ".join(f"{name}: {count}" for name, count in counts.items()) or "none")
        print("", _table(sets), *_notes(sets), sep="\n")
    if not sets["ok"].any():
        print("tieline estimate: no set is available. Give group counts with --groups.", file=sys.stderr)
        return 1
    return 0


def _parse_counts(text: str) -> dict[str, int]:
    counts: dict[str, int] = {}
    for entry in filter(str.strip, text.split(",")):
        name, colon, count = (part.strip() for part in entry.rpartition(":"))
        if not colon or not count.isdecimal():
            raise InputError(f"--groups: {entry.strip()!r} is not 'name: count', as in '-CH3: 2'")
        if name in counts:
            raise InputError(f"--groups: {name!r} is given twice")
        counts[name] = int(count)
    return counts


def _table(sets: "xr.Dataset") -> str:
    lines = [f"set {'Tb/K':>8} {'Tc/K':>8} {'Pc/bar':>8} {'omega':>7}  Tb, Tc, Pc by"]
    for row in sets.to_dataframe().itertuples():
        numbers = f"{row.Tb:8.1f} {row.Tc:8.1f} {row.Pc / BAR:8.2f} {row.omega:7.3f}".replace("nan", "  -")
        lines.append(f"{row.Index:3} {numbers}  {row.Tb_method}, {row.Tc_method}, {row.Pc_method}")
    return "\n".join(lines)


def _notes(sets: "xr.Dataset") -> list[str]:
    """Each reason and flag once, with the sets to which it applies."""
    concerned: dict[tuple[str, str], list[str]] = {}
    for variable, kind in (("reason", "unavailable"), ("flags", "flagged")):
        for number, text in sets[variable].to_series().items():
            for note in filter(None, text.split("; ")):
                concerned.setdefault((kind, note), []).append(str(number))
    notes = [
        f"{'Sets' if len(numbers) > 1 else 'Set'} {', '.join(numbers)} {kind}: {note}"
        for (kind, note), numbers in concerned.items()
    ]
    return ["", *notes] if notes else []
