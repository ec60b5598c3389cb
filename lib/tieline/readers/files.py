"""A file's bytes, and their text."""

import codecs
import re
from pathlib import Path

from tieline.readers.limits import MOST_BYTES
from tieline.readers.notes import Notes, quote, setting

_WHERE_TO_GET_THE_WORKBOOK = (
    " If it is the benchmark workbook of Jaubert et al., download it from the supporting information of "
    "https://doi.org/10.1021/acs.iecr.0c01734: it is not distributed with tieline."
)
# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF file",
    b"\x1f\x8b": "gzipped",
}


def read_bytes(path: Path, notes: Notes) -> bytes:
    too_large = f"the file is larger than {MOST_BYTES / 1e6:.0f} MB, which is the limit."
    try:
        if path.stat().st_size > MOST_BYTES:
            notes.refuse(too_large)
        with path.open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)  # a pipe has no size
    except FileNotFoundError:
        notes.refuse("there is no such file." + _WHERE_TO_GET_THE_WORKBOOK * (path.suffix.lower() == ".xlsx"))
    except OSError as error:
        notes.refuse(f"it cannot be read ({error.strerror}).")
    if len(content) > MOST_BYTES:
        notes.refuse(too_large)
    return content


def decode(content: bytes, encoding: str | None, notes: Notes) -> str:
    """By the byte-order mark, else as `encoding`, else as UTF-16, UTF-8 or Windows-1252, whichever fits."""
    for signature, name in _OTHER_FORMATS.items():
        if content.startswith(signature):
            notes.refuse(f"this is {name}. Save the table as CSV or xlsx.")
    known = unicode_encoding(content) or encoding
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        notes.refuse(f"`encoding`: {quote(encoding)} is not known.")
    except UnicodeError:
        if known:
            notes.refuse(f"the file is not valid {known} text.")
        text = content.decode("cp1252", errors="replace")
        notes.remark(
            f"not UTF-8, so read as Windows-1252. Another is named as in {setting('encoding', 'cp1251')}."
        )
    text = text.rstrip("\x1a\0")
    if re.search(r"[\0-\x08]", text):
        notes.refuse("it holds binary bytes, so it is no text table; nor is it xlsx or ThermoML.")
    return text


def unicode_encoding(content: bytes) -> str | None:
    """The encoding that a mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    return None
