"""One system's share of the report: its figures and tables as files, and a fragment for the assembly."""

import json
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import asdict, fields
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from tieline import formatting
from tieline.api.stages import all_warnings
from tieline.atomic import write_text
from tieline.papers.catalogue import additions
from tieline.papers.comparison import Comparison
from tieline.report.blocks import Block, Figure, Heading, Paragraph, Section, Table
from tieline.report.latex import latex_table
from tieline.report.molecules import substances_figure
from tieline.report.spreadsheet import csv_text, frame_csv
from tieline.report.svg import draw
from tieline.systems.identities import identities
from tieline.systems.summary_row import SummaryRow
from tieline.systems.system import System

_MOST_ROWS_SHOWN = 400
_NUMBER_FIRST = re.compile(r"[-−+\[<>≤≥]?\s?[-−]?[\d∞][^A-Za-z]*(e[-+]?\d+)?( K)?|–?")


def section_of(system: System[Any]) -> Section:
    """The section that the system's kind draws, with the library's warnings and the papers' comparisons."""
    module = f"tieline.report.{system.settings.kind}.section"
    section = import_module(module).build(system)
    if found := identities(system):
        section.blocks.insert(0, substances_figure(found))
    section.warnings += all_warnings(system)
    section.comparisons += additions(system, "comparisons")
    return section


def write_fragment(section: Section, rows: Iterable[SummaryRow], folder: Path) -> None:
    """Write `figures/*.svg`, `tables/*.csv`, `tables/*.tex` and, last, `section.json` into `folder`."""
    for kind in ("figures", "tables"):
        (folder / kind).mkdir(parents=True, exist_ok=True)
    blocks = [_render(block, folder) for block in section.blocks]
    if section.comparisons:
        _save_table(_comparison_table(section.comparisons), folder)
    fragment = {
        "title": section.title,
        "findings": [asdict(finding) for finding in section.findings],
        "warnings": list(dict.fromkeys(section.warnings)),
        "blocks": blocks,
        "comparisons": [asdict(comparison) for comparison in section.comparisons],
        "sources": [source for source in section.sources if source],
        "summary": csv_text(SummaryRow._fields, rows),
    }
    write_text(folder / "section.json", json.dumps(fragment, ensure_ascii=False))


def _render(block: Block, folder: Path) -> dict[str, Any]:
    match block:
        case Heading(text):
            return {"kind": "heading", "text": text}
        case Paragraph(text):
            return {"kind": "paragraph", "text": text}
        case Table():
            return _save_table(block, folder)
        case Figure(name, caption, figure):
            drawing = draw(figure)
            path = _free_path(folder / "figures", name, ".svg")
            write_text(path, drawing.svg)
            return {"kind": "figure", "caption": caption, "stem": path.stem, **drawing._asdict()}
    raise TypeError(f"not a block of the report: {block!r}")


def _save_table(table: Table, folder: Path) -> dict[str, Any]:
    frame = table.frame.reset_index() if any(table.frame.index.names) else table.frame
    header = [str(label) for label in frame.columns]
    columns = [_shown(values) for _, values in frame.items()]
    numeric = [all(map(_NUMBER_FIRST.fullmatch, cells)) for cells in columns]
    rows = list(zip(*columns, strict=True))
    path = _free_path(folder / "tables", table.name, ".csv")
    write_text(path, frame_csv(frame))
    write_text(path.with_suffix(".tex"), latex_table(table.caption, header, rows, numeric))
    return {
        "kind": "table",
        "caption": table.caption,
        "stem": path.stem,
        "folded": table.folded,
        "header": header,
        "numeric": numeric,
        "rows": rows[:_MOST_ROWS_SHOWN],
        "n_rows": len(rows),
    }


def _shown(values: pd.Series) -> list[str]:
    cells = values.tolist()
    floats = iter(formatting.column([cell for cell in cells if isinstance(cell, float)]))
    return [next(floats) if isinstance(cell, float) else _word(cell) for cell in cells]


def _word(cell: object) -> str:
    if cell is None or cell is pd.NA:
        return formatting.MISSING
    if pd.api.types.is_bool(cell):
        return "yes" if cell else "no"
    return str(cell)


def _comparison_table(comparisons: list[Comparison]) -> Table:
    frame = pd.DataFrame(map(asdict, comparisons), columns=[field.name for field in fields(Comparison)])
    return Table("published_against_reproduced", "Published against reproduced.", frame)


def _free_path(folder: Path, name: str, suffix: str) -> Path:
    """A name may hold a user's text: it stays inside `folder`, and never replaces another file."""
    letters = unicodedata.normalize("NFKD", name).lower()
    stem = re.sub(r"[^a-z0-9-]+", "_", letters).strip("_-")[:100] or "unnamed"
    path, copy = folder / f"{stem}{suffix}", 1
    while path.exists():
        copy += 1
        path = folder / f"{stem}_{copy}{suffix}"
    return path
