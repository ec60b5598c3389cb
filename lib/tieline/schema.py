"""Blocks of settings, as a config or a caller gives them, and their faults in the form `key: cause`."""

import difflib
from collections.abc import Iterator, Sequence
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from tieline.errors import InputError

# What pydantic puts into a location to say which member of a union it tried.
_TYPE_LABELS = {"str", "int", "float", "bool", "constrained-float", "constrained-int", "constrained-str"}


class Keys(BaseModel):
    """A block of settings. Unknown keys are refused; a field's docstring is its reference text."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    @classmethod
    def parse(cls, given: Any, prefix: str = "") -> Self:
        """The checked block. The `InputError` has a line for each fault, which starts with its key's path."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            # A list whose only item is at fault is also called too short.
            faults = [each for each in error.errors() if each["type"] != "too_short" or not each["input"]]
            lines = (_describe(fault, cls, prefix) for fault in faults or error.errors())
            raise InputError("\n".join(dict.fromkeys(lines))) from None


def nested_schemas(annotation: Any) -> Iterator[type[BaseModel]]:
    """The blocks that a field of this type can hold."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from nested_schemas(argument)


def _describe(fault: ErrorDetails, schema: type[BaseModel], prefix: str) -> str:
    keys = [str(part) for part in fault["loc"] if "[" not in str(part) and part not in _TYPE_LABELS]
    path = ".".join(filter(None, [prefix, *keys]))
    match fault["type"]:
        case "extra_forbidden":
            cause = f"unknown key. {_suggestion(keys[-1], _known_keys(schema, keys[:-1]))}"
        case "missing":
            cause = "is required"
        case "value_error":
            cause = fault["msg"].removeprefix("Value error, ")
        case "model_type" | "dict_type":
            cause = f"must be a block of keys, not {fault['input']!r:.60}"
        case _:
            wanted = fault["msg"].replace("Input should", "must").replace("valid tuple", "list")
            cause = f"{wanted} (found {fault['input']!r:.60})"
    return f"{path}: {cause}" if path else cause


def _known_keys(schema: type[BaseModel], path: Sequence[str]) -> list[str]:
    schemas = [schema]
    for key in path:  # list positions and the keys of a mapping are not fields: they change nothing
        fields = [each.model_fields[key] for each in schemas if key in each.model_fields]
        schemas = [nested for field in fields for nested in nested_schemas(field.annotation)] or schemas
    return list(dict.fromkeys(f.alias or name for each in schemas for name, f in each.model_fields.items()))


def _suggestion(key: str, known: Sequence[str]) -> str:
    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(key.lower(), by_lower_case, n=1)
    return f"Did you mean {by_lower_case[close[0]]}?" if close else f"Known here: {', '.join(known)}"
