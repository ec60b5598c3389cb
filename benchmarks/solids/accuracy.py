"""The errors of the solid models on the shipped data and, given their folder, on NIST's ThermoML files.

Usage: python benchmarks/solids/accuracy.py [THERMOML_FOLDER]
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

import tieline
from tieline.api.result import Result
from tieline.report.solid.wording import model_name
from tieline.shipped import CONFIG
from tieline.substances.database import identify
from tieline.systems.solid.system import Solid

THERMOML_SOLIDS = {
    "j.tca.2010.05.006.xml": ["4-isopropylantipyrine"],
    "j.tca.2011.04.002.xml": ["1,2-benzenediol", "1,3-benzenediol"],
    "j.tca.2011.10.023.xml": ["benzenesulfonamide"],
    "j.tca.2013.07.018.xml": ["levonorgestrel", "megestrol acetate"],
}
CAS_NUMBERS = {"levonorgestrel": "797-63-7"}  # the database has it under another name
COLUMNS = (
    "solid | points | isotherms | first-ranked | AARD | held out | with the choice held out | "
    "best `pr-vdw`, held out | Kumar-Johnston, held out | flagged"
)


def systems(study: dict[str, Any], folder: Path | None) -> Iterator[tuple[str, dict[str, Any]]]:
    yield from ((name, study["systems"][name]) for name in ("naphthol", "naphthalene"))
    for file, solutes in THERMOML_SOLIDS.items() if folder else ():
        for solute in solutes:
            smiles = identify(CAS_NUMBERS.get(solute, solute)).smiles
            yield solute, {"kind": "solid", "solute": solute, "smiles": smiles, "data": str(folder / file)}


def table_rows(results: Solid) -> Iterator[str]:
    for verdict in results.verdicts:
        cosolvent, best = verdict["cosolvent"], verdict["fit"]
        errors = [best["aard_percent"], best["cv_aard_percent"], verdict["nested_cv_aard_percent"]]
        for model in ("pr-vdw", "kumar-johnston"):
            errors.append(
                min((fit["cv_aard_percent"] for fit in results.of_model(cosolvent, model)), default=np.nan)
            )
        cells = [
            results.name + f" + {cosolvent}" * bool(cosolvent),
            verdict["n_points"],
            verdict["n_isotherms"],
            model_name(best) + " (too few data)" * (not verdict["recommended"]),
            *(f"{error:.2f}" if np.isfinite(error) else "–" for error in errors),
            (results.points_of(cosolvent)["flag"] != "").sum(),
        ]
        yield "| " + " | ".join(map(str, cells)) + " |"


def regular_solution(results: Result) -> str:
    [error] = results.summary.query(
        "model == 'regular-solution' and quantity == 'all_series_aard_percent'"
    ).value
    densities = results.stages["correlate"]["reproduction"]
    miss = 100 * np.abs(densities["density"] / densities["printed_density"] - 1).to_numpy()
    return f"Regular solution: {error:.2f} %. Densities: mean {miss.mean():.2f} %, worst {miss.max():.2f} %."


if __name__ == "__main__":
    config = yaml.safe_load((CONFIG / "config.yaml").read_text(encoding="utf-8"))
    print(f"| {COLUMNS} |\n" + "|---" * 10 + "|")
    finished = {}
    warnings.simplefilter("ignore", UserWarning)
    for key, entry in systems(config, Path(sys.argv[1]) if len(sys.argv) > 1 else None):
        data = entry.pop("data")
        reading = {"data": data} if isinstance(data, str) else {"data": data.pop("file"), **data}
        finished[key] = tieline.fit(
            name=key, components={"CO2": config["components"]["CO2"]}, **reading, **entry
        )
        print("\n".join(table_rows(finished[key]._system)), flush=True)
    print(f"\n{regular_solution(finished['naphthol'])}")
