"""Sums a method's increments over a molecule's groups, through stand-ins where the method lacks a group."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tieline.substances.estimation.groups import Fragments, read_table


class Unavailable(Exception):
    """A method has no answer for this molecule. The message says why."""


class Estimate(NamedTuple):
    """A number, and the reasons to doubt it."""

    value: float
    flags: tuple[str, ...] = ()


class Rows(NamedTuple):
    """How many times each row of a table counts, and the stand-ins that were needed."""

    counts: dict[str, float]
    flags: tuple[str, ...]


@dataclass(frozen=True)
class Increments:
    """One column of a method's table."""

    method: str
    table: str
    column: str

    @property
    def values(self) -> dict[str, float]:
        rows = read_table(self.table)["increments"]
        return {name: row[self.column] for name, row in rows.items() if self.column in row}

    def total(self, fragments: Fragments, corrections: Mapping[str, float] | None = None) -> Estimate:
        """The sum of the increments. `corrections` counts the rows that describe structure, not atoms."""
        rows, values = self.rows(fragments, corrections), self.values
        return Estimate(sum(count * values[row] for row, count in rows.counts.items()), rows.flags)

    def rows(self, fragments: Fragments, corrections: Mapping[str, float] | None = None) -> Rows:
        if fragments.uncovered:
            raise self._lacks(", ".join(map(fragments.molecule.name_atom, fragments.uncovered)))
        if not fragments.molecule.elements["C"]:
            raise Unavailable(f"{self.method} holds only for compounds of carbon")
        counts: dict[str, float] = defaultdict(float, corrections or {})
        flags, values = [], self.values
        for group, count in fragments.counts.items():
            try:
                rows, is_stand_in = self._resolve(group, values)
            except KeyError:
                atoms = ", ".join(map(fragments.molecule.name_atom, fragments.atoms.get(group, ())))
                raise self._lacks(f"{atoms} in {group}" if atoms else group) from None
            for row, times in rows.items():
                counts[row] += count * times
            if is_stand_in:
                flags.append(f"{self.method}: {_describe(rows)} stands in for {group}")
        return Rows(dict(counts), tuple(flags))

    def _resolve(self, group: str, values: Mapping[str, float]) -> tuple[dict[str, float], bool]:
        """The rows that make up a group, and whether any of them is a stand-in."""
        if group in values:
            return {group: 1.0}, False
        parts, is_stand_in = self._substitute(group)
        rows: dict[str, float] = defaultdict(float)
        for part, share in parts.items():
            part_rows, part_is_stand_in = self._resolve(part, values)
            is_stand_in |= part_is_stand_in
            for row, times in part_rows.items():
                rows[row] += float(Fraction(share)) * times
        return rows, is_stand_in

    def _substitute(self, group: str) -> tuple[dict[str, int | str], bool]:
        for table in (read_table(self.table), read_table("groups")):
            for section in ("equivalents", "stand_ins"):
                if group in table.get(section, {}):
                    return table[section][group], section == "stand_ins"
        raise KeyError(group)

    def _lacks(self, what: str) -> Unavailable:
        return Unavailable(f"{self.method} has no group for {what}")


def _describe(rows: Mapping[str, float]) -> str:
    return " + ".join(row if times == 1 else f"{times:g} × {row}" for row, times in rows.items())
