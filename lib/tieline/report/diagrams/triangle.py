"""Triangular axes, for all compositions of a ternary or for a magnified part of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from tieline.formatting import chemical
from tieline.report import style

# The first component is at the top, the second at the left and the third at the right.
_CORNERS = np.array([[0.5, np.sqrt(3) / 2], [0.0, 0.0], [1.0, 0.0]])
_LABEL_ANGLES = (-60, 60, 0)
_TICK_LENGTH, _NUMBER_DISTANCE, _LABEL_DISTANCE = 0.02, 0.06, 0.135


class Triangle:
    """Draws its frame on `ax`. It shows the compositions in which each mole fraction exceeds its `floor`.

    Each scale runs anticlockwise, and its ticks point along the lines on which that mole fraction is fixed.
    """

    def __init__(self, ax: Axes, names: Sequence[str], floor: ArrayLike = (0.0, 0.0, 0.0)) -> None:
        self.ax = ax
        self.floor = np.asarray(floor, dtype=float)
        self.span = 1 - self.floor.sum()
        ax.set(xlim=(-0.12, 1.12), ylim=(-0.19, 0.97), aspect="equal")
        ax.set_axis_off()
        ax.add_patch(Polygon(_CORNERS, fill=False, linewidth=0.7, zorder=1.5))
        # A little wider than the frame, so that a line along an edge keeps its full width.
        centre = _CORNERS.mean(axis=0)
        self._clip = Polygon(centre + 1.02 * (_CORNERS - centre), transform=ax.transData)
        for index, name in enumerate(names):
            self._draw_scale(index, chemical(style.plain(str(name))))

    def corners(self) -> NDArray:
        """The compositions at the three corners."""
        return self.floor + self.span * np.eye(3)

    def contains(self, z: NDArray) -> NDArray:
        return (z >= self.floor - 1e-9).all(axis=-1)

    def position(self, z: ArrayLike) -> NDArray:
        """Mole fractions `z[..., 3]` in the coordinates of `ax`."""
        return (np.asarray(z) - self.floor) / self.span @ _CORNERS

    def line(self, z: NDArray, **look: Any) -> Line2D:
        line = style.calculated(self.ax, *self.position(z).T, **look)
        line.set_clip_path(self._clip)
        return line

    def segments(self, ends: NDArray, **look: Any) -> None:
        """Straight lines between the pairs `ends[segment, 2, 3]`."""
        gaps = np.full((len(ends), 1, 3), np.nan)
        self.line(np.concatenate([ends, gaps], axis=1).reshape(-1, 3), **look)

    def polygon(self, z: NDArray, **look: Any) -> None:
        self.ax.add_patch(Polygon(self.position(z), **look)).set_clip_path(self._clip)

    def _draw_scale(self, index: int, name: str) -> None:
        # The scale runs from `origin` to the component's own corner; `across` is the third corner.
        corner, across, origin = np.roll(_CORNERS, -index, axis=0)
        low = self.floor[index]
        values = np.asarray(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, low + self.span))
        values = values[(values > low - 1e-9) & (values < low + self.span + 1e-9)]
        share = (values - low)[:, None] / self.span
        feet, far = origin + share * (corner - origin), across + share * (corner - across)
        outward = origin - across
        grid, ticks = np.stack([feet, far], axis=1), np.stack([feet, feet + _TICK_LENGTH * outward], axis=1)
        self.ax.add_collection(LineCollection(list(grid), colors="0.9", linewidths=0.5, zorder=0.5))
        self.ax.add_collection(LineCollection(list(ticks), colors="black", linewidths=0.7))

        decimals = max(1, int(np.ceil(-np.log10(values[1] - values[0]) - 1e-6)))
        centred: dict[str, Any] = {"ha": "center", "va": "center"}
        sideways = 0.012 * decimals * np.sign(outward[0]) if _LABEL_ANGLES[index] else 0.0
        for value, foot in zip(values, feet, strict=True):
            x, y = foot + _NUMBER_DISTANCE * outward + (sideways, 0)
            self.ax.text(x, y, f"{abs(value):.{decimals}f}", fontsize=8, **centred)
        middle = (origin + corner) / 2
        distance = _LABEL_DISTANCE + (0.02 * decimals + 0.01 if _LABEL_ANGLES[index] else 0)
        x, y = middle + distance * (middle - across) / _CORNERS[0, 1]
        self.ax.text(x, y, f"mole fraction of {name}", rotation=_LABEL_ANGLES[index], **centred)
