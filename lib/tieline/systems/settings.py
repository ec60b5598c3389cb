"""What the settings of every kind of system share. Light to import: every Snakemake start pays for it."""

from collections.abc import Mapping

from pydantic import Field, field_validator

from tieline.schema import Keys

STAGES = ("ingest", "estimate", "regress", "correlate", "predict")

_HIGHEST_PC_BAR = 3000.0  # mercury has 1720 bar


class ComponentConstants(Keys):
    """One entry under `components`. Its key is the name by which the systems call the substance."""

    Tc_K: float = Field(ge=3)
    """Critical temperature."""

    Pc_bar: float = Field(ge=0.1)
    """Critical pressure."""

    omega: float = Field(gt=-1)
    """Acentric factor."""

    source: str = "the study's config"
    """Where the constants come from, for the report."""

    @field_validator("Pc_bar")
    @classmethod
    def _is_in_bar(cls, value: float) -> float:
        if value > _HIGHEST_PC_BAR:
            raise ValueError(f"{value:g} is too high for bar. Is it in {'Pa' if value > 1e5 else 'kPa'}?")
        return value


class Settings(Keys):
    """One entry under `systems`."""

    kind: str
    """What is measured and modelled."""

    title: str | None = None
    """Heading in the report. The system's key by default."""

    def stages(self) -> tuple[str, ...]:
        """The stages that this entry needs, in order."""
        raise NotImplementedError

    def substances(self) -> tuple[str, ...]:
        """The names whose entries under the study's `components` apply to this system."""
        return ()

    def files(self, stage: str) -> tuple[str, ...]:
        """The user's files that a stage reads."""
        data = getattr(self, "data", None)
        return (data.file,) if data and stage == "ingest" else ()

    def lenders(self) -> tuple[str, ...]:
        """The binary systems whose correlations this one takes, in its first stage after `ingest`."""
        return ()

    def needs_all_lenders(self) -> bool:
        """If not, a lender that failed is left out, and this system goes on."""
        return True

    def has_section(self) -> bool:
        """Whether the system appears in the report and the summary under its own name."""
        return True

    def expand(self, name: str) -> "Mapping[str, Settings]":
        """The systems that this entry stands for. Called once, when it is loaded."""
        return {name: self}
