"""The figures of a ternary's section."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from tieline.constants import BAR
from tieline.formatting import chemical, kelvin
from tieline.report import plots, style
from tieline.report.blocks import Figure
from tieline.report.diagrams.ternary import ternary_figure
from tieline.systems.registry import EQUATIONS
from tieline.systems.ternary.cases import CONFORMAL, FITTED_EPSILON, THREE_BODY, VDW
from tieline.systems.ternary.labels import case_label
from tieline.systems.ternary.scores import cases_of
from tieline.systems.ternary.system import Ternary
from tieline.systems.ternary.verdict import has_two_liquids, ranked_cases

_SAME_PRESSURE = 0.005
_SERIES = {
    **dict.fromkeys(EQUATIONS, 1),
    VDW: 0,
    CONFORMAL: 2,
    THREE_BODY: 3,
    FITTED_EPSILON: 4,
    "pr-huron-vidal": 5,
    "pr-wong-sandler": 6,
}


def diagrams(ternary: Ternary) -> Iterator[Figure]:
    for index in range(ternary.stages["estimate"].sizes["diagram"]):
        for name in ternary.settings.parameters:
            traced = _shown(ternary, name, index)
            first = next(iter(traced.values()))
            measured = _measured_at(ternary, first)
            caption = (
                f"Phase boundaries at {kelvin(float(first['T']))} and {float(first['P']) / BAR:.4g} bar with "
                f"the {name} parameters, in mole fractions. "
            )
            if measured is None:
                caption += "A prediction without data."
            else:
                caption += f"Measured points are those within {100 * _SAME_PRESSURE:g} % of this pressure."
            if THREE_BODY in traced:
                caption += " Where the three-body term is small, its line covers the conformal one."
            drawing = ternary_figure(
                {case_label(ternary, name, case): diagram for case, diagram in traced.items()},
                measured=measured,
                series=[_SERIES[case] for case in traced],
                close_up=not any(map(has_two_liquids, traced.values())),
            )
            yield Figure(f"diagram_{index + 1}_{name}", caption, drawing)


def lead(ternary: Ternary, drawn: list[Figure]) -> Figure | None:
    """A diagram of the recommended parameters if it shows measurements, or else all the pressures."""
    (name, case), predict = ranked_cases(ternary)[0], ternary.stages["predict"]
    own = drawn[list(ternary.settings.parameters).index(name) :: len(ternary.settings.parameters)]
    for index, each in enumerate(own):
        if (
            not ternary.settings.data
            or _measured_at(ternary, next(iter(_shown(ternary, name, index).values()))) is not None
        ):
            return each
    if not ternary.settings.data or predict["measured/x"].isnull().all():
        return next(iter(own), None)
    (figure, ax), P = style.new_figure(), predict["measured/P"].to_numpy() / BAR
    plots.parity(ax, P, P * (1 + predict[f"sets/{name}/points/deviation"].sel(case=case).to_numpy()))
    return Figure(
        "recommended", "The recommended model's bubble pressures against the measured ones.", figure
    )


def _shown(ternary: Ternary, name: str, index: int) -> dict[str, xr.Dataset]:
    """The best model and the conformal one, or else the paper's three. The first gets its tie lines."""
    traced = ternary.stages["predict"][f"sets/{name}/diagrams/{index}"].children
    best = next(case for own, case in ranked_cases(ternary) if own == name)
    if CONFORMAL not in traced:
        cases = [best if ternary.settings.data else list(traced)[-1], VDW]
    elif ternary.settings.data and best != CONFORMAL:
        cases = [best, CONFORMAL]
    else:
        cases = [CONFORMAL, THREE_BODY, VDW]
    names = [chemical(component) for component in ternary.settings.components]
    return {
        case: traced[case].to_dataset().assign_coords(component=names) for case in cases if case in traced
    }


def residuals(ternary: Ternary) -> Figure:
    predict, names = ternary.stages["predict"], list(ternary.settings.parameters)
    figure, axes = style.panels(len(names), columns=2, sharey=True)
    wanted = {VDW, CONFORMAL, FITTED_EPSILON, ranked_cases(ternary)[0][1]}
    for name, ax in zip(names, axes, strict=True):
        for case in (case for case in cases_of(predict, name) if case in wanted):
            plots.residuals(
                ax,
                predict["measured/P"].to_numpy() / BAR,
                100 * predict[f"sets/{name}/points/deviation"].sel(case=case).to_numpy(),
                series=_SERIES[case],
                label="conformal, fitted ε" if case == FITTED_EPSILON else case_label(ternary, name, case),
                xlabel="measured P / bar",
            )
        ax.set_title(f"With the {name} parameters")
    style.legend_below(figure)
    return Figure("residuals", "Deviation of the calculated bubble pressure at each measured liquid.", figure)


def _measured_at(ternary: Ternary, diagram: xr.Dataset) -> np.ndarray | None:
    if ternary.settings.data is None:
        return None
    measured = ternary.stages["predict"]["measured"]
    near = (
        np.abs(measured["T"].to_numpy() - float(diagram["T"])) <= ternary.settings.data.isotherm_tolerance_K
    )
    near &= np.abs(measured["P"].to_numpy() / float(diagram["P"]) - 1) <= _SAME_PRESSURE
    return (
        np.stack([measured["x"].to_numpy(), measured["y"].to_numpy()], axis=1)[near] if near.any() else None
    )
