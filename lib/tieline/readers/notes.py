"""The faults and remarks of one file, gathered so that the user sees them all at once."""

import json
import re
import shlex
from collections.abc import Iterable, Sequence
from typing import NoReturn

from tieline.errors import WARNING, InputError
from tieline.readers.measurements import Array

_MOST_LISTED = 200
_OPTIONS = {"units": "unit", "columns": "column", "skip_rows": "skip-row"}


class Notes:
    """A fault stops the reading; a remark goes with the result. `entry` is the word for a row."""

    def __init__(self, where: str) -> None:
        self.where = where
        self.entry = "row"
        self.remarks: list[str] = []
        self._faults: list[tuple[int, str]] = []
        self._unlisted = 0

    def remark(self, text: str) -> None:
        if len(self.remarks) < _MOST_LISTED and (line := f"{self.where}: {text}") not in self.remarks:
            self.remarks.append(line)

    def warn(self, text: str) -> None:
        """A remark that the numbers may be misread."""
        self.remark(WARNING + text)

    def fault(self, text: str, row: int = 0, place: str = "") -> None:
        if len(self._faults) >= _MOST_LISTED:
            self._unlisted += 1
            return
        location = [self.where, f"{self.entry} {row}" if row else "", place]
        self._faults.append((row, f"{', '.join(filter(None, location))}: {text}"))

    def refuse(self, text: str, row: int = 0) -> NoReturn:
        """Stop at a fault beyond which nothing can be read."""
        self._faults = self._faults[: _MOST_LISTED - 1]
        self.fault(text, row)
        raise self._error()

    def of_system(self) -> "Notes":
        """For one of the file's systems, so that its faults stop no other."""
        own = Notes(self.where)
        own.entry, own.remarks = self.entry, list(self.remarks)
        return own

    def raise_faults(self) -> None:
        if self._faults:
            raise self._error()

    def rows(self, numbers: Sequence[int] | Array) -> str:
        """For example "rows 3, 4 and 17"."""
        return f"{self.entry}{'s' * (len(numbers) > 1)} {listing(map(str, numbers[:12]), len(numbers))}"

    def _error(self) -> InputError:
        lines = [text for _, text in sorted(dict.fromkeys(self._faults), key=lambda fault: fault[0])]
        if self._unlisted:
            lines.append(f"{self.where}: and {self._unlisted} more faults.")
        return InputError("\n".join(lines))


def listing(items: Iterable[str], total: int = 0, most: int = 20) -> str:
    """For example "a, b and c". `total` is their number, if `items` are only the first."""
    every = list(items)
    shown = every[:most]
    if (more := max(total, len(every)) - len(shown)) > 0:
        shown.append(f"{more} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def quote(text: object) -> str:
    """A user's text, short, on one line, and without characters that a terminal would obey."""
    whole = str(text)
    shown = "".join(letter if letter.isprintable() else " " for letter in whole[:80])
    return f'"{shown}{"…" * (len(whole) > 80)}"'


def setting(key: str, value: str | int, of: str = "") -> str:
    """The config line under `data:` that settles a doubt, with its twin on the command line."""
    text = str(value)[:80]
    is_plain = isinstance(value, int) or re.fullmatch(r"[A-Za-z][A-Za-z0-9 /-]*", text)
    written = text if is_plain else json.dumps(text, ensure_ascii=False)
    line = f"{key}: {{{of}: {written}}}" if of else f"{key}: {written}"
    return f"`{line}` (--{_OPTIONS.get(key, key)} {shlex.quote(f'{of}={text}' if of else text)})"
