"""`tieline init DIR`: a copy of the shipped study, to run as it is or to edit."""

import argparse
import shlex
from pathlib import Path

from tieline import shipped
from tieline.cli.new_study import write_study
from tieline.study.layout import DEFAULT_CONFIG


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="where to write the study; made if need be")


def run(args: argparse.Namespace) -> int:
    data = [
        shipped.DATA / "README.md",
        *shipped.DATA.glob("raw/*.csv"),
        *shipped.DATA.glob("published/*.csv"),
    ]
    files = {f"data/{path.relative_to(shipped.DATA)}": path.read_bytes() for path in data}
    files[str(DEFAULT_CONFIG)] = (shipped.CONFIG / DEFAULT_CONFIG.name).read_bytes()
    write_study(args.folder, files)
    print(f"The study is described in {args.folder / DEFAULT_CONFIG}. To run it:")
    print(f"  cd {shlex.quote(str(args.folder))} && snakemake --cores 2")
    return 0
