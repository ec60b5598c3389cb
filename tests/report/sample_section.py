"""A section of generated numbers, with every kind of block, for the tests of the report's frame."""

import numpy as np
import pandas as pd

from tieline.papers.comparison import Comparison
from tieline.report import plots, style
from tieline.report.assembly import assemble
from tieline.report.blocks import Figure, Finding, Heading, Paragraph, Section, Table
from tieline.report.fragment import write_fragment
from tieline.systems.summary_row import SummaryRow

# Markup in HTML, a URL, mathtext, LaTeX and a spreadsheet, all at once.
AWKWARD = "=1+1 <img src=x.png> </title> 'a' \"b\" $\\frac$ & 50% #1 _é 染料"


def sample_figure(text):
    figure, (left, middle, right) = style.new_figure(1, 3)
    P = np.linspace(10, 30, 6)
    for series, label in enumerate([text, "_second"]):
        y = 1e-5 * P ** (1 + series)
        style.measured(left, P, 1.1 * y, series=series, label=label)
        style.calculated(left, P, y, series=series)
        style.band(left, P, 0.8 * y, 1.2 * y, series=series)
        plots.residuals(middle, P, np.sin(P + series), series=series)
    left.set(yscale="log", xlabel="P / MPa", ylabel="y")
    k = np.array([0.10, 0.12, 0.13])
    plots.parameter_against_temperature(right, [300, 310, 320], k, k - 0.01, k + 0.01, line=(-0.35, 0.0015))
    style.legend_below(figure)
    return figure


def sample_section(text="generated"):
    frame = pd.DataFrame(
        {text: [text, "b"], "T / K": [313.15, 270.0], "k": [-1 / 3, np.nan], "n": [3, 4], "ok": [True, False]}
    )
    wide = pd.DataFrame(np.arange(60).reshape(2, 30) / 7).add_prefix("column ")
    return Section(
        title=text,
        findings=[Finding(text, text, text, text)],
        warnings=[f"{text} {i}" for i in range(8)],
        blocks=[
            Heading(text),
            Paragraph(text),
            Figure("isotherms", text, sample_figure(text)),
            Table("fit", text, frame),
            Table("wide", text, wide),
        ],
        comparisons=[Comparison(text, "Table 1", text, text, text, "differs", text)],
        sources=[text],
    )


def sample_report(results, text="generated"):
    """One system that succeeded and one that failed."""
    row = SummaryRow("good", "pr-vdw", text, None, "kij", -0.125, np.nan, None, 12, 0)
    write_fragment(sample_section(text), [row], results / "good")
    assemble(results, results, text, ["good", "bad"], {"bad": text}, config_digest="0123abcd")
    return results / "report.html"
