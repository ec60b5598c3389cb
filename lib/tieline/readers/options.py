"""Where a system's measurements are, and what settles any doubt in reading them."""

import re
from typing import Any, Literal

from pydantic import Field, PositiveFloat, field_validator, model_validator

from tieline.schema import Keys

_ROLE = re.compile(r"T|P|cosolvent|reference|label|(u_)?(T|P|(x|xII|y)(_.+)?)")


class DataSource(Keys):
    """A file of measurements. A bare file name stands for `{file: name}`."""

    file: str = Field(min_length=1)
    """A table in one of the [formats that are read](data-formats.md)."""
    citation: str | None = None
    """The source of the measurements. By default the one that the file gives, if any."""
    sheet: str | None = None
    """The sheet of a workbook, in quotes if it looks like a number: `"1_909"`."""
    columns: dict[str, str | int] = {}
    """The header, or the position counted from 1, of a column that is not recognised: `{y: "S exp"}`.
    The keys are `T`, `P`, `y`, `x_<name>`, `xII_<name>` (second liquid), `y_<name>`, `cosolvent`,
    `x_cosolvent`, `reference` and `label` (the system); `u_` before a quantity names its uncertainty."""
    ignore: tuple[str | int, ...] = ()
    """Headers, or positions, of columns that are not to be read."""
    units: dict[Literal["T", "P", "x", "y", "x_cosolvent"], str] = {}
    """Units, in place of the header's: `{P: bar, y: 1e-4 mole fraction}`."""
    constant: dict[Literal["T", "P"], str] = {}
    """A temperature or pressure that holds for every row, with its unit: `{T: 308.15 K}`."""
    label: str | None = None
    """What the file calls the system to read. The substances' names then say what it is."""
    skip_rows: tuple[int, ...] = ()
    """Numbers of rows that are not to be read, such as a line of text that changes nothing."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the table leaves it in doubt."""
    encoding: str | None = None
    """The encoding of a text table that is neither Unicode nor Windows-1252, such as `cp1251`."""
    cosolvent: str | None = None
    """The cosolvent, for a table that gives its fraction but not its name."""
    isotherm_tolerance_K: PositiveFloat = 0.3
    """Points whose temperatures span no more than this form one isotherm."""
    T_K: tuple[PositiveFloat, ...] = ()
    """Use only the isotherms at these temperatures."""
    T_range_K: tuple[PositiveFloat, PositiveFloat] | None = None
    """Use only the points from the first temperature to the second."""
    reference: tuple[str, ...] = ()
    """Use only the points whose reference contains one of these texts, such as an author's name."""

    @model_validator(mode="before")
    @classmethod
    def _from_file_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @field_validator("T_K", "reference", "ignore", "skip_rows", mode="before")
    @classmethod
    def _one_or_many(cls, value: Any) -> Any:
        return (value,) if isinstance(value, str | int | float) else value

    @field_validator("sheet", mode="before")
    @classmethod
    def _quoted(cls, value: Any) -> Any:
        if isinstance(value, int | float):
            raise ValueError(f'put the name in quotes, as in "1_909": YAML read it as the number {value}')
        return value

    @field_validator("units", "constant", mode="before")
    @classmethod
    def _factors_as_text(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return {key: repr(unit) if isinstance(unit, int | float) else unit for key, unit in value.items()}

    @field_validator("columns")
    @classmethod
    def _known_roles(cls, value: dict[str, str | int]) -> dict[str, str | int]:
        for role in value:
            if not _ROLE.fullmatch(role):
                raise ValueError(
                    f"{role!r} is not a quantity: use T, P, y, x_<name>, xII_<name>, y_<name>, "
                    "cosolvent, x_cosolvent, reference or label"
                )
        return value
