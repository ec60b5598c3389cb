"""What a source file imports. Found by pattern: parsing the library would double a run with nothing to do."""

import re

_IMPORT = re.compile(
    r"\n[ \t]*(?:import ([\w.]+)(?: as \w+)?(?= *[#\n])|from ([\w.]+) import (\([^)]*\)|[^#\n]+))"
)
_TYPE_CHECKING_BLOCK = re.compile(r"\nif TYPE_CHECKING:(?:\n[ \t].*|\n(?=\n))*")
_IMPORTED_NAME = re.compile(r"(?:^|[(,])\s*(\w+)")


def imported_names(source: str) -> set[str]:
    """The dotted names that are imported at run time, inside functions too.

    `from a import b` gives `a.b`, whether `b` is a module or not.
    """
    names = set()
    for plain, package, members in _IMPORT.findall(_TYPE_CHECKING_BLOCK.sub("", f"\n{source}\n")):
        members = re.sub("#.*", "", members)
        names |= {plain} if plain else {f"{package}.{name}" for name in _IMPORTED_NAME.findall(members)}
    return names
