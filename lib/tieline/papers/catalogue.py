"""What the papers add to a system's own results. A paper's module may have any of:

<stage>(system)         further groups for that stage's result, each with its name
rows(system)            further rows of the summary
comparisons(system)     the paper's figures beside ours
"""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from tieline.systems.settings import STAGES

_PAPERS = {
    "solid": ("printed", "karim", "li"),
    "binary": ("benmekki_binaries",),
    "pxy": ("benmekki_binaries",),
    "ternary": ("benmekki_ternaries",),
}
# Listed so that a stage does not import, and so rerun for, a paper that adds nothing to it.
_ADDS_TO_STAGE = {"printed": "estimate", "benmekki_binaries": "regress", "li": "correlate"}


def paper_modules(kind: str, part: str) -> list[str]:
    names = [name for name in _PAPERS.get(kind, ()) if part not in STAGES or _ADDS_TO_STAGE.get(name) == part]
    return [f"tieline.papers.{name}" for name in names]


def additions(system: Any, part: str) -> Iterator[Any]:
    for name in paper_modules(system.settings.kind, part):
        if contribute := getattr(import_module(name), part, None):
            yield from contribute(system)
