"""What the text around a table says is applied to its columns, or the table is refused."""

from dataclasses import replace

from tieline.readers.asking import SAY_THE_SIDE, basis_of, raise_doubts, refuse, unread, without_given_unit
from tieline.readers.columns import Column, Roles
from tieline.readers.header import Meaning
from tieline.readers.measurements import PER_VOLUME
from tieline.readers.notes import Notes
from tieline.readers.options import DataSource
from tieline.readers.phases import BOTH
from tieline.readers.statements import Statement

_PHASES = {"x": "liquid", "y": "vapour"}


def roles_as_said(roles: Roles, said: Statement, source: DataSource, notes: Notes) -> Roles:
    """The user's `units` outrank the text."""
    state = {name: _state(column, said, source, notes) for name, column in roles.state.items()}
    own = [column for column in roles.fractions if column.heading.phase != "cosolvent"]
    raise_doubts(said, own, roles, source, notes)
    unsettled = without_given_unit(own, source)
    lettered = [each for each in own if each.heading.symbol and each.heading.symbol in said.unit_letters]
    takers = set(unsettled) & set(lettered or own) if _unit_is_news(said, own, roles) else set()
    fractions = [
        _fraction(each, said, each in takers, notes) if each in own else each for each in roles.fractions
    ]
    return replace(roles, state=state, fractions=_on_side(_by_letter(fractions, said, notes), said, notes))


def _unit_is_news(said: Statement, own: list[Column], roles: Roles) -> bool:
    """It is not where a column accounts for it: w for a word on mass, or an unread S for "S in g/L"."""
    if not said.unit or said.unit.name == "mole fraction":
        return False
    bases = [basis for column in own if (basis := basis_of(column))]
    if any(each.heading.quantity == "fraction" for each in unread(roles)):
        bases += PER_VOLUME
    return said.unit.basis not in bases


def _fraction(column: Column, said: Statement, takes_unit: bool, notes: Notes) -> Column:
    heading = replace(column.heading, scale=said.scale or column.heading.scale)
    if takes_unit:
        heading = _with_unit(replace(column, heading=heading), said, notes)
    elif said.unit and not heading.unit and not heading.symbol:
        heading = replace(heading, unit=said.unit)
    return replace(column, heading=heading)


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
        refuse(said.origin, f"speaks of {unit.name}, but {column.place} has another unit or a factor", notes)
    notes.remark(f"{column.place} is read in {unit.name}, as the text says.")
    return replace(heading, unit=unit)


def _state(column: Column, said: Statement, source: DataSource, notes: Notes) -> Column:
    heading, quantity = column.heading, column.heading.quantity
    stated = said.T_unit if quantity == "T" else said.P_unit
    if stated and heading.unit and stated != heading.unit and quantity not in source.units:
        refuse(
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
        problem = f"speaks of both phases, and nothing says which rows are which. {SAY_THE_SIDE}"
        refuse(said.origin, problem, notes)
    if phases != {said.side}:
        notes.remark(f"{fractions[0].place} is read as the {_PHASES[said.side]} where the text says so.")
    return [replace(column, heading=replace(column.heading, phase=said.side)) for column in fractions]
