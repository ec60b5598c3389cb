"""What the text around a table says is applied to its columns, or the table is refused."""

import re
from dataclasses import replace
from typing import NoReturn

from tieline.readers import doubts
from tieline.readers.columns import Column, Roles
from tieline.readers.doubts import Doubt
from tieline.readers.grid import plain
from tieline.readers.header import Meaning
from tieline.readers.measurements import PER_VOLUME
from tieline.readers.notes import Notes, quote, setting
from tieline.readers.options import DataSource
from tieline.readers.phases import BOTH
from tieline.readers.statements import Statement

_PHASES = {"x": "liquid", "y": "vapour"}
_SAY_THE_SIDE = "Add a column with `bubble` or `dew`"
_POWER = re.compile(r"10 ?\^? ?\(?-?([2-9])\b|10([2-9])(?=[xy])|\b1(0+)\b|1e-?(\d)")


def roles_as_said(roles: Roles, said: Statement, source: DataSource, notes: Notes) -> Roles:
    """The user's `units` outrank the text."""
    state = {name: _state(column, said, source, notes) for name, column in roles.state.items()}
    own = [column for column in roles.fractions if column.heading.phase != "cosolvent"]
    unsettled = _without_given_unit(own, source)
    for doubt in said.doubts:
        if doubt.topic == doubts.CALCULATED:
            notes.warn(f"{quote(doubt.origin[1])} speaks of calculated values. They are read as measured.")
        elif own and (problem := _problem(doubt, said, own, roles, source)):
            _refuse(doubt.origin, problem, notes)
    lettered = [each for each in own if each.heading.symbol and each.heading.symbol in said.unit_letters]
    takers = set(unsettled) & set(lettered or own) if _unit_is_news(said, own, roles) else set()
    fractions = [
        _fraction(each, said, each in takers, notes) if each in own else each for each in roles.fractions
    ]
    return replace(roles, state=state, fractions=_on_side(_by_letter(fractions, said, notes), said, notes))


def _without_given_unit(own: list[Column], source: DataSource) -> list[Column]:
    """A unit of x or y serves a lone composition under either letter, but not both phases of a component."""
    given = {"x", "y"} & source.units.keys()
    labels = {column.heading.label for column in own if column.heading.phase in given}
    others = [
        each for each in own if each.heading.phase in {"x", "y"} - given and each.heading.label in labels
    ]
    return others if given else own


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
            return f"speaks of {topic}, which may be of either phase. {_SAY_THE_SIDE}" * is_open
        case doubts.OTHER_STATE:
            is_apart = any(column.heading.quantity in ("T", "P") for column in roles.others)
            return f"speaks of {topic}. Write those two themselves" * (not is_apart)
        case doubts.THIRD:
            is_told = said.cosolvent or Doubt(doubts.COSOLVENT) in said.doubts or len(roles.fractions) > 1
            return f"speaks of {topic}, but no column gives its fraction. Add one" * (not is_told)
        case doubts.VAPOUR | doubts.LIQUID:
            side, column = "y" if topic == doubts.VAPOUR else "x", own[0]
            is_told = said.side or column.is_named_in_config or column.heading.symbol in dict(said.phases)
            if is_told or phases not in ({"x", "y"} - {side}, {""}):
                return ""
            remedy = setting("columns", column.header, f"{side}_{column.heading.label}".rstrip("_"))
            return f"speaks of {topic}. If {column.place} is its composition, give {remedy}"
        case doubts.PRESSURE_ZERO:
            column = roles.state.get("P")
            if "P" in source.units or said.is_gauge or not column or column.heading.is_gauge:
                return ""
            unit = column.heading.unit.name if column.heading.unit else "UNIT"
            return f"speaks of {topic}. For gauge pressures give {setting('units', f'{unit} gauge', 'P')}"
    unsettled = _without_given_unit(own, source)
    if not unsettled or not _bears_on(topic, own, roles):
        return ""
    return f"speaks of {topic} that {unsettled[-1].place} lacks. {_unit_remedy(unsettled[-1], doubt, said)}"


def _unit_is_news(said: Statement, own: list[Column], roles: Roles) -> bool:
    """It is not where a column accounts for it: w for a word on mass, or an unread S for "S in g/L"."""
    if not said.unit or said.unit.name == "mole fraction":
        return False
    bases = [basis for column in own if (basis := _basis(column))]
    if any(each.heading.quantity == "fraction" for each in roles.others):
        bases += PER_VOLUME
    return said.unit.basis not in bases


def _fraction(column: Column, said: Statement, takes_unit: bool, notes: Notes) -> Column:
    heading = replace(column.heading, scale=said.scale or column.heading.scale)
    if takes_unit:
        heading = _with_unit(replace(column, heading=heading), said, notes)
    elif said.unit and not heading.unit and not heading.symbol:
        heading = replace(heading, unit=said.unit)
    return replace(column, heading=heading)


def _unit_remedy(column: Column, doubt: Doubt, said: Statement) -> str:
    example = "FACTOR UNIT"
    if doubt.topic == doubts.FACTOR and (power := _POWER.search(plain(doubt.origin[1]))):
        exponent = len(power[3]) if power[3] else power[power.lastindex or 1]
        example = f"1e-{exponent} {said.unit.name if said.unit else 'mole fraction'}"
    key = "y" if column.heading.phase == "y" else "x"
    return f"Give the column's factor and unit, as in {setting('units', example, key)}"


def _refuse(origin: tuple[int, str] | None, problem: str, notes: Notes) -> NoReturn:
    row, text = origin or (0, "")
    way_out = setting("skip_rows", row) if row > 0 else setting("ignore", text)
    notes.refuse(f"{quote(text)} {problem}. If it is not about these numbers, give {way_out}.", max(row, 0))


def _basis(column: Column) -> str | None:
    heading = column.heading
    return heading.unit.basis if heading.unit else "mass" if heading.symbol == "w" else None


def _bears_on(topic: str, own: list[Column], roles: Roles) -> bool:
    if topic == doubts.FACTOR:
        return not any(
            each.heading.scale or (each.heading.unit and each.heading.unit.factor != 1) for each in own
        )
    if topic in (doubts.UNITS, doubts.UNIT):
        return not any(map(_basis, own)) and not any(
            each.heading.quantity == "fraction" or "/" in each.header for each in roles.others
        )
    is_stated_apart = topic.endswith("-free") and len(roles.fractions) > 1
    return not is_stated_apart


def _with_unit(column: Column, said: Statement, notes: Notes) -> Meaning:
    heading, unit = column.heading, said.unit
    assert unit is not None
    if heading.unit and not heading.unit.basis and unit.factor == 1:
        # % in the header, and its basis in the text.
        unit = heading.unit._replace(name=f"{unit.basis} {heading.unit.name}", basis=unit.basis)
    elif (
        heading.unit or (heading.scale and unit.factor != 1) or (heading.symbol and unit.basis in PER_VOLUME)
    ):
        if heading.unit and unit.basis in (None, heading.unit.basis):
            return heading
        _refuse(said.origin, f"speaks of {unit.name}, but {column.place} has another unit or a factor", notes)
    notes.remark(f"{column.place} is read in {unit.name}, as the text says.")
    return replace(heading, unit=unit)


def _state(column: Column, said: Statement, source: DataSource, notes: Notes) -> Column:
    heading, quantity = column.heading, column.heading.quantity
    stated = said.T_unit if quantity == "T" else said.P_unit
    if stated and heading.unit and stated != heading.unit and quantity not in source.units:
        _refuse(
            said.origin,
            f"gives {quantity} in {stated.name}, but {column.place} in {heading.unit.name}",
            notes,
        )
    heading = replace(
        heading, unit=heading.unit or stated, is_gauge=heading.is_gauge or (said.is_gauge and quantity == "P")
    )
    return replace(column, heading=heading)


def _by_letter(fractions: list[Column], said: Statement, notes: Notes) -> list[Column]:
    """With "x denotes the vapour" applied, unless the header's words or the config give the phase."""

    def placed(column: Column) -> Column:
        letter = column.heading.symbol
        phase = dict(said.phases).get(letter, letter)
        if phase == letter or column.heading.phase != letter or column.is_named_in_config:
            return column
        notes.remark(f"{column.place} is read as the {_PHASES[phase]}, as the text says.")
        return replace(column, heading=replace(column.heading, phase=phase))

    return [placed(column) for column in fractions]


def _on_side(fractions: list[Column], said: Statement, notes: Notes) -> list[Column]:
    """Where a table has one phase's columns only, "dew" or "bubble" says which phase that is."""
    phases = {column.heading.phase for column in fractions}
    if not said.side or len(phases) != 1 or phases - {"x", "y", ""}:
        return fractions
    if any(column.is_named_in_config for column in fractions) and said.side == BOTH:
        return fractions
    if said.side == BOTH:
        problem = f"speaks of both phases, and nothing says which rows are which. {_SAY_THE_SIDE}"
        _refuse(said.origin, problem, notes)
    if phases != {said.side}:
        notes.remark(f"{fractions[0].place} is read as the {_PHASES[said.side]} where the text says so.")
    return [replace(column, heading=replace(column.heading, phase=said.side)) for column in fractions]
