import csv
import json
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from report.sample_section import AWKWARD, sample_figure, sample_report, sample_section
from tieline.report import style
from tieline.report.blocks import Section, Table
from tieline.report.fragment import write_fragment
from tieline.report.latex import latex_table
from tieline.report.spreadsheet import csv_text
from tieline.report.svg import draw


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def labels(figure):
    drawing = ElementTree.fromstring(draw(figure).svg)
    return [text.text for text in drawing.iter("{http://www.w3.org/2000/svg}text")]


def test_every_figure_and_table_is_saved(tmp_path):
    write_fragment(sample_section(), [], tmp_path)
    stems = ("fit", "wide", "published_against_reproduced")
    tables = {f"tables/{stem}.{suffix}" for stem in stems for suffix in ("csv", "tex")}
    assert set(files(tmp_path)) == {"section.json", "figures/isotherms.svg", *tables}
    assert pd.read_csv(tmp_path / "tables/fit.csv")["k"][0] == pytest.approx(-1 / 3, rel=1e-11)
    assert r"generated & 313.15 & $-$0.3333 & 3 & yes \\" in (tmp_path / "tables/fit.tex").read_text()


def test_same_results_give_the_same_bytes(tmp_path):
    sample_report(tmp_path / "first")
    sample_report(tmp_path / "second")
    assert files(tmp_path / "first") == files(tmp_path / "second")


def test_names_stay_in_the_folder_and_never_collide(tmp_path):
    names = ["../../up", "UP", "/up", "染料"]
    blocks = [Table(name, "", pd.DataFrame({"i": [i]})) for i, name in enumerate(names)]
    write_fragment(Section("names", blocks=blocks), [], tmp_path / "a" / "b")
    saved = {path.stem: pd.read_csv(path)["i"][0] for path in tmp_path.glob("a/b/tables/*.csv")}
    assert saved == {"up": 0, "up_2": 1, "up_3": 2, "unnamed": 3}


def test_long_table_is_cut_on_the_page_only(tmp_path):
    frame = pd.DataFrame({"y": np.ones(1000)}).rename_axis("point")
    write_fragment(Section("long", blocks=[Table("long", "", frame)]), [], tmp_path)
    (block,) = json.loads((tmp_path / "section.json").read_text())["blocks"]
    assert block["header"] == ["point", "y"]
    assert len(block["rows"]) < block["n_rows"] == len(pd.read_csv(tmp_path / "tables/long.csv")) == 1000


def test_users_text_in_a_legend_is_neither_mathtext_nor_hidden():
    assert {AWKWARD, "\N{ZERO WIDTH SPACE}_second"} <= set(labels(sample_figure(AWKWARD)))


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ((1e-7, 1e-3), {"10⁻⁶", "10⁻⁴"}),
        ((1.5e-4, 3e-3), {"2×10⁻⁴", "10⁻³"}),
        ((2.1e-4, 4.4e-4), {"3×10⁻⁴", "4×10⁻⁴"}),
    ],
)
def test_logarithmic_axis_has_labels_however_short(limits, expected):
    figure, ax = style.new_figure()
    ax.set(yscale="log", ylim=limits)
    assert expected <= set(labels(figure))


def test_long_tick_labels_get_room():
    figure, axes = style.new_figure(1, 3)
    axes[0].set_xlim(0, 0.014)
    assert [label for label in labels(figure) if len(label) > 3] == ["0.000", "0.005", "0.010"]


def test_measured_and_calculated_cannot_be_confused():
    _, ax = style.new_figure()
    points, curve = style.measured(ax, [1, 2], [1, 2]), style.calculated(ax, [1, 2], [1, 2])
    assert (points.get_marker(), points.get_linestyle()) == ("o", "None")
    assert (curve.get_marker(), curve.get_linestyle()) == ("none", "-")


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t1", "-1+1"])
def test_formula_cell_is_disarmed(text):
    assert list(csv.reader(csv_text([text], [[text]]).splitlines())) == [[f"'{text}"]] * 2


def test_numbers_and_ordinary_text_are_left_alone():
    row = [-0.5, "-1e-3", "naphthol+ethanol", None, np.nan, np.int64(-2), "a\r=1"]
    assert csv_text(["h"], [row]) == 'h\n-0.5,-1e-3,naphthol+ethanol,,,-2,"a\n=1"\n'


def test_latex_escapes_commands_and_spells_out_symbols():
    rows = [["[a] \\input{x} 5% & $_#"], ["kᵢⱼ ε 2×10⁻⁴"]]
    text = latex_table("CO₂", ["h"], rows, [False])
    assert r"\caption{CO\textsubscript{2}}" in text
    assert r"{[}a] \textbackslash{}input\{x\} 5\% \& \$\_\# \\" in text
    assert r"k\textsubscript{ij} $\varepsilon$ 2$\times$10\textsuperscript{$-$4} \\" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex on PATH")
def test_latex_compiles_as_a_float_and_as_a_long_table(tmp_path):
    text = "[*] \\x {} ~^ 5% & $_# <|> é °C kᵢⱼ ε Δ Λ −2×10⁻⁴ ± ≤ – m³"
    tables = [latex_table(text, [text], [[text]] * n, [False]) for n in (2, 80)]
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}\begin{document}"
    (tmp_path / "paper.tex").write_text("\n".join([preamble, *tables, r"\end{document}"]), encoding="utf-8")
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")
