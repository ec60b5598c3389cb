"""Which column holds what. Where the table leaves a doubt, the user is asked."""

from dataclasses import dataclass, field, replace

from tieline.readers.grid import plain
from tieline.readers.header import Meaning, read_heading
from tieline.readers.layout import Layout
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.options import DataSource

_CHANGE_THE_UNIT = {
    "g",
    "gauge",
    "gage",
    "k",
    "m",
    "kilo",
    "mega",
    "milli",
    "micro",
    "ln",
    "log",
    "lg",
    "partial",
    "reduced",
}


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    heading: Meaning
    is_named_in_config: bool = False

    @property
    def place(self) -> str:
        return f"column {self.index + 1} ({quote(self.header)})"


@dataclass
class Roles:
    """`uncertainties` are keyed by the index of the column that they belong to."""

    state: dict[str, Column] = field(default_factory=dict)
    fractions: list[Column] = field(default_factory=list)
    text: dict[str, list[Column]] = field(default_factory=dict)
    uncertainties: dict[int, Column] = field(default_factory=dict)
    others: list[Column] = field(default_factory=list)


def assign_roles(layout: Layout, source: DataSource, notes: Notes) -> Roles:
    headers = layout.headers
    ignored = {_position(name, headers, "ignore", notes) for name in source.ignore}
    named = {_position(name, headers, "columns", notes): role for role, name in source.columns.items()}
    columns = [
        Column(
            index,
            header,
            _as_role(shown, named[index]) if index in named else read_heading(shown),
            index in named,
        )
        for index, (header, shown) in enumerate(zip(headers, layout.shown or headers, strict=True))
        if index not in ignored | layout.hidden
    ]
    columns = _numbered_from_one(_with_overall_composition(columns))
    values = [column for column in columns if not column.heading.is_uncertainty]
    roles = Roles()
    for quantity in ("T", "P"):
        if column := _state_column(quantity, [c for c in values if c.heading.quantity == quantity], notes):
            roles.state[quantity] = column
    roles.fractions = _fraction_columns(
        [column for column in values if column.heading.quantity == "fraction"]
    )
    for column in values:
        if column.heading.quantity not in ("", "T", "P", "fraction"):
            roles.text.setdefault(column.heading.quantity, []).append(column)
    measured = [*roles.state.values(), *roles.fractions]
    for column in sorted(columns, key=lambda column: not column.is_named_in_config):
        if column.heading.is_uncertainty and (owner := _owner(column, measured)):
            roles.uncertainties.setdefault(owner.index, column)
    used = {
        c.index
        for c in [*measured, *roles.uncertainties.values(), *(c for cs in roles.text.values() for c in cs)]
    }
    roles.others = [column for column in columns if column.index not in used]
    return roles


def _with_overall_composition(columns: list[Column]) -> list[Column]:
    """Bubble and dew points are often listed against z, the composition of the one phase that there is."""
    if any(column.heading.quantity == "fraction" for column in columns):
        return columns
    headings = [
        read_heading(f"x{each.header[1:]}") if each.header[:1] in ("z", "Z") else Meaning()
        for each in columns
    ]
    return [
        replace(column, heading=replace(heading, phase=""))
        if heading.symbol and not heading.unexplained
        else column
        for column, heading in zip(columns, headings, strict=True)
    ]


def _numbered_from_one(columns: list[Column]) -> list[Column]:
    """Programs number their components from 0."""
    if not any(each.heading.quantity == "fraction" and each.heading.label == "0" for each in columns):
        return columns
    return [
        replace(each, heading=replace(each.heading, label=str(int(each.heading.label[:3]) + 1)))
        if each.heading.label.isdecimal()
        else each
        for each in columns
    ]


def _position(name: str | int, headers: list[str], key: str, notes: Notes) -> int:
    found = [index for index, header in enumerate(headers) if header == str(name)]
    found = found or [
        i for i, header in enumerate(headers) if plain(header).casefold() == plain(str(name)).casefold()
    ]
    if isinstance(name, int) and 1 <= name <= len(headers):
        return name - 1
    if len(found) > 1:
        notes.refuse(
            f"`{key}`: several columns are headed {quote(name)}. Give the position, such as {found[0] + 1}."
        )
    if not found:
        notes.refuse(f"`{key}`: there is no column {quote(name)}. There are {listing(map(quote, headers))}.")
    return found[0]


def _as_role(header: str, role: str) -> Meaning:
    """The config says what the column is; the header may still give its unit."""
    name = role.removeprefix("u_")
    if name in ("cosolvent", "reference"):
        return Meaning(name)
    if name == "label":
        return Meaning("solute")
    heading = read_heading(header, name if name in ("T", "P") else "fraction")
    # Words beside a known unit, as in "P_cell (bar)", only kept the column from being recognised.
    words = heading.unexplained.lower().replace("_", " ").split()
    if heading.unit and all(word.isalpha() and word not in _CHANGE_THE_UNIT for word in words):
        heading = replace(heading, unexplained="")
    phase, _, label = name.partition("_")
    if label == "cosolvent":
        phase, label = "cosolvent", "" if heading.label.isdigit() else heading.label
    if heading.quantity == "fraction":
        heading = replace(heading, phase=phase, label=label)
    return replace(heading, is_uncertainty=name != role)


def _state_column(quantity: str, candidates: list[Column], notes: Notes) -> Column | None:
    """While "P_sub (Pa)" is some other pressure, "P (at)" is the pressure in a unit to be asked about."""
    best = (
        [column for column in candidates if column.is_named_in_config]
        or [column for column in candidates if not column.heading.unexplained]
        or [column for column in candidates if column.heading.unit is None]
    )
    if len(best) > 1:
        headers = [column.header for column in best]
        choice = headers[0] if headers.count(headers[0]) == 1 else best[0].index + 1
        notes.fault(
            f"{listing(column.place for column in best)} could each be {quantity}. Choose one with "
            f"{setting('columns', choice, quantity)}."
        )
    return next(iter(best), None)


def _fraction_columns(candidates: list[Column]) -> list[Column]:
    """A column headed x, y or w is never passed over, unless the config names another in its place."""
    named = {
        (column.heading.phase, column.heading.label) for column in candidates if column.is_named_in_config
    }
    chosen = []
    if any(not column.heading.ln_base and column.heading.phase != "cosolvent" for column in candidates):
        candidates = [
            column for column in candidates if column.is_named_in_config or not column.heading.ln_base
        ]
    for column in candidates:
        heading = column.heading
        is_replaced = (heading.phase, heading.label) in named or (heading.phase, "") in named
        is_clear = (
            heading.symbol or heading.phase == "cosolvent" or (heading.unit and not heading.unexplained)
        )
        if column.is_named_in_config or (is_clear and not is_replaced):
            chosen.append(column)
    if any(column.heading.phase != "cosolvent" for column in chosen):
        return chosen
    # With nothing better, a bare "S" or "Solubility" is taken, so that its unit is asked for.
    return chosen + [column for column in candidates if column not in chosen and column.heading.phase == "y"]


def _owner(column: Column, measured: list[Column]) -> Column | None:
    """The column whose uncertainty this is: the one that it names, or the one to its left."""
    heading = column.heading
    if heading.unexplained:
        return None
    if not heading.quantity:
        return next((other for other in measured if other.index == column.index - 1), None)
    alike = [
        c for c in measured if (c.heading.quantity, c.heading.phase) == (heading.quantity, heading.phase)
    ]
    same = [other for other in alike if other.heading.label.casefold() == heading.label.casefold()]
    found = same or (alike if not heading.label else [])
    return found[0] if len(found) == 1 else None
