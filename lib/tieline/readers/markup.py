"""The rows of tables in HTML, Markdown and LaTeX. Nothing in them is fetched, included or run."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from tieline.readers.grid import Cell, Row
from tieline.readers.limits import LONGEST_LINE, MOST_COLUMNS, MOST_ROWS
from tieline.readers.notes import Notes

_HTML = re.compile(r"<table[\s>]", re.I)
_MARKDOWN = re.compile(r"^ *\|? *:?-{2,}:? *\|[ |:-]*$", re.M)
_LATEX = re.compile(r"\\begin\{(?:tabular|longtable)|\\toprule|&[^\n]{0,999}\\\\\s*$", re.M)
_LINES = {"p", "caption", "figcaption", "div", "li", "br", *(f"h{level}" for level in range(1, 7))}
_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_LATEX_LAYOUT = re.compile(
    rf"\\begin\{{(?:tabular[x*]\}}\{{[^{{}}]*|tabular|longtable)\}}(?:\[\w*\])?{_GROUP}|\\(?:begin|end)\{{\w+\*?\}}(?:\[[\w!]*\])?"
    r"|\\(?:top|mid|bottom)rule|\\hline|\\centering|\\addlinespace|\\c(?:midrule(?:\(\w*\))?|line)\{[\d-]*\}|\\label\{[^{}]*\}"
    r"|\\(?:documentclass|usepackage|input|include)(?:\[[^\]]*\])?\{[^{}]*\}"
)
_SI_UNITS = {
    "kelvin": "K",
    "mega": "M",
    "kilo": "k",
    "pascal": "Pa",
    "bar": "bar",
    "celsius": "°C",
    "percent": "%",
}


def markup_rows(text: str, notes: Notes) -> list[Row] | None:
    """None if the text is in none of these languages. Rows are numbered as they come."""
    if _HTML.search(text):
        return _html_rows(text, notes)
    is_markdown = _MARKDOWN.search(text) and re.search(r"\*\*|<su[bp]>|`|\$|__", text)
    if not (is_markdown or _LATEX.search(text[:LONGEST_LINE])):
        return None
    if text.count("\n") > MOST_ROWS or max(map(len, text.split("\n"))) > LONGEST_LINE:
        notes.refuse(f"it has more than {MOST_ROWS:,} rows, or a line of over {LONGEST_LINE:,} characters.")
    if is_markdown:
        from markdown_it import MarkdownIt

        return _html_rows(MarkdownIt("commonmark", {"breaks": True}).enable("table").render(text), notes)
    rows = (cells for cells in _latex_rows(text) if any(cells))
    return [Row(number, cells[: MOST_COLUMNS + 1]) for number, cells in enumerate(rows, start=1)]


class _Tables(HTMLParser):
    """A merged cell leaves empty ones beside it, as in a sheet. A number is repeated in the rows below."""

    def __init__(self, notes: Notes) -> None:
        super().__init__()
        self.notes, self.rows, self.cells, self.text = notes, list[Row](), list[Cell](), list[str]()
        self.spans: dict[int, tuple[int, str]] = {}  # by column: the rows still to fill, and with what
        self.shape: tuple[int, int] | None = None  # of the open cell
        self.is_hidden = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            self._fill_spans()
            sizes = (dict(attrs).get(name) or "" for name in ("colspan", "rowspan"))
            wide, high = (max(int(size[:4]), 1) if size.isdecimal() else 1 for size in sizes)
            self.shape, self.text = (wide, high), []
        elif tag == "tr" or (tag in _LINES and self.shape is None):
            self.end_row()
        self.text.append("^" if tag == "sup" else " " * (tag in _LINES))
        self.is_hidden = tag in ("script", "style", "title")

    def handle_endtag(self, tag: str) -> None:
        self.is_hidden = False
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table") or (tag in _LINES and self.shape is None):
            self.end_row()

    def handle_data(self, data: str) -> None:
        self.text.append(data * (not self.is_hidden))

    def end_row(self) -> None:
        self._end_cell()
        if self.cells:
            self._fill_spans()
        cells = self.cells or [self._taken()]
        if any(cells):
            self.rows.append(Row(len(self.rows) + 1, cells))
        if len(self.rows) > MOST_ROWS:
            self.notes.refuse(f"it has more than {MOST_ROWS:,} rows, which is the limit.")
        self.cells, self.text = [], []

    def _taken(self) -> str:
        text, self.text = " ".join("".join(self.text).split()), []
        return text

    def _end_cell(self) -> None:
        if self.shape:
            (wide, high), text, self.shape = self.shape, self._taken(), None
            repeated = text * (wide == 1 and text[:1].isdigit())
            self.spans |= {
                len(self.cells) + offset: (high - 1, repeated) for offset in range(wide) if high > 1
            }
            self.cells += [text, *[""] * (wide - 1)]
            if len(self.cells) > MOST_COLUMNS:
                self.notes.refuse(f"there are more than {MOST_COLUMNS:,} columns, which is the limit.")

    def _fill_spans(self) -> None:
        while (span := self.spans.get(len(self.cells), (0, "")))[0]:
            self.spans[len(self.cells)] = span[0] - 1, span[1]
            self.cells.append(span[1])


def _html_rows(text: str, notes: Notes) -> list[Row]:
    parser = _Tables(notes)
    parser.feed(text)
    parser.close()
    parser.end_row()
    return parser.rows


def _latex_rows(text: str) -> Iterator[list[Cell]]:
    from pylatexenc.latex2text import LatexNodes2Text

    to_text = LatexNodes2Text().latex_to_text
    text = re.sub(rf"\\caption{_GROUP}", r"\1 \\\\", re.sub(r"(?<!\\)%.*", "", text))
    for line in re.split(r"\\\\(?:\[[^\]]*\])?|(?=\\end\{tabular)", _LATEX_LAYOUT.sub(" ", text)):
        cells: list[Cell] = []
        for cell in re.split(r"(?<!\\)&", line):
            merged = re.search(rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}", cell)
            cell = re.sub(
                r"\\multirow\{[^{}]*\}\{[^{}]*\}", "", cell.replace(merged[0], "") if merged else cell
            )
            cell = re.sub(r"\\(\w+)", lambda macro: _SI_UNITS.get(macro[1], macro[0]), cell)
            cell = re.sub(
                r"\\(?:tnote|textsuperscript)", "^", re.sub(r"_(?=\{?\d)|\\(?:num|si|SI|unit|ce)\b", "", cell)
            )
            shown = to_text(cell) if re.search(r"[\\${~]|--", cell) else cell
            cells += [" ".join(shown.split()), *[""] * (int(merged[1]) - 1 if merged else 0)]
        yield cells
