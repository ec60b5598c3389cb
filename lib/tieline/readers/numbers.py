"""Numbers as people type them and as they come out of a PDF."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tieline.readers.grid import Cell, plain
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.measurements import Array

_EMPTY = {"", "-", "--", "---", ".", "...", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "n.d."}
_MANTISSA = r"[-+]? ?(?:\d[\d.,' ]*|[.,]\d[\d ]*)"
_POWER = r"(?:[eEdD] ?[-+]? ?\d{1,3}|[*xX] ?10 ?(?:\^|\*\*)? ?(?:[-+]? ?\d{1,3}|\([-+]?\d{1,3}\)))"
_NUMBER = re.compile(
    rf"(?P<open>\( ?)?(?P<value>{_MANTISSA})(?:\((?P<last_digits>\d{{1,3}})\) ?)?"
    rf"(?P<power>{_POWER})? ?(?P<percent>%)? ?"
    rf"(?:(?:(?P<bracket>\( ?±?)|±) ?(?P<spread>{_MANTISSA})(?P<spread_power>{_POWER})? "
    rf"?(?P<spread_percent>%)?"
    r"(?(bracket) ?\)))?"
    rf"(?(open) ?\) ?(?P<shared_power>{_POWER}))",
    re.ASCII,
)
_SIMPLE = re.compile(r"-?\d{1,20}(?:(\.)\d{1,20})?(?:[eE][-+]?\d\d?)?", re.ASCII)
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FOOTNOTE = re.compile(
    r"(?<=[\d)]) ?(?:\^?\(?([a-h])\)?|\^?([*†‡§]{1,3}))$|(?<=\d)(?<!\b10)(?<![*xX]10)\^(\d)$"
)
_OTHER_MARK = {".": ",", ",": "."}


class Number(NamedTuple):
    """`mark` is the decimal mark that the cell proves; `doubt` is a mark that may also group thousands."""

    value: float
    uncertainty: float = math.nan
    mark: str = ""
    doubt: str = ""
    is_percent: bool = False


class NumberColumn:
    """A column's cells as numbers. `doubtful` ones stand as decimals until `group_thousands` is called."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.cells = cells
        self.values: Array = np.full(len(cells), np.nan)
        self.uncertainty: Array = np.full(len(cells), np.nan)
        self.is_percent: Array = np.zeros(len(cells), dtype=bool)
        self.unreadable: list[int] = []
        self.proving: dict[str, list[int]] = {}
        self.doubtful: dict[str, list[int]] = {}
        for index, cell in enumerate(cells):
            number = read_number(cell)
            if number is None:
                self.unreadable.append(index)
                continue
            self.values[index], self.uncertainty[index] = number.value, number.uncertainty
            if number.is_percent:
                self.is_percent[index] = True
            if number.mark:
                self.proving.setdefault(number.mark, []).append(index)
            elif number.doubt:
                self.doubtful.setdefault(number.doubt, []).append(index)

    def group_thousands(self, mark: str) -> None:
        for index in self.doubtful[mark]:
            if number := read_number(self.cells[index], thousands=mark):
                self.values[index], self.uncertainty[index] = number.value, number.uncertainty


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 9 and plain(cell).lower() in _EMPTY


def is_number(cell: Cell) -> bool:
    number = read_number(cell)
    return number is not None and not math.isnan(number.value)


def mark_of(cell: str) -> str:
    """The footnote mark after a number, as in 4.5a."""
    found = _FOOTNOTE.search(plain(cell)) if len(cell) <= LONGEST_CELL else None
    return "".join(found.groups("")) if found and is_number(cell) else ""


def read_number(cell: Cell, thousands: str = "") -> Number | None:
    """NaN for an empty cell and None for text. `thousands` is the mark to take as grouping where in doubt."""
    if isinstance(cell, float):
        return Number(cell) if math.isfinite(cell) else None
    if (simple := _SIMPLE.fullmatch(cell)) and not _TWO_READINGS.fullmatch(cell):
        return Number(float(cell), mark=simple[1] or "")
    if is_empty(cell):
        return Number(math.nan)
    # A leading apostrophe is how a spreadsheet is told to keep a number as text.
    text = plain(cell).removeprefix("'") if len(cell) <= LONGEST_CELL else ""
    match = _NUMBER.fullmatch(_FOOTNOTE.sub("", text))
    try:
        number = _evaluate(match, thousands) if match else None
    except (ValueError, OverflowError):
        return None
    return number if number and math.isfinite(number.value) and not math.isinf(number.uncertainty) else None


def _evaluate(match: re.Match[str], thousands: str) -> Number:
    power, spread_power = match["power"], match["spread_power"]
    shared = match["shared_power"]
    if shared and (power or spread_power):
        raise ValueError("two powers of ten")
    if spread_power and not power and spread_power[0] in "*xX":  # 2.48 ± 0.03 × 10⁻⁴
        shared = spread_power
    digits, mark, doubt = _digits(match["value"], bool(power or shared), thousands)
    exponent = _exponent(power or shared)
    value = float(f"{digits}e{exponent}")
    uncertainty = math.nan
    if match["last_digits"]:  # 2.485(31)
        uncertainty = float(f"{match['last_digits']}e{exponent - len(digits.partition('.')[2])}")
    if match["spread"]:
        grouping = _OTHER_MARK[mark] if mark else thousands
        spread, spread_mark, spread_doubt = _digits(match["spread"], bool(spread_power or shared), grouping)
        uncertainty = float(f"{spread}e{_exponent(spread_power or shared)}")
        if match["spread_percent"] and not match["percent"]:
            uncertainty = abs(value) * float(spread) / 100
        if doubt and not thousands and spread_mark == _OTHER_MARK[doubt]:  # 1,234 ± 5.5
            return _evaluate(match, doubt)
        mark, doubt = mark or spread_mark, doubt or spread_doubt
    return Number(value, uncertainty, mark, doubt, bool(match["percent"]))


def _exponent(power: str | None) -> int:
    return int(re.sub(r"^[*xX] ?10|[^-+\d]", "", power)) if power else 0


def _digits(text: str, has_power: bool, thousands: str) -> tuple[str, str, str]:
    """The mantissa as Python writes it, the decimal mark that it proves, and a mark left in doubt."""
    text = re.sub(r"^([-+]) ", r"\1", text.strip())
    if (doubtful := _TWO_READINGS.fullmatch(text)) and not has_power:
        return text.replace(doubtful[1], "" if doubtful[1] == thousands else "."), "", doubtful[1]
    for mark, other in _OTHER_MARK.items():
        whole, has_mark, part = text.lstrip("+-").partition(mark)
        if re.fullmatch(rf"\d*|[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+", whole) and re.fullmatch(
            r"\d*|(?:\d{3} )+\d{1,4}", part
        ):
            if has_power and other in whole and not has_mark:
                continue  # 2,485E-04 has no thousands
            digits = re.sub(r"\D", "", whole) + "." * bool(has_mark) + part.replace(" ", "")
            return "-" * text.startswith("-") + digits, mark if has_mark or other in whole else "", ""
    raise ValueError(text)
