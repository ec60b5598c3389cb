"""Choosing the subcommand, and turning its outcome into an exit code."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from tieline.errors import InputError

_COMMANDS = {
    "init": "start a study that runs as it is",
    "check": "print a table of measurements as it was understood, as CSV in SI units",
    "estimate": "estimate Tb, Tc, Pc and omega from a SMILES string, by nine sets of methods",
    "fit": "write a study for one table of measurements, and run it",
    "predict": "print a fitted model's solubility or bubble point at the given states, as CSV",
    "export": "write a fitted fluid model as a parameter sheet, and as code for other libraries",
}
_EXIT_CODES = "exit codes: 0 done, 1 bad input or a failed system, 2 wrong usage, 130 interrupted"


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    # As in a Snakemake job: more threads only slow these small matrices.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    args = _parser(argv).parse_args(argv)
    try:
        return import_module(f"tieline.cli.{args.command}").run(args)
    except InputError as error:
        print(f"tieline {args.command}: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as in `tieline check FILE | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        print(f"tieline {args.command}: {cause}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser(argv: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tieline",
        description="From high-pressure phase-equilibrium measurements to fitted models and a report.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"tieline {version('tieline')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in _COMMANDS.items():
        description = f"{purpose[0].upper()}{purpose[1:]}."
        subparser = commands.add_parser(name, help=purpose, description=description, epilog=_EXIT_CODES)
        if argv and argv[0] == name:  # import only the command that is asked for
            import_module(f"tieline.cli.{name}").add_arguments(subparser)
    return parser
