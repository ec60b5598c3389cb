"""A figure as a small SVG file whose bytes depend on the figure alone."""

import io
import math
import re
import warnings
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.ticker import (
    AutoLocator,
    FuncFormatter,
    LogFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
)

from tieline.formatting import power_of_ten

_PIXELS_PER_INCH = 96
_MARGIN_INCHES = 0.06
_DIGIT_POINTS = 5.4
# Many fonts lack a subscript j, and the others' is too small to read.
_PAIR_INDEX = "ᵢⱼ", '<tspan baseline-shift="-20%" font-size="80%">ij</tspan>'
_GEOMETRY = re.compile(r' (d|x|y)="([^"]*)"')
_SPARE_DECIMALS = re.compile(r"(\.\d\d)\d+")
_TAG = re.compile(r"<[^<>]+>")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Drawing(NamedTuple):
    """`width` and `height` are in CSS pixels."""

    svg: str
    width: int
    height: int


def draw(figure: Figure) -> Drawing:
    """Crop `figure` to its contents and draw it."""
    FigureCanvasSVG(figure)
    figure.set_dpi(72)
    for ax in figure.axes:
        ax.apply_aspect()
        _label_decades(ax.xaxis)
        _label_decades(ax.yaxis)
        _thin_crowded_ticks(ax)
    text = io.StringIO()
    with warnings.catch_warnings():
        # Text stays text in the file, so the viewer's fonts supply what Matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        ruler = RendererSVG(figure.bbox.width, figure.bbox.height, io.StringIO())
        box = figure.get_tightbbox(ruler).padded(_MARGIN_INCHES)
        unsigned = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", bbox_inches=box, metadata=unsigned, dpi=150)
    width, height = (round(side * _PIXELS_PER_INCH) for side in box.size)
    return Drawing(_compact(text.getvalue()).replace(*_PAIR_INDEX), width, height)


def _label_decades(axis: Axis) -> None:
    """Matplotlib labels a logarithmic axis in mathtext, which is off. Use Unicode."""
    if not isinstance(axis.get_major_formatter(), LogFormatter):
        return
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low) if low > 0 else math.inf
    axis.set_major_formatter(FuncFormatter(_in_digits if 0.01 < low < high < 1e4 else _in_powers))
    axis.set_minor_formatter(NullFormatter())
    if decades < 0.8:
        axis.set_major_locator(MaxNLocator(5))
    elif decades < 2:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    if not 0.8 <= decades <= 4:
        axis.set_minor_locator(NullLocator())


def _thin_crowded_ticks(ax: Axes) -> None:
    """Matplotlib allows three font sizes for a label, too few for 0.0125."""
    locator = ax.xaxis.get_major_locator()
    if isinstance(locator, AutoLocator):
        longest = max(len(f"{tick:.6g}") for tick in locator())
        room = int(ax.get_position().width * ax.figure.bbox.width / (_DIGIT_POINTS * (longest + 2)))
        locator.set_params(nbins=min(max(room, 2), 7), steps=[1, 2, 5, 10], min_n_ticks=3)


def _in_digits(value: float, _position: int) -> str:
    return f"{value:g}"


def _in_powers(value: float, _position: int) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.3e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×".replace("-", "−")
    return factor + power_of_ten(int(exponent))


def _compact(svg: str) -> str:
    """Drop the DTD's address, the indentation, and coordinates finer than a hundredth of a point."""
    svg = _NOT_XML.sub("", svg[svg.index("<svg") :])
    svg = _TAG.sub(lambda tag: _GEOMETRY.sub(_rounded, tag[0]), svg)
    return re.sub(r">\s*\n\s*<", "><", svg)


def _rounded(attribute: re.Match[str]) -> str:
    numbers = _SPARE_DECIMALS.sub(r"\1", attribute[2])
    return f' {attribute[1]}="{" ".join(numbers.split())}"'
