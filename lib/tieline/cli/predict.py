"""`tieline predict STUDY`: a stored model's answer at the states on the command line."""

import argparse
import re
import sys
import warnings
from itertools import product
from pathlib import Path
from typing import Any

from tieline.errors import InputError

_VALUE = re.compile(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(.*)")
_EXAMPLES = {"T": "313.15K or 40C", "P": "200bar or 20MPa"}
_COLDEST = 100.0  # K; a bare number below it is more likely in °C
_LEAST_PA = 1e4  # a bare number below it is more likely in bar
_ROOM_TEMPERATURE = 298.15  # K; where the search starts if the model has no measurements


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY", help="a study's folder, or one system's results")
    parser.add_argument("--system", metavar="NAME", help="which of the study's systems, if it has several")
    parser.add_argument("--model", metavar="NAME", help="by default the recommended one")
    parser.add_argument(
        "--variant", metavar="NAME", help="the model's property set or parameters, as in set7"
    )
    group = parser.add_argument_group("states", "Each takes several values. Every combination is predicted.")
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    group.add_argument("--T", "-T", help=f"as in {_EXAMPLES['T']}; K if no unit is given", **several)
    group.add_argument("--P", "-P", help=f"as in {_EXAMPLES['P']}; Pa if no unit is given", **several)
    text = "for fluids, the liquid's mole fractions: 0.2 for the first of two, or 0.2,0.3,0.5"
    group.add_argument("--x", "-x", help=text, **several)
    group.add_argument("--cosolvent", metavar="NAME", help="for a solid that was measured with one")
    group.add_argument("--x-cosolvent", metavar="X", type=float, help="by default the measured mole fraction")


def run(args: argparse.Namespace) -> int:
    # Imported here so that --help need not wait for them.
    from tieline.formatting import percent
    from tieline.report.names import named
    from tieline.report.spreadsheet import csv_text
    from tieline.study.loading import load, system_folder

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        result = load(system_folder(args.study, args.system))
        result = result.with_cosolvent(args.cosolvent) if args.cosolvent else result
        name = args.model or result.best.name
        model = result[(name, args.variant) if args.variant else name]
        columns = _of_solid(model, args) if result.kind == "solid" else _of_fluids(model, args)
    error = percent(model.held_out_error).replace("–", "not known")
    print(
        f"{named(f'{model.name}, {model.variant}').removesuffix(', regressed')}. Error to expect: {error}.",
        file=sys.stderr,
    )
    notes = [str(each.message) for each in caught if each.category is UserWarning]
    if count := sum(columns["extrapolated"]):
        notes.append(f"{count} of the {len(columns['T_K'])} states lie outside the measurements.")
    sys.stderr.writelines(f"Warning: {note}\n" for note in dict.fromkeys(notes))
    rows = (
        [float(f"{v:.6g}") if isinstance(v, float) else v for v in row]
        for row in zip(*columns.values(), strict=True)
    )
    sys.stdout.write(csv_text(columns, rows))
    return 0


def _of_solid(model: Any, args: argparse.Namespace) -> dict[str, list[Any]]:
    if args.x or not (args.T and args.P):
        raise InputError(f"a solid's solubility takes --T and --P, as in --P {_EXAMPLES['P']}")
    T, P = zip(*product(_quantities("T", args.T), _quantities("P", args.P)), strict=True)
    found = model.predict(T, P, args.x_cosolvent)
    labels = {"T": "T_K", "P": "P_Pa"} | {f"y{end}": f"y{end}" for end in ("", "_low", "_high")}
    labels |= {f"concentration{end}": f"concentration{end}_g_per_L" for end in ("", "_low", "_high")}
    labels |= {"extrapolated": "extrapolated", "reason": "reason"}
    return {label: found[key].values.tolist() for key, label in labels.items()}


def _of_fluids(model: Any, args: argparse.Namespace) -> dict[str, list[Any]]:
    if bool(args.T) == bool(args.P) or not args.x or args.x_cosolvent is not None:
        raise InputError(
            "the bubble point of fluids takes --x and either --T or --P. It gives the other one."
        )
    names = [each.name for each in model.components]
    states = _quantities("T", args.T) if args.T else _quantities("P", args.P)
    given, x = zip(*product(states, [_liquid(text, names) for text in args.x]), strict=True)
    found = model.predict(given, x) if args.T else _at_pressure(model, given, x)
    columns = {"T_K": found["T"]} | {f"x_{name}": found["x"][:, i] for i, name in enumerate(names)}
    columns |= {f"P{end}_Pa": found[f"P{end}"] for end in ("", "_low", "_high")}
    columns |= {f"y_{name}": found["y"][:, i] for i, name in enumerate(names)}
    columns |= {key: found[key] for key in ("extrapolated", "reason")}
    return {label: values.values.tolist() for label, values in columns.items()}


def _at_pressure(model: Any, P: Any, x: Any) -> Any:
    """The prediction at each boiling temperature."""
    import numpy as np

    from tieline.systems.fluid_model import boiling_at

    start = np.nan_to_num(np.mean(model.evidence.T)) or _ROOM_TEMPERATURE
    point = boiling_at(model, np.array(P), np.array(x), start)
    found = model.predict(np.where(point.ok, point.T, start), x)
    for key in ("T", "P_low", "P_high", "y"):
        found[key].values = np.where(point.ok, found[key].values.T, np.nan).T
    found["P"].values, found["reason"].values = np.array(P), point.reason
    found["extrapolated"].values &= point.ok
    return found


def _liquid(text: str, names: list[str]) -> list[float]:
    """The last fraction may be left out."""
    try:
        x = [float(each) for each in text.split(",")]
    except ValueError:
        x = []
    x += [round(1 - sum(x), 12)] * (len(x) == len(names) - 1)
    # "0,1" is a decimal comma sooner than the pure second component.
    if len(x) != len(names) or re.fullmatch(r"0,\d+", text):
        raise InputError(
            f"--x {text}: give the mole fractions of {', '.join(names)} with decimal points. Put commas "
            "between those of one liquid, and spaces between liquids."
        )
    return x


def _quantities(quantity: str, texts: list[str]) -> list[float]:
    """In K or Pa. A unit may also come last, as a word of its own, and then holds for all bare numbers."""
    from tieline.readers.units import read_unit  # slow to import

    words = " ".join(texts).split()
    shared = "" if _VALUE.fullmatch(words[-1]) else words.pop()
    values = []
    for word in words or [shared]:
        found = _VALUE.fullmatch(word)
        try:
            number, written = (float(found[1]), found[2] or shared) if found else (float(word), "?")
        except ValueError:
            number, written = 0.0, "?"
        unit = (
            read_unit(written, quantity)[1]
            if written and written[0].isalpha() | (written[0] == "°")
            else None
        )
        if unit is None and (written or number < (_COLDEST if quantity == "T" else _LEAST_PA)):
            raise InputError(f"--{quantity} {word}: give a number with its unit, as in {_EXAMPLES[quantity]}")
        values.append(number * unit.factor + unit.offset if unit else number)
    return values
