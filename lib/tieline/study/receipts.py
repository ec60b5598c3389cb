"""What each result was made from, recorded beside it.

Snakemake keeps such records in `.snakemake/`, and without them it goes by dates, which a copy or a clone
does not keep. A receipt travels with its result, and names contents only.
"""

import hashlib
import json
import os
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from tieline import atomic

_UNREADABLE = "unreadable"


class Receipt(NamedTuple):
    """Digests of the job's parameters, of its inputs and of its results, by path; and its other files."""

    params: str
    inputs: dict[str, str]
    results: dict[str, str]
    extras: list[str]


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: str | Path) -> str:
    """A file that cannot be read is its own job's failure, so here it is only one more state."""
    try:
        state = os.stat(path)
        return (
            _digest(os.path.abspath(path), state.st_size, state.st_ctime_ns)
            if os.path.isfile(path)
            else _UNREADABLE
        )
    except OSError:
        return _UNREADABLE


def digests(paths: Iterable[str]) -> dict[str, str]:
    return {path: file_digest(path) for path in paths}


def params_digest(params: Any) -> str:
    return text_digest(json.dumps(params))


def read_receipt(path: str | Path) -> Receipt | None:
    try:
        return Receipt(**json.loads(Path(path).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return None


def write_receipt(path: str, receipt: Receipt) -> None:
    atomic.write_text(path, json.dumps(receipt._asdict(), indent=1))


def is_current(path: str, params: Any, inputs: Iterable[str]) -> bool:
    """Whether the receipt is of a job with these parameters and inputs, whose files are all still there."""
    receipt = read_receipt(path)
    return (
        receipt is not None
        and receipt.params == params_digest(params)
        and receipt.inputs == digests(inputs)
        and receipt.results == digests(receipt.results)
        and all(map(os.path.exists, receipt.extras))
    )


@lru_cache(maxsize=100_000)
def _digest(path: str, *state: int) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]
