"""Reading YAML without its traps."""

import re
from pathlib import Path
from typing import Any

import yaml

from tieline.errors import InputError

_TAG = "tag:yaml.org,2002:"


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Refuses a repeated key, and leaves `NO` (nitric oxide) and `1_909` (a sheet's name) as text."""

    def resolve(self, kind: Any, value: str, implicit: Any) -> str:
        tag = super().resolve(kind, value, implicit)
        is_text = (
            (tag == f"{_TAG}bool" and value.lower() not in ("true", "false"))
            or (tag == f"{_TAG}int" and not re.fullmatch(r"[-+]?(0|[1-9]\d*)", value))
            or (tag == f"{_TAG}float" and re.search("[_:]", value))
            or tag == f"{_TAG}timestamp"
        )
        return f"{_TAG}str" if is_text else tag

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.tag != f"{_TAG}merge":
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"the key {key.value} appears twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def read_yaml(path: str | Path) -> dict[str, Any]:
    """The top-level block of a YAML file."""
    try:
        content = yaml.load(Path(path).read_bytes(), _Loader)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}") from None
    except yaml.YAMLError:
        raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: must be a block of keys, with the study's systems under `systems`")
    return content
