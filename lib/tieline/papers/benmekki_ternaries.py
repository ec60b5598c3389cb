"""Benmekki and Mansoori's ternaries beside ours."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.constants import psi

from tieline.formatting import number, with_interval
from tieline.papers.comparison import Comparison
from tieline.systems.ternary.cases import CONFORMAL, FITTED_MODEL, THREE_BODY, VDW
from tieline.systems.ternary.labels import case_label
from tieline.systems.ternary.scores import cases_of, scores
from tieline.systems.ternary.system import Ternary
from tieline.systems.ternary.three_body import Verdict

_compare = partial(Comparison, "Benmekki and Mansoori 1988")
_FIGURE_7D = {"7727-37-9", "74-82-8", "124-38-9"}
_FIGURES_4_AND_6 = {"7727-37-9", "74-84-0", "67-56-1"}
_TABLE_2 = ["67-64-1", "67-56-1", "7732-18-5"]
_TABLE_2_COLUMNS = ("extra_P_paper_model_psia", "extra_y_acetone_paper_model", "extra_y_methanol_paper_model")
_PAPER_EPSILON = 0.2
_APPRECIABLE = 0.1  # of the error
_OTHER_DATA = "The paper's data (Somait and Kidnay) are not available, so this is on other measurements."


def comparisons(ternary: Ternary) -> Iterator[Comparison]:
    sets = ternary.settings.parameters
    cas = ternary.stages["estimate"][f"sets/{next(iter(sets))}/cas"].to_numpy().tolist()
    published = [name for name, chosen in sets.items() if chosen.table != "regressed" and not chosen.pairs]
    if (
        cas == _TABLE_2
        and ternary.settings.data
        and all(key in ternary.stages["ingest"] for key in _TABLE_2_COLUMNS)
    ):
        yield from _table_2(ternary)
    for name in published:
        if set(cas) == _FIGURE_7D and ternary.settings.data and name in ternary.stages["regress"].children:
            yield from _figure_7d(ternary, name)
        if set(cas) == _FIGURES_4_AND_6 and not ternary.settings.data:
            yield from _figure_4_or_6(ternary, name)


def _table_2(ternary: Ternary) -> Iterator[Comparison]:
    points, predict = ternary.stages["ingest"], ternary.stages["predict"]
    P, *y = (points[key].to_numpy() for key in _TABLE_2_COLUMNS)
    theirs = {
        "aard_percent": (
            "error in pressure / %",
            100 * np.mean(np.abs(P * psi / points["P"].to_numpy() - 1)),
        ),
        "mean_abs_dy": ("mean |Δy|", np.mean(np.abs(np.transpose(y) - points["y"].to_numpy()[:, :2]))),
    }
    for name in ternary.settings.parameters:
        for case in (case for case in cases_of(predict, name) if case not in (*FITTED_MODEL, THREE_BODY)):
            for key, (label, value) in theirs.items():
                ours = scores(predict, name, case)[key].value
                yield _compare(
                    "Table 2",
                    f"acetone + methanol + water, {label}; ours: {case_label(ternary, name, case)}",
                    number(value, 3),
                    number(ours, 3),
                    "agrees" if np.isclose(ours, value, rtol=0.05) else "differs",
                    f"Ours is {'lower' if ours < value else 'higher'}. The paper used the conformal rule but "
                    f"does not print these pairs' parameters; ours are from binary data alone.",
                )


def _figure_7d(ternary: Ternary, name: str) -> Iterator[Comparison]:
    if VDW not in cases_of(ternary.stages["predict"], name):
        return
    vdw, without, given = (
        scores(ternary.stages["predict"], name, case)["aard_percent"].value
        for case in (VDW, CONFORMAL, THREE_BODY)
    )
    yield _compare(
        "Fig. 7d",
        "N₂ + CH₄ + CO₂, conformal rule against van der Waals",
        "much better",
        f"error in pressure {number(without, 3)} % against {number(vdw, 3)} %",
        "agrees" if without < (1 - _APPRECIABLE) * vdw else "differs",
        _OTHER_DATA,
    )
    if ternary.settings.three_body.epsilon != _PAPER_EPSILON:
        return
    fits = ternary.stages["regress"][name]
    epsilon, spread = fits["value"].to_numpy()[0], fits["half_width"].to_numpy()[0]
    helps = "helps" if fits.attrs["verdict"] == Verdict.HELPS else "is not shown to help"
    yield _compare(
        "Fig. 7d",
        f"N₂ + CH₄ + CO₂, three-body term with ε = {_PAPER_EPSILON}",
        "an appreciable gain",
        f"error in pressure {number(given, 3)} % against {number(without, 3)} %",
        "agrees" if given < (1 - _APPRECIABLE) * without else "differs",
        f"{_OTHER_DATA} A tenth of the error would count as appreciable. A fitted "
        f"ε = {with_interval(epsilon, epsilon - spread, epsilon + spread, 2)} {helps}.",
    )


def _figure_4_or_6(ternary: Ternary, name: str) -> Iterator[Comparison]:
    traced = [node for node in ternary.stages["predict"][f"sets/{name}"].subtree if node.name == CONFORMAL]
    if traced:
        found = any(node.sizes["three_phase"] for node in traced)
        yield _compare(
            "Fig. 6" if ternary.settings.parameters[name].table == "published-vlle" else "Fig. 4",
            "N₂ + ethane + methanol, conformal rule",
            "two- and three-phase regions that match the data",
            "a three-phase region" if found else "no three-phase region",
            "not checkable",
            "The measurements of Zeck and Knapp are not available.",
        )
