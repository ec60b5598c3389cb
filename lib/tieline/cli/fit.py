"""`tieline fit FILE`: write an ordinary study for one table, and run it."""

import argparse
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import yaml

from tieline.cli.check import add_reading_options, component_names, data_entry
from tieline.cli.new_study import write_study
from tieline.errors import InputError
from tieline.study.layout import DEFAULT_CONFIG, StudyPaths
from tieline.systems.kinds import FLUID_KINDS, parse_settings

_HEADER = "# Written by `tieline fit`. Edit it, then run `snakemake --cores 2` beside the Snakefile.\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="a text table, xlsx workbook or ThermoML file"
    )
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where to write the study")
    parser.add_argument("--cores", metavar="N", type=_positive, help="jobs at a time (default: all cores)")
    parser.add_argument("--citation", metavar="TEXT", help="the source of the measurements, for the report")
    group = parser.add_argument_group(
        "substances", "Name a solid by --smiles or --solute, or else the fluids."
    )
    group.add_argument("--smiles", help="the solid's structure")
    group.add_argument("--solute", metavar="NAME", help="the solid's name or CAS number")
    group.add_argument("--solvent", metavar="NAME", help="the fluid that the solid is dissolved in (CO2)")
    group.add_argument(
        "--components", metavar="A,B", type=component_names, help="two or three fluids, in the table's order"
    )
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    name = re.sub(r"\W+", "_", args.file.stem).strip("_")[:60] or "system"
    name += "_" * (name.lower() == "logs")  # that name is reserved
    entry = _substances(args) | {
        "data": data_entry(args) | ({"citation": args.citation} if args.citation else {})
    }
    _try_input(name, entry)
    entry["data"]["file"] = f"data/{args.file.name}"
    config = yaml.safe_dump({"systems": {name: entry}}, sort_keys=False, allow_unicode=True)
    write_study(
        args.out,
        {str(DEFAULT_CONFIG): (_HEADER + config).encode(), entry["data"]["file"]: args.file.read_bytes()},
    )
    print(f"Running the study in {args.out}", file=sys.stderr)
    options = ["--cores", str(args.cores or "all"), "--quiet", "host", "rules"]
    if subprocess.run([sys.executable, "-m", "snakemake", *options], cwd=args.out).returncode:
        return 1
    print(f"Report: {args.out / StudyPaths('results').report}")
    return 0


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(text)


def _substances(args: argparse.Namespace) -> dict[str, Any]:
    solid = {key: getattr(args, key) for key in ("solute", "smiles", "solvent") if getattr(args, key)}
    if not args.components:
        if not (args.smiles or args.solute):
            raise InputError("name the solid with --smiles or --solute, or the fluids with --components")
        return {"kind": "solid", **solid}
    if solid or args.cosolvent:
        raise InputError("--components is for fluids, and cannot go with the options for a solid")
    if len(args.components) not in FLUID_KINDS:
        raise InputError(f"--components takes two or three fluids, not {len(args.components)}")
    return {"kind": FLUID_KINDS[len(args.components)], "components": list(args.components)}


def _try_input(name: str, entry: dict[str, Any]) -> None:
    """Refuse a bad table or name before any file is written, so that the mended command can reuse DIR."""
    # Imported here so that --help need not wait for them.
    from tieline.substances.database import identify_structure
    from tieline.systems import ingest
    from tieline.systems.system import System

    names = {each: each for each in entry.get("components", ())}
    if entry["kind"] == "solid":
        solute, solvent = entry.get("solute", "The solute"), entry.get("solvent", "CO2")
        names = {solute: f"smiles={entry['smiles']}" if "smiles" in entry else solute, solvent: solvent}
    data = ingest.run(System(name, parse_settings(entry)))
    if "cosolvent" in data:
        names |= {each: each for each in data["cosolvent"].values.tolist() if each}
    elif "cas" in data:  # a file that gives the constants also says which substances they are
        names |= {
            each: cas for each, cas in zip(names, data["cas"].values, strict=False) if cas and "Tc" in data
        }
    for label, identifier in names.items():
        print(f"{label} is {identify_structure(identifier)}.", file=sys.stderr)
