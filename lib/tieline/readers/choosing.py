"""The systems that a file's blocks belong to, and which of them the user means."""

import re
from dataclasses import dataclass, field

from tieline.readers.blocks import Block
from tieline.readers.compounds import identity_of, order_of, position_among, spelling
from tieline.readers.measurements import Compound, Subject
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.statements import read_statement


@dataclass
class Candidate:
    """The blocks of one system. `compounds` are what the file names, but for a solid's `solvent`."""

    label: str
    compounds: tuple[Compound, ...]
    solvent: str
    blocks: list[Block] = field(default_factory=list)


def named_in(block: Block) -> tuple[tuple[Compound, ...], bool]:
    """A block's substances, and whether the file numbers them. Columns outrank lines of text."""
    if len(block.compounds) == 1 and re.search(r" \+ |\(1\)", block.compounds[0].name):
        mentions = read_statement(block.compounds[0].name, True).mentions
        if mentions and not mentions.unknown:
            return tuple(map(Compound, mentions.names)), mentions.is_numbered
    if block.compounds or not block.said.mentions:
        return block.compounds, True
    return tuple(map(Compound, block.said.mentions.names)), block.said.mentions.is_numbered


def candidates(
    blocks: list[Block], is_solid: bool, subject: Subject, cosolvent: str | None
) -> list[Candidate]:
    found: dict[tuple[frozenset[str], str], Candidate] = {}
    for block in blocks:
        compounds, solvent = named_in(block)[0], block.said.solvent if is_solid else ""
        if is_solid:
            media = [solvent or subject.solvent or "CO2", *_cosolvents(block), *filter(None, [cosolvent])]
            others = tuple(
                each for each in compounds if not any(position_among(name, [each]) == 0 for name in media)
            )
            compounds = compounds if len(block.compounds) == 1 == len(compounds) else others
            solvent = "" if position_among(subject.solvent or "CO2", [Compound(solvent)]) == 0 else solvent
        label = " + ".join(each.name for each in compounds) + f" in {solvent}" * bool(solvent and compounds)
        key = frozenset(spelling(each.name) for each in compounds), spelling(solvent)
        found.setdefault(key, Candidate(label or solvent, compounds, solvent)).blocks.append(block)
    return list(found.values())


def _cosolvents(block: Block) -> list[str]:
    """The names that the table gives to its cosolvents."""
    names = [
        column.heading.label
        for column in block.roles.fractions
        if column.heading.phase != "y" and len(block.roles.fractions) > 1
    ]
    for column in block.roles.text.get("cosolvent", []):
        names += map(str, set(block.layout.columns[column.index]))
    return [name for name in (*names, *(block.said.cosolvent or ())[:1]) if name and not name.isdigit()]


def chosen(found: list[Candidate], label: str | None, subject: Subject, notes: Notes) -> list[Candidate]:
    """By the file's own `label`, else by the identity of the substances. With neither, all."""
    labels = listing(quote(each.label) for each in found if each.label)
    if label is not None:
        picked = [each for each in found if spelling(each.label) == spelling(label)]
        if not picked:
            notes.refuse(f"`label`: there is no system {quote(label)}. There are {labels or 'no labels'}.")
        return picked
    wanted = subject.components or tuple(
        filter(None, (subject.solute, subject.smiles and f"smiles={subject.smiles}"))
    )
    if not wanted:
        return found
    picked = [each for each in found if _is_spelt(each, wanted, subject)] if len(found) > 50 else []
    picked = picked or [each for each in found if each.compounds and _is_meant(each, wanted, subject)]
    unnamed = [each for each in found if not each.compounds]
    if len(found) == 1 and not picked and not _contradicts(found[0], wanted):
        picked = found
    if unnamed and len(found) > 1 and not any(each.solvent for each in unnamed):
        block = unnamed[0].blocks[0]
        notes.refuse(
            f"some rows are of {labels}, but nothing says what the others are of. Give them a heading, or "
            f"choose with {setting('label', (picked or [each for each in found if each.label])[0].label)}.",
            block.layout.numbers[block.rows[0]],
        )
    picked = picked or unnamed
    if not picked:
        origin = (
            found[0].blocks[0].said.origin if len(found) == 1 and not found[0].blocks[0].compounds else None
        )
        aside = (
            f" If that name is an aside, give {setting('skip_rows', origin[0])}."
            if origin and origin[0] > 0
            else ""
        )
        notes.refuse(
            f"it holds {labels}, not {' + '.join(subject.components) or wanted[0]}. Name a substance of "
            f"the table."
            f"{aside} If the table's name for yours is another, give that, as in {setting('label', 'NAME')}."
        )
    in_solvent = [each for each in picked if not each.solvent]
    if subject.solvent and not in_solvent:
        notes.refuse(
            f"the solvent is {picked[0].solvent}, not {subject.solvent}. Give "
            f"{setting('solvent', picked[0].solvent)}."
        )
    picked = in_solvent or picked
    if len(found) > len(picked):
        notes.remark(
            f"only the {sum(len(block.rows) for each in picked for block in each.blocks)} rows of "
            f"{quote(picked[0].label)} are read."
        )
    if len({each.solvent for each in picked}) > 1:
        return picked
    return [
        Candidate(
            picked[0].label,
            picked[0].compounds,
            picked[0].solvent,
            [block for each in picked for block in each.blocks],
        )
    ]


def _is_spelt(candidate: Candidate, wanted: tuple[str, ...], subject: Subject) -> bool:
    names = {spelling(each.name) for each in candidate.compounds}
    return names == set(map(spelling, wanted if subject.components else wanted[:1]))


def _is_meant(candidate: Candidate, wanted: tuple[str, ...], subject: Subject) -> bool:
    compounds = candidate.compounds
    if not subject.components:
        return len(compounds) == 1 and any(position_among(name, compounds) == 0 for name in wanted)
    if len(compounds) < len(wanted):  # a heading may name only what changes
        return all(any(position_among(name, [each]) == 0 for name in wanted) for each in compounds)
    return order_of(wanted, compounds) is not None


def _contradicts(candidate: Candidate, wanted: tuple[str, ...]) -> bool:
    """A lone label that no database knows, or a name that none knows, may well be the same substance."""
    is_known = [identity_of(Compound(name)) is not None for name in wanted]
    return any(map(identity_of, candidate.compounds)) and (all(is_known) or wanted[-1].startswith("smiles="))
