"""Reading YAML without its traps."""

import re
import warnings
from pathlib import Path
from typing import Any

import yaml

from tieline.errors import InputError

_TAG = "tag:yaml.org,2002:"
_BRACKETED_SMILES = re.compile(r"[^#]*\b(smiles): +(\[[^\s,}]*)")
_QUOTE_SMILES = 'A SMILES string that starts with [ needs quotes: write {}: "{}"'
# Some commas with a space after them and some without, as in [150,5, 200,5]; or one before a lone digit.
_DECIMAL_COMMAS = re.compile(r"\[(?=[^\]]*\d,\d)(?=[^\]]*[,;] )[\d,; ]+\]|\[\d\d+,\d\]")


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
        text = Path(path).read_bytes()
        content = yaml.load(text, _Loader)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}{_likely_fix(text, error)}") from None
    except yaml.YAMLError:
        raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: must be a block of keys, with the study's systems under `systems`")
    for number, written in enumerate(text.decode(errors="replace").splitlines(), start=1):
        if found := _BRACKETED_SMILES.match(written):
            raise InputError(f"{path}, line {number}: {_QUOTE_SMILES.format(*found.groups())}")
        if found := _DECIMAL_COMMAS.search(written.partition("#")[0]):
            warnings.warn(
                f"{path}, line {number}: {found[0]} is read as {found[0].count(',') + 1} numbers, since a "
                f"comma "
                "separates them. For decimals write points, as in 150.5.",
                stacklevel=2,
            )
    return content


def _likely_fix(text: bytes, error: yaml.MarkedYAMLError) -> str:
    lines = text.decode(errors="replace").splitlines()
    marks = [mark.line for mark in (error.problem_mark, error.context_mark) if mark]
    for line in (lines[number] for number in marks if number < len(lines)):
        if re.match(r" *\t", line):
            return ". The line is indented with a tab: use spaces."
        if found := _BRACKETED_SMILES.match(line):
            return f". {_QUOTE_SMILES.format(*found.groups())}"
        if found := re.search(r"(\w+): +([^\s\"'{\[][^{}]*:(?: [^{}]*)?)$", line):
            return f'. A text with a colon needs quotes: write {found[1]}: "{found[2].strip()}"'
    return ""
