"""What a section of the report is made of. All strings are plain text: rendering escapes them."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from tieline.papers.comparison import Comparison

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Table:
    """`name` is the stem of the saved files. Column labels carry the units. `folded` starts it closed."""

    name: str
    caption: str
    frame: pd.DataFrame
    folded: bool = False


@dataclass(frozen=True)
class Figure:
    """`name` is the stem of the saved file."""

    name: str
    caption: str
    figure: "matplotlib.figure.Figure"


Block = Heading | Paragraph | Table | Figure


@dataclass(frozen=True)
class Finding:
    """What the report opens with, for one system."""

    statement: str
    model: str | None = None
    parameters: str | None = None
    held_out_error: str | None = None


@dataclass
class Section:
    title: str
    findings: list[Finding] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
