"""The kinds of system. Kind `K` is the package `systems.K`, whose modules are imported as they are needed:

settings    `KSettings`, the keys of its config entry
system      `K`, a `System` that turns its stored results back into the library's objects
<stage>     `run(system)`, that stage's result, for each stage after `ingest`
summary     `rows(system)`, its rows of the summary
verdict     `models(system)`, best first, and `cautions(system)`; for the fitted kinds only
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from tieline.errors import InputError
from tieline.systems.settings import Settings

FITTED_KINDS = ("solid", "binary", "ternary")
KINDS = (*FITTED_KINDS, "pxy", "survey")
FLUID_KINDS = {2: "binary", 3: "ternary"}  # by the number of components


def module_name(kind: str, part: str) -> str:
    return "tieline.systems.ingest" if part == "ingest" else f"tieline.systems.{kind}.{part}"


def part_of(kind: str, part: str) -> Any:
    return import_module(module_name(kind, part))


def schema_of(kind: str) -> type[Settings]:
    return getattr(part_of(kind, "settings"), f"{kind.title()}Settings")


def parse_settings(entry: Any, place: str = "") -> Settings:
    """Validate a system's keys. The error has a line for each fault, which starts with their `place`."""
    if not isinstance(entry, Mapping):
        raise InputError(f"{place}: must be a block of keys, such as `kind: solid`")
    if entry.get("kind") not in KINDS:
        found = f"{entry['kind']!r} is unknown" if "kind" in entry else "is missing"
        raise InputError(f"{place}.kind: {found}. Choose from {', '.join(KINDS)}".removeprefix("."))
    return schema_of(entry["kind"]).parse(entry, place)


def plain_entry(settings: Settings) -> dict[str, Any]:
    """The inverse of `parse_settings`: what the user set, as plain data."""
    return {**settings.model_dump(mode="json", exclude_unset=True, by_alias=True), "kind": settings.kind}
