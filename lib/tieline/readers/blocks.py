"""A table's rows in blocks, each with all that its titles, headings, footnotes and text cells say of it.

The rule: text that tells rows apart must be understood. In a title, only what bears on the numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tieline.readers.asides import is_aside
from tieline.readers.columns import Column, Roles
from tieline.readers.compounds import spelling
from tieline.readers.grid import Row
from tieline.readers.layout import Layout, is_comment, text_of
from tieline.readers.measurements import Compound
from tieline.readers.mentions import Mentions
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.numbers import is_number, mark_of
from tieline.readers.phases import BOTH
from tieline.readers.statements import LONGEST_TEXT, Stated, Statement, read_statement, split_mark
from tieline.readers.text_columns import carried_down, texts_of

_REMARKS = re.compile(
    r"(?:notes?|comments?|remarks?|runs?|samples?|id|no|nr|number|#|index|date|time|operator|analyst|method|technique"
    r"|apparatus|lab(?:oratory)?|authors?|year|exp(?:eriment)?|replicate|point|series|status|flag|file|cas|formula)\b",
    re.I,
)
_MOST_TEXTS = 300  # distinct ones in a column or between rows. Each may cost a search of the database


@dataclass
class Block:
    """`rows` count the layout's. `T` and `P` are what text states for each, `compounds` what columns name."""

    layout: Layout
    roles: Roles
    rows: list[int]
    said: Statement
    T: list[Stated | None]
    P: list[Stated | None]
    compounds: tuple[Compound, ...] = ()


def blocks_of(layout: Layout, roles: Roles, known: tuple[str, ...], notes: Notes) -> Iterator[Block]:
    """`known` are the names and labels that the user has given, which need no database to be understood."""
    said = _from_lines(layout, roles, known, notes)
    columns = [
        *roles.others,
        *(column for role in ("phase", "solvent") for column in roles.text.get(role, [])),
    ]
    for column in columns:
        if by_text := _from_column(layout, column, known, notes):
            texts, merged = carried_down(texts_of(layout, column)), dict[tuple[int, str], Statement]()
            for index, (earlier, text) in enumerate(zip(list(said), texts, strict=True)):
                key = id(earlier), text
                said[index] = merged.get(key) or merged.setdefault(key, earlier.then(by_text[text]))
    named = [
        carried_down(texts_of(layout, column))
        for role in ("solute", "smiles")
        for column in roles.text.get(role, [])
    ]
    alike = {key: replace(each, T=None, P=None) for key, each in {id(each): each for each in said}.items()}
    numbers = {each: number for number, each in enumerate(dict.fromkeys(alike.values()))}
    group_of = {key: numbers[each] for key, each in alike.items()}
    by_number: dict[tuple[int | str, ...], list[int]] = defaultdict(list)
    for index, (each, *names) in enumerate(zip(said, *named, strict=True)):
        by_number[group_of[id(each)], *names].append(index)
    for (_, *names), rows in by_number.items():
        statement = alike[id(said[rows[0]])]
        T, P = ([getattr(said[row], quantity) for row in rows] for quantity in ("T", "P"))
        yield Block(layout, roles, rows, statement, T, P, _compounds(roles, list(map(str, names))))


def _compounds(roles: Roles, cells: list[str]) -> tuple[Compound, ...]:
    """From a row's cells of names and of SMILES, in the order of their headers' numbers."""
    columns = [(role, column) for role in ("solute", "smiles") for column in roles.text.get(role, [])]
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for (role, column), cell in zip(columns, cells, strict=True):
        found[column.heading.label].setdefault(role, cell)
    entries = [found[number] for number in sorted(found)]
    return tuple(
        Compound(each.get("solute") or each["smiles"], smiles=each.get("smiles", ""))
        for each in entries
        if any(each.values())
    )


def _from_lines(layout: Layout, roles: Roles, known: tuple[str, ...], notes: Notes) -> list[Statement]:
    """For each row. A title or footnote holds for all, and a heading until another says otherwise."""
    count, general, headings, marked = len(layout.numbers), Statement(), list[tuple[int, Statement]](), {}
    marks = _marks(layout, roles)
    for above, row in layout.text:
        mark, text = split_mark(text_of(row))
        is_title, is_last = row.number <= layout.header_row, above == count
        if mark in marks:
            marked[mark] = _read(text, row, False, known)
        elif is_title and not (layout.follows and row.number < layout.header_row):
            general = _added(general, _read(text_of(row), row, False, known))
        elif is_last or mark or (is_aside(text[:LONGEST_TEXT]) and not _states(text)):
            footnote = _read(text, row, False, known)
            footnote = replace(footnote, mentions=None) if general.mentions else footnote
            general = _added(replace(footnote, T=None, P=None) if is_comment(row) else footnote, general)
            if is_last and sum(cell != "" for cell in row.cells) == len(layout.headers) and "=" not in text:
                notes.remark(f"{notes.rows([row.number])}: text that is not read, such as {quote(text)}.")
        elif len(headings) < 100 * _MOST_TEXTS:
            headings.append((above, _heading(row, layout, known, notes)))
            if len(headings) % 20 == 0:  # each that is not understood has cost a search
                notes.raise_faults()
        else:
            notes.refuse("there are too many lines of text between the rows.")
    said, current, start = list[Statement](), general, 0
    for above, heading in headings:
        said += [current] * (above - start)
        if heading.T and above > start:  # a factor or unit beside a temperature is for that isotherm
            current = replace(current, scale=general.scale)
        for quantity in ("T", "P"):
            value, earlier = getattr(heading, quantity), getattr(current, quantity)
            if value and earlier and value.unit is None:
                heading = replace(heading, **{quantity: replace(value, unit=earlier.unit)})
        current, start = current.then(heading), above
    said += [current] * (count - start)
    for mark, rows in marks.items():
        if mark == "d" and mark not in marked:
            notes.refuse(
                f"the mark d in {notes.rows([layout.numbers[row] for row in rows])} has no footnote, and "
                f"may mean a dew point. Add one, such as `d dew point`."
            )
        notes.remark(
            f"{notes.rows([layout.numbers[row] for row in rows])}: read without the footnote mark {mark}."
        )
        for index in rows if mark in marked else ():
            said[index] = said[index].then(marked[mark])
    if any(each.side == "y" for each in marked.values()):  # so the others are bubble points
        said = [replace(each, side="x") if each.side in ("", BOTH) else each for each in said]
    return said


def _added(first: Statement, second: Statement) -> Statement:
    """Two titles or footnotes that speak of different phases leave the phase open."""
    is_open = first.side and second.side and first.side != second.side
    return first.then(replace(second, side=BOTH) if is_open else second)


def _states(text: str) -> bool:
    found = read_statement(text)
    return bool(found.T or found.P)


def _read(text: str, row: Row, is_strict: bool, known: tuple[str, ...]) -> Statement:
    """A name that the user has given is taken out first, whole, since the database may not know it."""
    for name in known:
        place = re.search(rf"(?<![\w,-]){re.escape(name)}(?![\w-]| ?\(\d\))", text, re.I)
        rest = read_statement(text.replace(place[0], " ; "), is_strict) if place else None
        if (
            rest
            and (not rest.mentions or rest.mentions.names == (rest.solvent,))
            and not (rest.mentions and rest.mentions.unknown)
        ):
            found = replace(rest, mentions=Mentions((name,)))
            break
    else:
        found = read_statement(text, is_strict)
    T, P = (each and replace(each, row=row.number) for each in (found.T, found.P))
    is_telling = replace(found, T=None, P=None, reference="") != Statement()
    found = replace(found, T=T, P=P)
    return found.said_at((row.number, text)) if is_telling else found


def _heading(row: Row, layout: Layout, known: tuple[str, ...], notes: Notes) -> Statement:
    text = text_of(row)
    if is_comment(row):
        found = _read(text, row, False, known)
        return Statement() if sum(map(is_number, row.cells)) >= 2 else found
    found = _read(text, row, True, known)
    if found.mentions and found.mentions.unknown:
        caption = _read(text, row, False, known)
        if (
            re.match(r"table\b", text, re.I)
            and (caption.T or caption.P or caption.mentions)
            and len(text.split()) > 6
        ):
            return caption
        others = [text_of(other) for _, other in layout.text[:_MOST_TEXTS] if other is not row]
        if not any(spelling(name) in spelling(other) for name in known for other in others):
            notes.fault(
                f"{quote(text)} stands between the rows, and {listing(map(quote, found.mentions.unknown))} "
                f"is not "
                f"understood. If it names a system, choose that with "
                f"{setting('label', ' '.join(found.mentions.unknown))}. "
                f"If it changes nothing, give {setting('skip_rows', row.number)}.",
                row.number,
            )
        return replace(found, mentions=Mentions((*found.mentions.names, " ".join(found.mentions.unknown))))
    return found


def _marks(layout: Layout, roles: Roles) -> dict[str, list[int]]:
    """The rows that bear each footnote mark."""
    rows = defaultdict(list)
    for column in (*roles.state.values(), *roles.fractions):
        for index, cell in enumerate(layout.columns[column.index]):
            if (
                isinstance(cell, str)
                and (not cell[-1:].isdigit() or "^" in cell or not cell.isascii())
                and (mark := mark_of(cell))
            ):
                rows[mark].append(index)
    return rows


def _from_column(
    layout: Layout, column: Column, known: tuple[str, ...], notes: Notes
) -> dict[str, Statement]:
    """What each text of a column says; nothing if it holds numbers."""
    cells = layout.columns[column.index]
    if sum(map(is_number, cells[:20])) > sum(cell != "" for cell in cells[:20]) / 2:
        return {}
    texts = texts_of(layout, column)
    distinct, row = [text for text in dict.fromkeys(texts) if text], Row(0, [])
    if column.heading.quantity == "solvent":
        return {text: Statement(solvent=text) for text in ("", *distinct)}
    is_remark = _REMARKS.match(column.header) or (
        len(distinct) == np.count_nonzero(texts) > 2 and not column.heading.quantity
    )
    if len(distinct) > _MOST_TEXTS and is_remark:
        return {}
    said = {text: _read(text, row, True, known) for text in distinct[:_MOST_TEXTS]}
    unknown = [
        text for text in distinct if text not in said or ((found := said[text].mentions) and found.unknown)
    ]
    if is_remark or len(set(map(spelling, distinct))) < 2:
        said |= {text: _read(text, row, False, known) for text in unknown}
        said |= {
            text: Statement()
            for text in distinct
            if is_remark and len(text) < 2 and set(map(str.lower, distinct)) != {"b", "d"}
        }
    elif any(each.mentions and each.mentions.names for each in said.values()):
        said |= {text: Statement(mentions=Mentions((text,))) for text in unknown}
    elif unknown:
        notes.refuse(
            f"{column.place} tells the rows apart, and {listing(map(quote, unknown))} "
            f"{'is' if len(unknown) == 1 else 'are'} not understood. If it names the systems, give "
            f"{setting('columns', column.header or column.index + 1, 'label')}. If it changes nothing, give "
            f"{setting('ignore', column.header or column.index + 1)}."
        )
    if any(each.side == "y" for each in said.values()):
        said = {text: replace(each, side=each.side or "x") for text, each in said.items()}
    said = {text: each.said_at((0, column.header)) if each.origin else each for text, each in said.items()}
    return {"": Statement()} | said if any(each != Statement() for each in said.values()) else {}
