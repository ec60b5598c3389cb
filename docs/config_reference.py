"""The config's reference page, generated from the schema: `make docs`."""

import inspect
import json
import re
import types
import typing
from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from tieline.schema import nested_schemas
from tieline.study.config import StudyFile
from tieline.systems.kinds import KINDS, schema_of

_INTRODUCTION = """\
# Config reference

<!-- Generated from the schemas in lib/tieline by `make docs`. Edit the schema, not this page. -->

A study is described in `config/config.yaml`. It is validated before any job runs, and an unknown key is an
error. Paths are relative to the folder of the Snakefile. Each entry under `systems` has a `kind`:
{kinds}.

`snakemake --cores 2 --configfile OTHER.yaml` runs another study in place of that one, and writes to
`results/OTHER/`. `--config KEY=VALUE` sets a top-level key.
"""
_WORDS = {str: "text", float: "number", int: "whole number", bool: "true or false", Any: "system"}
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def reference_page() -> str:
    headings: dict[type[BaseModel], str] = {StudyFile: "Top level"}
    headings |= {schema_of(kind): f"Kind {kind}" for kind in KINDS}
    for schema in list(headings):
        for block in _blocks_within(schema):
            headings.setdefault(block, re.sub(r"(?<=[a-z\d])(?=[A-Z])", " ", block.__name__).capitalize())
    kinds = ", ".join(f"[`{kind}`](#kind-{kind})" for kind in KINDS)
    sections = [_section(schema, headings) for schema in headings]
    return "\n".join([_INTRODUCTION.format(kinds=kinds), *sections])


def _blocks_within(schema: type[BaseModel]) -> Iterator[type[BaseModel]]:
    for field in schema.model_fields.values():
        for block in nested_schemas(field.annotation):
            yield block
            yield from _blocks_within(block)


def _section(schema: type[BaseModel], headings: dict[type[BaseModel], str]) -> str:
    lines = [f"## {headings[schema]}", "", inspect.cleandoc(schema.__doc__ or ""), ""]
    lines += ["| key | value | default | meaning |", "|---|---|---|---|"]
    for name, field in schema.model_fields.items():
        if name != "kind":
            value = _describe(field.annotation, headings) + _bounds(field.metadata)
            cells = [
                f"`{field.alias or name}`",
                value,
                _default(field),
                " ".join((field.description or "").split()),
            ]
            lines.append(f"| {' | '.join(cell.replace('|', '&#124;') for cell in cells)} |")
    return "\n".join([*lines, ""])


def _describe(annotation: Any, headings: dict[type[BaseModel], str]) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None:
        if annotation in _WORDS:
            return _WORDS[annotation]
        heading = headings[annotation].lower()
        return f"[{heading}](#{heading.replace(' ', '-')})"
    if origin is typing.Literal:
        return " or ".join(f"`{choice}`" for choice in arguments)
    if origin is typing.Annotated:
        return _describe(arguments[0], headings) + _bounds(arguments[1:])
    parts = [_describe(each, headings) for each in arguments if each not in (type(None), Ellipsis)]
    if origin in (typing.Union, types.UnionType):
        return " or ".join(parts)
    if origin is dict:
        return f"{{{parts[0]}: {parts[1]}}}"
    return f"list of {parts[0]}" if origin is list or Ellipsis in arguments else f"[{', '.join(parts)}]"


def _bounds(constraints: Any) -> str:
    flat = [each for outer in constraints for each in getattr(outer, "metadata", [outer])]
    found = ((sign, getattr(each, key, None)) for each in flat for key, sign in _BOUNDS.items())
    return " and".join(f" {sign} {limit:g}" for sign, limit in found if limit is not None)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    if default is None or isinstance(default, BaseModel) or default in ((), [], {}):
        return ""
    return f"`{default if isinstance(default, str) else json.dumps(to_jsonable_python(default))}`"


if __name__ == "__main__":
    print(reference_page(), end="")
