"""Blocks that stand side by side become tables of their own, with what their headers say as a title."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from tieline.readers.grid import Row, plain
from tieline.readers.header import read_heading
from tieline.readers.layout import Layout
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.numbers import is_empty
from tieline.readers.options import DataSource
from tieline.readers.statements import stated

_SIDE = re.compile(r"(?<![a-z])(?:[pt]_?)?(?:(?P<bubble>bub(?:ble)?)|(?P<dew>dew))(?![a-z])", re.I)
_UNHEADED = "solubility"  # a column that is headed by its temperature alone; its unit must then be given


def unfolded(layout: Layout, source: DataSource) -> Iterator[Layout]:
    """By the conditions in the headers, as in one column per temperature, or else by repeated headers."""
    named = {*source.columns.values(), *source.ignore}
    tags, headers = zip(*map(_tag_and_header, layout.headers), strict=True)
    is_kept = [not {index + 1, header} & set(source.ignore) for index, header in enumerate(layout.headers)]
    distinct = list(dict.fromkeys(tag for tag, kept in zip(tags, is_kept, strict=True) if tag and kept))
    everything = list(range(len(headers)))
    is_chosen = any(
        tag and {index + 1, layout.headers[index]} & set(source.columns.values())
        for index, tag in enumerate(tags)
    )
    if distinct:
        for tag in distinct:
            own = [index for index in everything if tags[index] == tag]
            if not is_chosen or any({index + 1, layout.headers[index]} & named for index in own):
                shown = [index for index in everything if tags[index] in ("", tag)]
                yield _part(replace(layout, shown=list(headers)), shown, own, tag)
        return
    starts = _block_starts(layout.headers) if not any(isinstance(each, int) for each in named) else []
    if not starts:
        yield layout
    for start, end in zip(starts, [*starts[1:], len(headers)], strict=False):
        yield _part(layout, [*range(starts[0]), *range(start, end)], list(range(start, end)), "")


def _tag_and_header(header: str) -> tuple[str, str]:
    """The condition that a header holds for its column, as text, and the header without it."""
    text = plain(header[:LONGEST_CELL])
    for quantity in ("T", "P"):
        found, rest = stated(quantity, re.sub(r"(?<=[\w)]) (?=\d{2,}[\d.]* ?°?[KC]\b)", " at ", text))
        if found and found.unit:
            rest = re.sub(r"\( *; *\)|;", " ", rest).strip(" ,")
            return f"{quantity} = {found.number} {found.unit.name}", rest or _UNHEADED
    side = _SIDE.search(text)
    is_state = side and read_heading(header).quantity in ("T", "P")
    return (f"{side.lastgroup} points" if side and is_state else ""), header


def _block_starts(headers: list[str]) -> list[int]:
    """Where the header of a temperature or pressure comes again, and a composition follows each time."""
    quantities, counts = [read_heading(header).quantity for header in headers], Counter(headers)
    first = next(
        (
            header
            for header, quantity in zip(headers, quantities, strict=True)
            if quantity and counts[header] > 1
        ),
        None,
    )
    starts = [index for index, header in enumerate(headers) if header == first]
    blocks = [set(quantities[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=False)]
    return starts if all("fraction" in block and block & {"T", "P"} for block in blocks) else []


def _part(layout: Layout, shown: list[int], own: list[int], title: str) -> Layout:
    """The rows that fill one of the `own` columns. A line of text with one cell is for every block."""
    rows = [
        row
        for row in range(len(layout.numbers))
        if not all(is_empty(layout.columns[index][row]) for index in own)
    ]
    text = []
    for above, row in layout.text:
        cells = (
            row.cells
            if sum(cell != "" for cell in row.cells) == 1
            else [row.cells[index] for index in shown if index < len(row.cells)]
        )
        if any(cell != "" for cell in cells):
            text.append((above, Row(row.number, cells)))
    text += [(0, Row(layout.header_row, [title]))] * bool(title)
    hidden = layout.hidden | (set(range(len(layout.headers))) - set(shown))
    return replace(layout, text=sorted(text, key=lambda line: (line[0], line[1].number)), hidden=hidden).take(
        rows
    )
