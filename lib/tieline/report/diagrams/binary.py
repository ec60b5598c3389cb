"""The P-x-y diagram."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from tieline.constants import BAR
from tieline.formatting import chemical
from tieline.report import style
from tieline.report.diagrams.branches import boundary
from tieline.report.diagrams.symbols import AZEOTROPE, CRITICAL_POINT, THREE_PHASE_LINE


def draw_pxy(
    ax: Axes,
    diagram: xr.Dataset,
    *,
    label: str | None = None,
    colour: str = style.PALETTE[0],
    linestyle: str = "-",
) -> None:
    """Draw the result of `trace_binary`: pressure in bar against the first component's mole fraction.

    A star is a critical point, a thin level line joins three coexisting phases, and an upright stroke marks
    an azeotrope. An open end runs into the top of the axes.
    """
    x = diagram["tie_composition"].values[..., 0]
    P = np.broadcast_to(diagram["tie_P"].values[:, None] / BAR, x.shape)
    outline = boundary(diagram, np.stack([x, P], axis=-1))
    line = style.calculated(ax, *outline.T, label=label, colour=colour, linestyle=linestyle)
    if (diagram["branch_end"] == "open").any():
        line.sticky_edges.y.append(float(diagram["P_max"]) / BAR)
    line.sticky_edges.y.append(0.0)

    three_phase = zip(diagram["three_phase_P"].values, diagram["three_phase_composition"].values, strict=True)
    for pressure, phases in three_phase:
        ends = phases[:, 0].min(), phases[:, 0].max()
        style.calculated(
            ax, ends, [pressure / BAR] * 2, colour=colour, linestyle=linestyle, **THREE_PHASE_LINE
        )
    for name, look in (("critical", CRITICAL_POINT), ("azeotrope", AZEOTROPE)):
        if diagram.sizes[name]:
            where = diagram[f"{name}_composition"].values[:, 0], diagram[f"{name}_P"].values / BAR
            ax.plot(*where, color=colour, **look)

    # The abscissa spans what is drawn. Its margin keeps a nearly pure phase from hiding behind the frame.
    ax.set_xmargin(0.025)
    ax.set_xlabel(f"mole fraction of {chemical(style.plain(str(diagram['component'].values[0])))}")
    ax.set_ylabel("P / bar")
