"""Regresses increments for Fedors' equation, Tc = 535 log10(S), on measured critical temperatures.

python benchmarks/estimation/refit_fedors.py    # rewrites the package's fedors_refit.toml
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

import numpy as np
from measurements import critical_constants
from scipy.optimize import least_squares

from tieline.substances.estimation.groups import Fragments, read_table
from tieline.substances.estimation.increments import Increments, Unavailable
from tieline.substances.estimation.methods import FEDORS_REFIT, FEDORS_SCALE, halogen_correction

FEWEST_COMPOUNDS = 4  # for a row of its own, unless no other group can take its place
ROWS_DESPITE_FEW = {
    "-CHO (amide)",
    ">C=O (amide)",
    ">C=O (ring amide)",
    "-SO-",
}  # far more polar than their stand-ins
OUTLIER_SCALE = 0.02  # relative errors beyond this count linearly

HEADER = """\
# NOT Fedors' published table, of which no open copy was found. These increments for his equation
# were regressed on the measured critical temperatures in `chemicals` by the script that writes this file,
# benchmarks/estimation/refit_fedors.py. `compounds` is the number of compounds on which a row rests.

[stand_ins]
"-N=" = { "-N= (aromatic)" = 1 }
"-N= (ring)" = { "-N= (aromatic)" = 1 }

[increments]
"""


@dataclass(frozen=True)
class TrialIncrements(Increments):
    """The refit's column with other values than those on file."""

    trial: dict[str, float] = field(default_factory=dict)

    @property
    def values(self) -> dict[str, float]:
        return self.trial


def with_values(values: dict[str, float]) -> TrialIncrements:
    return TrialIncrements(FEDORS_REFIT.method, FEDORS_REFIT.table, FEDORS_REFIT.column, values)


def choose_rows(molecules: Sequence[Fragments]) -> list[str]:
    groups = read_table("groups")
    replaceable = (groups["equivalents"].keys() | groups["stand_ins"].keys()) - ROWS_DESPITE_FEW
    support = Counter(group for fragments in molecules for group in fragments.counts)
    return [g for g in groups["patterns"] if support[g] >= (FEWEST_COMPOUNDS if g in replaceable else 1)]


def fit(molecules: Sequence[Fragments], Tc: np.ndarray) -> tuple[dict[str, float], dict[str, int]]:
    """The increments, and how many compounds each rests on."""
    rows = choose_rows(molecules)
    layout = with_values(dict.fromkeys(rows, 0.0))
    rows += halogen_correction(molecules[0])
    counted = [layout.rows(fragments, halogen_correction(fragments)).counts for fragments in molecules]
    design = np.array([[counts.get(row, 0.0) for row in rows] for counts in counted])

    def relative_errors(increments: np.ndarray) -> np.ndarray:
        return FEDORS_SCALE * np.log10(np.maximum(design @ increments, 1e-3)) / Tc - 1

    def jacobian(increments: np.ndarray) -> np.ndarray:
        return design * (FEDORS_SCALE / np.log(10) / np.maximum(design @ increments, 1e-3) / Tc)[:, None]

    start = np.linalg.lstsq(design / 10 ** (Tc / FEDORS_SCALE)[:, None], np.ones(len(Tc)))[0]
    best = least_squares(relative_errors, start, jacobian, loss="soft_l1", f_scale=OUTLIER_SCALE, ftol=1e-12)
    support = np.count_nonzero(design, axis=0)
    return dict(zip(rows, best.x.tolist(), strict=True)), dict(zip(rows, support.tolist(), strict=True))


def training_data() -> tuple[list[Fragments], np.ndarray]:
    table = critical_constants().dropna(subset="Tc")
    table = table[[not fragments.uncovered for fragments in table["fragments"]]]
    return list(table["fragments"]), table["Tc"].to_numpy()


def held_out_errors(folds: int = 10, seed: int = 0) -> np.ndarray:
    """Each compound's relative error in a fit that did not see it; NaN if that fit lacks a group of it."""
    molecules, Tc = training_data()
    fold_of = np.random.default_rng(seed).permutation(len(Tc)) % folds
    errors = np.full(len(Tc), np.nan)
    for fold in range(folds):
        kept = np.flatnonzero(fold_of != fold)
        increments = with_values(fit([molecules[i] for i in kept], Tc[kept])[0])
        for i in np.flatnonzero(fold_of == fold):
            try:
                total = increments.total(molecules[i], halogen_correction(molecules[i])).value
            except Unavailable:
                continue
            errors[i] = FEDORS_SCALE * np.log10(total) / Tc[i] - 1
    return errors


def main() -> None:
    values, support = fit(*training_data())
    rows = (
        f'"{row}" = {{ Tc = {value:.3f}, compounds = {support[row]} }}\n' for row, value in values.items()
    )
    path = Path(str(files("tieline.substances.estimation"))) / "tables" / f"{FEDORS_REFIT.table}.toml"
    path.write_text(HEADER + "".join(rows), encoding="utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
