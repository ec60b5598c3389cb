"""Fit k_ij to every isotherm of the workbook of Jaubert et al. (2020), against yaeos with SciPy.

    python benchmarks/fit_isotherms.py WORKBOOK [--peer-on-all]

An isotherm is a data set with four or more bubble points inside 0 < x < 1. Both sides minimise the sum of
squared relative deviations in bubble pressure, with the sheet's constants and on one thread, and neither
tests stability while it is timed. An isotherm's error is the mean over the points that a side solves.
"""

import argparse
import os
import time
from collections import Counter
from dataclasses import dataclass

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import yaeos
from scipy.optimize import minimize_scalar

from tieline.arrays import Floats
from tieline.constants import BAR
from tieline.fitting.parameters import Values
from tieline.readers.benchmark_workbook import list_sheets
from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_measurements
from tieline.substances.component import Component
from tieline.systems.binary.fitting import fit_isotherms
from tieline.systems.binary.objective import BinaryObjective
from tieline.systems.binary.points import BinaryData, classify
from tieline.systems.binary.scores import per_point
from tieline.systems.deviations import UNSOLVED
from tieline.systems.ingest import as_dataset

FEWEST_POINTS = 4
PEER_BOUNDS = (-0.4, 0.6)


@dataclass(frozen=True)
class Fit:
    """One isotherm's k, and its points' relative deviations, NaN where unsolved."""

    k: float
    deviation: Floats

    @property
    def unsolved(self) -> int:
        return int(np.isnan(self.deviation).sum())

    @property
    def squares(self) -> float:
        """An unsolved point counts as 100 %."""
        return float(np.sum(np.where(np.isfinite(self.deviation), self.deviation, UNSOLVED) ** 2))

    @property
    def error_percent(self) -> float:
        return 100 * (UNSOLVED if np.isnan(self.deviation).all() else float(np.nanmean(abs(self.deviation))))


def read_systems(workbook: str) -> list[BinaryObjective]:
    systems = []
    for sheet in (sheet for sheet in list_sheets(workbook) if sheet.has_isotherms):
        points = as_dataset(read_measurements(DataSource(file=workbook, sheet=sheet.name), Subject("fluid")))
        constants = zip(
            *(points[key].values.tolist() for key in ("component", "Tc", "Pc", "omega")), strict=True
        )
        components = tuple(Component(*row) for row in constants)
        x, series = points["x"].values[:, 0], points["series"].values
        used = (
            (points["series_kind"].values == "isothermal")
            & (points["kind"].values == "vle")
            & (x > 0)
            & (x < 1)
        )
        used &= np.bincount(series, weights=used)[series] >= FEWEST_POINTS
        if used.any():
            T, P = points["T"].values[used], points["P"].values[used]
            # Labelled by data set, so that two authors' sets at one temperature stay apart.
            data = classify(components, T, P, x[used], x[used] * np.nan, isotherm=series[used].astype(float))
            systems.append(BinaryObjective(components, "pr-vdw", data))
    return systems


def fit_with_tieline(system: BinaryObjective) -> tuple[list[Fit], Values]:
    """The fits, and each point's parameters."""
    k = fit_isotherms(system).values["kij"]
    parameters = per_point(system.data, {"kij": k})
    found = system.deviations(parameters, np.arange(len(system.data.T)))
    deviation = np.where(found.reason == "", found.miss, np.nan)
    return [Fit(k[i], deviation[on]) for i, on in enumerate(system.data.on_isotherm)], parameters


def peer_deviations(components: tuple[Component, ...], data: BinaryData, on: np.ndarray, k: float) -> Floats:
    constants = (
        np.array(row) for row in zip(*((c.Tc, c.Pc / BAR, c.omega) for c in components), strict=True)
    )
    model = yaeos.PengRobinson76(*constants, yaeos.QMR(np.array([[0, k], [k, 0]]), np.zeros((2, 2))))
    deviation = []
    for T, P, x in zip(data.T[on], data.P[on] / BAR, data.x[on], strict=True):
        point = model.saturation_pressure(np.array([x, 1 - x]), T, kind="bubble", p0=P)
        distinct = abs(point["y"][0] - x) > 1e-5 or abs(point["Vy"] / point["Vx"] - 1) > 1e-2
        deviation.append(point["P"] / P - 1 if point["P"] > 0 and distinct else np.nan)
    return np.array(deviation)


def fit_with_peer(system: BinaryObjective, on: np.ndarray) -> Fit:
    def at(k: float) -> Fit:
        return Fit(k, peer_deviations(system.components, system.data, on, k))

    return at(minimize_scalar(lambda k: at(k).squares, bounds=PEER_BOUNDS, method="bounded").x)


def describe(label: str, fits: list[Fit], seconds: float | None = None) -> None:
    median = np.median([fit.error_percent for fit in fits])
    print(
        f"{label}: {len(fits)} isotherms, median error {median:.3f} %, "
        f"{sum(fit.unsolved for fit in fits)} of {sum(len(fit.deviation) for fit in fits)} points unsolved"
        + ("" if seconds is None else f", {seconds:.2f} CPU s")
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("workbook")
    parser.add_argument("--sample", type=int, default=100, help="isotherms for the peer (default 100)")
    parser.add_argument("--peer-on-all", action="store_true", help="takes minutes")
    options = parser.parse_args()
    systems = read_systems(options.workbook)
    fit_with_tieline(systems[0])  # loads the kernels

    start = time.process_time()
    results = [fit_with_tieline(system) for system in systems]
    seconds = time.process_time() - start
    ours = [fit for fits, _ in results for fit in fits]
    describe("tieline", ours, seconds)
    reasons: Counter[str] = Counter()
    for system, (_, parameters) in zip(systems, results, strict=True):
        reasons.update(
            system.checked_deviations(parameters, np.arange(len(parameters["kij"]))).reason.tolist()
        )
    print(
        "  with the stability test:",
        *(f"{n:6} {reason or 'solved'}" for reason, n in reasons.most_common()),
        sep="\n  ",
    )

    isotherms = [(system, on) for system in systems for on in system.data.on_isotherm]
    chosen = np.random.default_rng(0).permutation(len(isotherms))[
        : None if options.peer_on_all else options.sample
    ]
    start = time.process_time()
    theirs = [fit_with_peer(*isotherms[i]) for i in chosen]
    peer_seconds = time.process_time() - start
    describe(f"yaeos {yaeos.__version__}", theirs, peer_seconds)
    describe("tieline on the same", [ours[i] for i in chosen])
    print(f"speed ratio per isotherm: {peer_seconds / len(chosen) / (seconds / len(ours)):.1f}")
    whole = [(ours[i], fit) for i, fit in zip(chosen, theirs, strict=True) if not fit.unsolved]
    apart = [(own, peer) for own, peer in whole if abs(own.k - peer.k) >= 1e-4]
    print(
        f"of the {len(whole)} isotherms that the peer solves in full, k agrees within 1e-4 on "
        f"{len(whole) - len(apart)}; of the rest, tieline has the lower sum of squares on "
        f"{sum(own.squares < peer.squares for own, peer in apart)}"
    )


if __name__ == "__main__":
    main()
