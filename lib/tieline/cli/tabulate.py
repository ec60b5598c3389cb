"""Writing the shipped parameter tables: `python -m tieline.stages.binary.tabulate`, and the survey's."""

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from tieline.api.stages import completed, new_system
from tieline.errors import InputError
from tieline.study.config import load_study
from tieline.study.storage import read_result
from tieline.systems.binary.pair import pair_from_results
from tieline.systems.parameter_table import PairParameters, write_table
from tieline.systems.survey.selection import well_determined


def fit_binaries(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Fit a config's binaries and write a parameter table.")
    parser.add_argument("config", type=Path)
    parser.add_argument("--workbook", help="path of the workbook of Jaubert et al.")
    _write(parser, arguments, _fitted, "the config has no system of kind `binary`")


def select_from_survey(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description="Write a survey's well-determined fits as a parameter table."
    )
    parser.add_argument("survey", type=Path, help="the survey's folder, such as results/survey/mixing_rules")
    _write(parser, arguments, _selected, "no fit of the survey is well determined")


def _fitted(options: argparse.Namespace) -> Iterator[PairParameters]:
    study = load_study(options.config, {"workbook": options.workbook} if options.workbook else None)
    for name, settings in study.systems.items():
        if settings.kind == "binary":
            correlate = completed(new_system(name, settings, constants=study.components_of(settings))).stages[
                "correlate"
            ]
            yield from (
                pair_from_results(correlate, model) for model in correlate["model"].to_numpy().tolist()
            )


def _selected(options: argparse.Namespace) -> Iterator[PairParameters]:
    for name in read_result(options.survey / "correlate.nc")["fits/system"].to_numpy().tolist():
        yield from well_determined(read_result(options.survey.parent / name / "correlate.nc"))


def _write(
    parser: argparse.ArgumentParser,
    arguments: list[str] | None,
    find: Callable[[argparse.Namespace], Iterator[PairParameters]],
    if_none: str,
) -> None:
    parser.add_argument("table", type=Path, help="the CSV file to write")
    options = parser.parse_args(arguments)
    try:
        pairs = list(find(options))
    except InputError as error:
        sys.exit(str(error))
    write_table(pairs or sys.exit(if_none), options.table)
