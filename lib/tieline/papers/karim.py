"""Karim's study of Disperse Orange 30, published against reproduced."""

from collections.abc import Iterator
from dataclasses import replace
from math import isclose

import numpy as np

from tieline.constants import BAR
from tieline.fitting.temperature import Line, fit_line
from tieline.formatting import number
from tieline.papers.comparison import Comparison
from tieline.substances.estimation.acentric import lee_kesler_omega
from tieline.systems.solid.records import Stored
from tieline.systems.solid.system import Solid

_PAPER = "Karim"
_NO_DATA = "The measurements (Baek et al. 2004) are not available."
_GROUPS = "The paper does not give its group count; ours has the standard groups."
_NO_AZO = "The method has no azo group, and the paper does not say what stood in."
# (quantity, the set in which its method first appears) -> why ours may differ
_CAUSES = {
    ("Tb", 1): _GROUPS,
    ("Tc", 1): "It is proportional to Joback's Tb, which differs.",
    ("Tc", 2): "Tb differs. Also, the paper's Tc/Tb must equal that of its set 6, and does not.",
    ("Tc", 3): _NO_AZO,
    ("Tc", 4): f"Tb differs. {_NO_AZO}",
    ("Tc", 7): _NO_AZO,
    ("Tc", 8): _NO_AZO,
    (
        "Tc",
        9,
    ): "Fedors' own increments were not available, so ours are refitted. The method has no azo group.",
    ("Pc", 1): _GROUPS,
    ("Pc", 2): _NO_AZO,
    ("Pc", 3): "The cause is not known: the paper gives neither its groups nor their increments.",
    (
        "Pc",
        4,
    ): "Eq. 28 is misprinted: the method is Pc = M/(0.348 + 0.0159 M + ΣΔ)². The printed Pc is not credible.",
}
_SAME_PC_AS = {5: 1, 6: 2, 7: 3, 8: 4, 9: 2}
_TOLERANCE = {"Tb": 0.005, "Tc": 0.005, "Pc": 0.02}
_OMEGA_TOLERANCE, _KIJ_TOLERANCE = 0.015, 0.005
_BEST_SET = "published-set7"


def comparisons(solid: Solid) -> list[Comparison]:
    if not (solid.settings.published and solid.settings.published.paper == "karim"):
        return []
    return [*_table_1(solid), *_table_2(solid), *_equation_34(solid), *_figures(solid)]


def _compare(table: str, item: str, printed: str, ours: str, agrees: bool, cause: str) -> Comparison:
    return Comparison(
        _PAPER, table, item, printed, ours, "agrees" if agrees else "differs", "" if agrees else cause
    )


def _table_1(solid: Solid) -> Iterator[Comparison]:
    sets = {each["variant"]: each for each in solid.records("estimate", "sets", "variant")}
    for n in (n for n in range(1, 10) if f"published-set{n}" in sets):
        paper, ours = sets[f"published-set{n}"], sets[f"set{n}"]
        for name, unit, size in (("Tb", "K", 1.0), ("Tc", "K", 1.0), ("Pc", "bar", BAR)):
            if (name == "Tb" and n not in (1, 5)) or (name == "Pc" and n in _SAME_PC_AS):
                continue  # the same method and value as in an earlier set
            texts = f"{paper[name] / size:g}", number(ours[name] / size, 4 if name == "Pc" else 5)
            agrees = isclose(ours[name], paper[name], rel_tol=_TOLERANCE[name])
            item = f"{name} / {unit} of {_sets_sharing(name, n)}"
            row = _compare("Table 1", item, *texts, agrees, _CAUSES.get((name, n), _GROUPS))
            by_chance = (
                name == "Tc" and agrees and not isclose(ours["Tb"], paper["Tb"], rel_tol=_TOLERANCE["Tb"])
            )
            yield replace(row, reason="By chance: Tb and Tc/Tb both differ.") if by_chance else row
        omega = lee_kesler_omega(paper["Tb"], paper["Tc"], paper["Pc"])
        agrees = abs(omega - paper["omega"]) <= _OMEGA_TOLERANCE
        item, cause = (
            f"ω of set {n}, from the paper's Tb, Tc and Pc",
            "It does not follow from the printed constants.",
        )
        yield _compare("Table 1", item, f"{paper['omega']:g}", f"{omega:.2f}", agrees, cause)


def _sets_sharing(name: str, n: int) -> str:
    if name == "Tb":
        return "sets 1-4" if n == 1 else "sets 5-9"
    others = [other for other, first in _SAME_PC_AS.items() if first == n and name == "Pc"]
    return f"set{'s' * bool(others)} {', '.join(map(str, [n, *others]))}"


def _table_2(solid: Solid) -> Iterator[Comparison]:
    T = solid.stages["estimate"]["published/isotherm"].to_numpy()
    for paper in solid.records("estimate", "published", "variant"):
        label = paper["variant"].replace("published-set", "set ")
        ours = _regressed(solid, paper["variant"], T)
        for name, item in (("kij", f"k of {label}"), ("aard_percent", f"AARD / % of {label}")):
            printed = ", ".join(f"{value:g}" for value in paper[name])
            shown = ", ".join(number(value) for value in ours[name]) if ours else "–"
            if name == "aard_percent" and paper[name].max() > 100:
                cause = "A minimised AARD cannot exceed 100 %, which y = 0 gives, so these are not minima."
                yield _compare("Table 2", item, printed, shown if ours else "at most 100", False, cause)
            elif ours:
                tolerance = _KIJ_TOLERANCE if name == "kij" else 0.1 * paper[name]
                agrees = bool(np.all(np.abs(ours[name] - paper[name]) <= tolerance))
                yield _compare(
                    "Table 2", item, printed, shown, agrees, "Our fit to the given data ends elsewhere."
                )
            else:
                yield Comparison(_PAPER, "Table 2", item, printed, "–", "not checkable", _NO_DATA)


def _regressed(solid: Solid, variant: str, T: np.ndarray) -> Stored | None:
    """Our k and AARD at the paper's temperatures, if the user's data have them all."""
    fits = [fit["fitted"] for fit in solid.of_model("", "pr-vdw") if fit["variant"] == variant]
    nearest = np.abs(solid.isotherms - T[:, None]).argmin(axis=1)
    if not fits or not np.allclose(solid.isotherms[nearest], T, rtol=0, atol=0.5):
        return None
    return {name: fits[0][name][nearest] for name in ("kij", "aard_percent")}


def _equation_34(solid: Solid) -> Iterator[Comparison]:
    paper = solid.stages["estimate"]["published"]
    T, kij = paper["isotherm"].to_numpy(), paper["kij"].sel(variant=_BEST_SET).to_numpy()
    ours, with_origin = _statistics(fit_line(T, kij)), _statistics(fit_line([0, *T], [0, *kij]))
    for each in (
        each for each in solid.records("estimate", "printed", "figure") if each["table"] == "Eq. 34"
    ):
        item, printed = str(each["item"]), float(each["value"])
        agrees = isclose(ours[item], printed, rel_tol=1e-3)
        cause = f"The paper seems to add a fifth point, (0, 0), which gives {number(with_origin[item])}."
        yield _compare(
            "Eq. 34", f"{item} of k(T), set 7", _as_printed(printed), number(ours[item]), agrees, cause
        )


def _as_printed(value: float) -> str:
    return number(value, len(f"{abs(value):e}".partition("e")[0].rstrip("0")) - 1)


def _statistics(line: Line) -> dict[str, float]:
    return {
        "intercept": line.intercept,
        "slope": line.slope,
        "r": line.r,
        "standard error": line.residual_error,
    }


def _figures(solid: Solid) -> Iterator[Comparison]:
    cause = "The figures' values were not available to compare with."
    for table, item in (
        ("Figs. 2-5", "isotherms of set 7 with the data"),
        ("Fig. 6", "isotherms at unmeasured T"),
    ):
        reason = f"{cause} {_NO_DATA}" if table == "Figs. 2-5" and not solid.fits else cause
        yield Comparison(
            _PAPER, table, item, "curves", "see the predicted isotherms", "not checkable", reason
        )
