"""An entry of kind `binary`: two fluids, whose interaction parameters are fitted to measurements."""

from typing import Any, Literal, TypeVar

from pydantic import Field, PositiveFloat, field_validator

from tieline.readers.options import DataSource
from tieline.systems.registry import default_models, model_names
from tieline.systems.settings import Settings

ModelName: Any = model_names("binary")
Points = Literal["bubble", "dew", "three-phase"]
Listed = TypeVar("Listed", bound=tuple[object, ...] | None)


class BinarySettings(Settings):
    """Two fluids with P-x, P-x-y, P-y, isobaric or three-phase data."""

    kind: Literal["binary"]
    components: tuple[str, str] | None = None
    """Names, formulas, CAS numbers or SMILES. Only a file that names its two substances does without."""
    data: DataSource
    """The measurements."""
    constants: Literal["data", "database"] = "data"
    """`database` passes over the constants in the data file. The study's `components` override both."""
    models: tuple[ModelName, ...] = Field(default=default_models("binary"), min_length=1)
    """The [models](binaries.md) to fit: `vdw` has k, `vdw2` has k and l, and `conformal` has k, l and m."""
    fit_to: tuple[Points, ...] = Field(default=("bubble", "dew", "three-phase"), min_length=1)
    """The points in the objective; `dew` means a vapour without its liquid. The rest are only compared."""
    diagrams_K: tuple[PositiveFloat, ...] | None = None
    """Temperatures of the P-x-y diagrams. By default up to three measured isotherms; `[]` for none."""

    @field_validator("components", "models", "fit_to", "diagrams_K")
    @classmethod
    def _has_no_repeat(cls, values: Listed) -> Listed:
        if values is not None and len(set(values)) != len(values):
            raise ValueError("lists a value twice")
        return values

    def stages(self) -> tuple[str, ...]:
        fitting = ("ingest", "estimate", "regress", "correlate")
        return fitting if self.diagrams_K == () else (*fitting, "predict")

    def substances(self) -> tuple[str, ...]:
        return self.components or ()
