"""A published figure beside ours."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Comparison:
    """`reason` says why ours differs, or cannot be checked."""

    paper: str
    table: str
    item: str
    published: str
    reproduced: str
    verdict: Literal["agrees", "differs", "not checkable"]
    reason: str = ""
