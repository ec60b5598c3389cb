"""Which of a ternary's models to use, and what to beware of."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr

from tieline.fitting.ranking import Merit, ranks
from tieline.systems.band import Evidence, scatter, vapour_errors
from tieline.systems.fitted import OfOtherModels
from tieline.systems.fluid_model import FluidModel
from tieline.systems.registry import EQUATIONS
from tieline.systems.ternary.cases import FITTED_MODEL, THREE_BODY
from tieline.systems.ternary.labels import case_label
from tieline.systems.ternary.scores import cases_of, scores
from tieline.systems.ternary.system import Ternary


def ranked_cases(ternary: Ternary) -> list[tuple[str, str]]:
    """Each set and case, first those from binary parameters alone: by their error, else by simplicity.

    The three-body term does not compete with them: whether it helps has a test of its own.
    """
    predict = ternary.stages["predict"]
    every = [(name, case) for name in ternary.settings.parameters for case in cases_of(predict, name)]

    def merit(name: str, case: str) -> Merit:
        error = np.nan
        if ternary.settings.data:
            pressure, vapour = scores(predict, name, case).values()
            error = held_out_error(ternary, name, case) if pressure.n_points else 100 * vapour.value
        return Merit(error, len(EQUATIONS[case].pair))

    plain = [(name, case) for name, case in every if case not in (THREE_BODY, *FITTED_MODEL)]
    ranked = [plain[index] for index in np.argsort(ranks([merit(*each) for each in plain]))]
    return ranked + [each for each in every if each not in plain]


def held_out_error(ternary: Ternary, name: str, case: str) -> float:
    """In bubble pressure, in %. A case that was not fitted to the ternary has seen none of its points."""
    if case in FITTED_MODEL:
        return float(ternary.stages["regress"][name]["cv_aard_percent"].sel(case=case))
    if np.isfinite(own := own_fit_error(ternary, name, case)):
        return own
    return scores(ternary.stages["predict"], name, case)["aard_percent"].value


def own_fit_error(ternary: Ternary, name: str, case: str) -> float:
    """The held-out error of a model with a pair that was fitted to the ternary itself, or else NaN."""
    stored = ternary.stages["estimate"][f"sets/{name}"]
    if "own_cv_aard_percent" not in stored:
        return np.nan
    return float(stored["own_cv_aard_percent"].sel(model=EQUATIONS[case].base or case))


def models(ternary: Ternary) -> Iterator[FluidModel]:
    """Without data, a model holds where the fits of all three pairs do."""
    cases = {name: ternary.cases(name) for name in ternary.settings.parameters}
    for name, case in ranked_cases(ternary):
        if not ternary.settings.data:
            pairs = ternary.stages["estimate"][f"sets/{name}"]
            low, high = float(pairs["T_min"].max()), float(pairs["T_max"].min())
            holds = [0.0] if low > high else [low, high]  # at 0 K: the fits share no temperature
            yield replace(cases[name][case], evidence=Evidence(holds))
            continue
        data, found = (
            ternary.data,
            ternary.stages["predict"][f"sets/{name}/points"].to_dataset().sel(case=case),
        )
        errors = np.log1p(found["deviation"].values), vapour_errors(found["y"].values, data.y)
        evidence = Evidence(data.T, data.x, scatter(errors[0]), scatter(errors[1]), data.P)
        yield replace(
            cases[name][case], held_out_error=held_out_error(ternary, name, case), evidence=evidence
        )


def cautions(ternary: Ternary) -> Iterator[str]:
    best = ranked_cases(ternary)[0]
    yield from _cautions(ternary, best[0], [best[1]])
    for name in ternary.settings.parameters:
        others = [case for case in cases_of(ternary.stages["predict"], name) if (name, case) != best]
        yield from map(OfOtherModels, _cautions(ternary, name, others))
    for line in str(ternary.stages["estimate"].attrs.get("warnings", "")).splitlines():
        # These open as in "The published and regressed parameters are used at".
        sets = set(line.partition(" parameters ")[0].removeprefix("The ").split(" and "))
        if sets <= ternary.settings.parameters.keys() - {best[0]}:
            yield OfOtherModels(line)


def _cautions(ternary: Ternary, name: str, cases: list[str]) -> Iterator[str]:
    node, opening = ternary.stages["predict"][f"sets/{name}"], f"With the {name} parameters,"
    labels = {case: case_label(ternary, name, case) for case in cases}
    diagrams = [each for each in node.subtree if "branch_kind" in each.data_vars and each.name in labels]
    for diagram in (each for each in diagrams if each.attrs["reason"]):
        yield f"{opening} a diagram ({labels[str(diagram.name)]}) is cut short: {diagram.attrs['reason']}"
    if not ternary.settings.data:
        return
    failed = {
        label: int((node["points/reason"].sel(case=case) != "").sum()) for case, label in labels.items()
    }
    if counts := "; ".join(f"{n} ({label})" for label, n in failed.items() if n):
        yield f"{opening} some measured points have no stable solution: {counts}."
    if split := dict.fromkeys(labels[str(each.name)] for each in diagrams if has_two_liquids(each)):
        yield (
            f"{opening} the diagrams show a split into two liquids ({'; '.join(split)}). No measurement "
            "here tests it, and parameters fitted to bubble points often predict a false one."
        )


def has_two_liquids(diagram: xr.Dataset | xr.DataTree) -> bool:
    """Beside a vapour. A lone region of two dense fluids is a vapour-liquid one under another name."""
    return len(set(diagram["branch_kind"].to_numpy())) > 1
