"""An entry of kind `survey`: many binaries, fitted alike, to compare the mixing rules across them."""

from collections.abc import Mapping
from typing import Literal, Self

from pydantic import model_validator

from tieline.errors import InputError
from tieline.readers.options import DataSource
from tieline.systems.binary.settings import BinarySettings
from tieline.systems.settings import Settings


class _Member(BinarySettings):
    """A sheet's binary, which the survey reports on."""

    def has_section(self) -> bool:
        return False


class SurveySettings(Settings):
    """Compares the conformal rule with van der Waals mixing, by held-out error, across many binaries."""

    kind: Literal["survey"]
    workbook: str | None = None
    """The workbook of Jaubert et al. Each sheet becomes the binary system `<survey's key>.<sheet>`."""
    sheets: tuple[str, ...] | None = None
    """The workbook's sheets to take. By default all."""
    constants: Literal["data", "database"] = "data"
    """Whether the pure components' constants are each sheet's own, or the database's."""
    systems: tuple[str, ...] = ()
    """Binary systems of this study, to be compared along with the sheets."""

    @model_validator(mode="after")
    def _has_members(self) -> Self:
        if self.workbook is None and (keys := self.model_fields_set & {"sheets", "constants"}):
            raise ValueError(f"`{min(keys)}` has no meaning without `workbook`")
        if not self.systems and (self.workbook is None or self.sheets == ()):
            raise ValueError("there is nothing to compare: give a `workbook`, or binaries under `systems`")
        if len(set(self.systems)) != len(self.systems):
            raise ValueError("`systems` lists a name twice")
        return self

    def stages(self) -> tuple[str, ...]:
        return ("correlate",)

    def lenders(self) -> tuple[str, ...]:
        return self.systems

    def needs_all_lenders(self) -> bool:
        return False

    def expand(self, name: str) -> Mapping[str, Settings]:
        if self.workbook is None:
            return {name: self}
        from tieline.readers.benchmark_workbook import list_sheets  # slow to import

        cas = {sheet.name: sheet.cas for sheet in list_sheets(self.workbook)}
        if unknown := [sheet for sheet in self.sheets or () if sheet not in cas]:
            raise InputError(f"sheets: {self.workbook} has no binary {', '.join(unknown)}")
        members = {
            f"{name}.{sheet}": _Member(
                kind="binary",
                components=(cas[sheet][0], cas[sheet][1]),  # the workbook's names lack their punctuation
                data=DataSource(file=self.workbook, sheet=sheet),
                constants=self.constants,
                fit_to=("bubble",),
                diagrams_K=(),
            )
            for sheet in (cas if self.sheets is None else self.sheets)
        }
        return {
            name: SurveySettings(kind="survey", title=self.title, systems=(*self.systems, *members))
        } | members
