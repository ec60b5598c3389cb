"""A doubt that the text raises is put to the user, unless the table's columns or the options settle it."""

import re
from typing import NoReturn

from tieline.readers import doubts
from tieline.readers.columns import Column, Roles
from tieline.readers.doubts import Doubt
from tieline.readers.grid import plain
from tieline.readers.header import is_derived
from tieline.readers.notes import Notes, quote, setting
from tieline.readers.options import DataSource
from tieline.readers.statements import Statement

SAY_THE_SIDE = "Add a column with `bubble` or `dew`"
_POWER = re.compile(r"10 ?\^? ?\(?-?([2-9])\b|10([2-9])(?=[xy])|\b1(0+)\b|1e-?(\d)")


def raise_doubts(said: Statement, own: list[Column], roles: Roles, source: DataSource, notes: Notes) -> None:
    """`own` are the columns of compositions, but for a cosolvent's."""
    for doubt in said.doubts:
        if doubt.topic == doubts.CALCULATED:
            notes.warn(f"{quote(doubt.origin[1])} speaks of calculated values. They are read as measured.")
        elif own and (problem := _problem(doubt, said, own, roles, source)):
            refuse(doubt.origin, problem, notes)


def refuse(origin: tuple[int, str] | None, problem: str, notes: Notes) -> NoReturn:
    row, text = origin or (0, "")
    way_out = setting("skip_rows", row) if row > 0 else setting("ignore", text)
    notes.refuse(f"{quote(text)} {problem}. If it is not about these numbers, give {way_out}.", max(row, 0))


def without_given_unit(own: list[Column], source: DataSource) -> list[Column]:
    """A unit of x or y serves a lone composition under either letter, but not both phases of a component."""
    given = {"x", "y"} & source.units.keys()
    labels = {column.heading.label for column in own if column.heading.phase in given}
    others = [
        each for each in own if each.heading.phase in {"x", "y"} - given and each.heading.label in labels
    ]
    return others if given else own


def basis_of(column: Column) -> str | None:
    heading = column.heading
    return heading.unit.basis if heading.unit else "mass" if heading.symbol == "w" else None


def unread(roles: Roles) -> list[Column]:
    """The other columns that a unit in the text could be about. Remarks on densities are asides."""
    return [column for column in roles.others if not is_derived(column.header)]


def _problem(doubt: Doubt, said: Statement, own: list[Column], roles: Roles, source: DataSource) -> str:
    """Why the table cannot be read beside this doubt; "" if its columns or the options settle it."""
    phases, topic = {column.heading.phase for column in own}, doubt.topic
    match topic:
        case doubts.COSOLVENT:  # the table asks, once it knows its columns
            return ""
        case doubts.SOLID:
            return f"speaks of {topic}, which no model here describes" * ("x" in phases)
        case doubts.NO_EQUILIBRIUM:
            return "speaks of states at which no two phases are in equilibrium" * (len(phases) == 1)
        case doubts.FUNCTION:
            is_plain = not any(column.heading.ln_base for column in own)
            return f"speaks of {topic}. Write the fractions themselves, or head the column `ln y`" * is_plain
        case doubts.CLOUD:
            is_open = phases in ({"x"}, {""}) and not (said.side or said.kind)
            return f"speaks of {topic}, which may be of either phase. {SAY_THE_SIDE}" * is_open
        case doubts.OTHER_STATE:
            # Then the text is about a column that is not read.
            is_apart = any(column.heading.quantity in ("T", "P") for column in roles.others)
            return f"speaks of {topic}. The table must give those two" * (not is_apart)
        case doubts.THIRD:
            is_told = bool(said.cosolvent or Doubt(doubts.COSOLVENT) in said.doubts or roles.fractions[1:])
            return f"speaks of {topic}, but no column gives its fraction. Add one" * (not is_told)
        case doubts.VAPOUR | doubts.LIQUID:
            side, column = "y" if topic == doubts.VAPOUR else "x", own[0]
            is_told = column.is_named_in_config or column.heading.symbol in dict(said.phases)
            if said.side or is_told or phases not in ({"x", "y"} - {side}, {""}):
                return ""
            remedy = setting("columns", column.header, f"{side}_{column.heading.label}".rstrip("_"))
            return f"speaks of {topic}. If {column.place} is its composition, give {remedy}"
        case doubts.PRESSURE_ZERO:
            pressure = roles.state.get("P")
            if "P" in source.units or said.is_gauge or not pressure or pressure.heading.is_gauge:
                return ""
            unit = pressure.heading.unit.name if pressure.heading.unit else "UNIT"
            return f"speaks of {topic}. For gauge pressures give {setting('units', f'{unit} gauge', 'P')}"
    unsettled = without_given_unit(own, source)
    if not unsettled or not _bears_on(topic, own, roles):
        return ""
    return f"speaks of {topic} that {unsettled[-1].place} lacks. {_unit_remedy(unsettled[-1], doubt, said)}"


def _bears_on(topic: str, own: list[Column], roles: Roles) -> bool:
    if topic == doubts.FACTOR:
        return not any(
            each.heading.scale or (each.heading.unit and each.heading.unit.factor != 1) for each in own
        )
    if topic in (doubts.UNITS, doubts.UNIT):
        is_told = any(each.heading.quantity == "fraction" or "/" in each.header for each in unread(roles))
        return not (is_told or any(map(basis_of, own)))
    is_stated_apart = topic.endswith("-free") and len(roles.fractions) > 1
    return not is_stated_apart


def _unit_remedy(column: Column, doubt: Doubt, said: Statement) -> str:
    example = "FACTOR UNIT"
    if doubt.topic == doubts.FACTOR and (power := _POWER.search(plain(doubt.origin[1]))):
        exponent = len(power[3]) if power[3] else power[power.lastindex or 1]
        example = f"1e-{exponent} {said.unit.name if said.unit else 'mole fraction'}"
    key = "y" if column.heading.phase == "y" else "x"
    return f"Give the column's factor and unit, as in {setting('units', example, key)}"
