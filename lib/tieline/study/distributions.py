"""The versions of installed packages. `importlib.metadata` is ten times slower at this."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

_DISTRIBUTION_OF_MODULE = {"yaml": "pyyaml", "PIL": "pillow", "mpl_toolkits": "matplotlib"}
_REQUIREMENT = re.compile(rb"\nRequires-Dist: ([\w.-]+)(?!.*extra ==)")


class Distributions:
    def __init__(self) -> None:
        self._folders: dict[str, Path] = {}
        self._requirements: dict[str, list[str]] = {}
        for entry in sys.path:
            with suppress(OSError):
                for name in sorted(os.listdir(entry or ".")):
                    if name.endswith(".dist-info"):
                        self._folders.setdefault(_normalised(name.partition("-")[0]), Path(entry, name))

    def behind(self, modules: Iterable[str]) -> list[str]:
        """`name-version` of the packages that hold these top-level modules, and of all that they require."""
        pending = [_normalised(_DISTRIBUTION_OF_MODULE.get(module, module)) for module in modules]
        found = set()
        while pending:
            name = pending.pop()
            if name in self._folders and name not in found:
                found.add(name)
                pending += self._required_by(name)
        return sorted(self._folders[name].stem for name in found)

    def _required_by(self, name: str) -> list[str]:
        if name not in self._requirements:
            metadata = self._folders[name] / "METADATA"
            found = _REQUIREMENT.findall(metadata.read_bytes()) if metadata.is_file() else []
            self._requirements[name] = [_normalised(each.decode()) for each in found]
        return self._requirements[name]


def _normalised(name: str) -> str:
    return name.lower().replace("-", "_").replace(".", "_")
