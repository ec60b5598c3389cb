"""Cells in numbered rows: what a text table and a sheet have in common."""

import re
import unicodedata
from typing import NamedTuple

Cell = str | float


class Row(NamedTuple):
    """`number` is the one that an editor or a spreadsheet shows."""

    number: int
    cells: list[Cell]


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789+-")
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("×✕⨯·⋅∙•∗", "*")
    | dict.fromkeys("º˚◦∘", "°")
    | dict.fromkeys("’′", "'")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", "")
    | {"″": "''", "ᵅ": "α", "∓": "±"}
)


def plain(text: str) -> str:
    """Typography reduced to one spelling: "2×10⁻⁴" becomes "2*10^-4", and "x₁" becomes "x1"."""
    if not text.isascii():
        # Before NFKC, which would turn 10⁴ into 104.
        text = re.sub(f"[-−–]?[{_SUPERSCRIPTS}]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
        text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).replace("^^", "^")
    return " ".join(text.replace("+/-", "±").replace("+-", "±").split())


def whole_words(alternatives: str) -> re.Pattern[str]:
    """Matches in any letter case, but not inside a word. An underscore separates words."""
    return re.compile(rf"(?<![^\W_])(?:{alternatives})(?![^\W_])", re.I)
