"""Which record a name means. The tables' synonyms are whatever anyone has deposited, so few of them decide.

They give "sulfur" for hydrogen sulfide, "petroleum ether" for benzene and "R744" for a platinum salt.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NoReturn

from tieline.errors import InputError
from tieline.substances.records import (
    Record,
    is_listed_mixture,
    records_in_handbooks,
    records_mentioning,
    records_with,
)

_MIXTURE = re.compile(
    r"\b(?:petrol\w*|naphtha|ligroine?|benzine?|gasoline|kerosene|diesel|fuel|oils?|wax|paraffin|spirits?"
    r"|turpentine|air|brine|lpg|lng|cng|ngl|btex|btx|mixtures?|mixed|isomers|blend|solution|aqueous|extract"
    r"|crude|peg|ppg|pdms|pvp|pmma)\b|(?:natural|flue|synthesis|sour|acid|shale|coal|town|water|bio|syn) ?gas"
    r"|\bpoly(?!datin|godial)|^peg-? ?\d|^[a-z]+(?:anes|enes|ols)$"
)
_CODE = re.compile(r"[a-z]{1,4}|[a-z]{1,5}[- ]?\d+[a-z]{0,3}|[\d-]+")
_SYSTEMATIC = re.compile(
    r"\d[-,]|^(?:n|o|m|p|cis|trans|tert|sec|alpha|beta)-|yl|ic acid|[ai][dt]e$|an?e$|[ae]n[oa]l$|amine$"
)
_LOCANT = re.compile(r"-?\d+'?(?:,\d+'?)*-|^(?:o|m|p|ortho|meta|para|alpha|beta|gamma)-")
_MUCH_USED = 12  # a synonym this early in its list
_WORDS_OF_ELEMENTS = {
    "F": "fluor(?!en|anth|esc|on|an\\b)",
    "Cl": "chlor(?!ophyll|ogen|in\\b)",
    "Br": "brom(?!ine$)",
    "I": "iod(?:o|ide)",
    "S": "sulf|mesylate|mercapt",
    "Na": "sodium",
    "K": "potassium",
    "Ca": "calcium",
}
_RESPELLINGS = {
    "_": " ",
    "sulph": "sulf",
    r"\.(alpha|beta|gamma|delta|epsilon)\.": r"\1",
    **dict(zip("αβγδε", ("alpha", "beta", "gamma", "delta", "epsilon"), strict=True)),
    r"\bethanoate": "acetate",
    r"\bmethanoate": "formate",
}


def by_name(text: str) -> Record | None:
    """A substance's own name decides, then a handbook's, and only then a synonym that passes every test."""
    name, spellings = text.lower(), list(dict.fromkeys(_spellings(text)))
    if _MIXTURE.search(name) or is_listed_mixture(name):
        raise InputError(f"{text!r} is a mixture or a polymer, not one substance. Name its components.")
    mentions = [(each, record) for each in spellings for record in records_mentioning(each)]
    own = [(each, record) for each, record in mentions if each in record.names]
    own = own or [(each, record) for each in spellings for record in records_in_handbooks(each)]
    synonyms = [(each, record) for each, record in mentions if each in record.synonyms]
    chosen = [record for _, record in own or [pair for pair in synonyms if not _is_loose(*pair)]]
    if not chosen:
        if synonyms:
            doubtful = [record for _, record in synonyms]
            doubtful += _other_positions(name, doubtful[0])
            _refuse(text, "is only a loose synonym. It may mean", doubtful)
        return None
    rivals = [*chosen[: 1 if own else None], *_other_positions(name, chosen[0])]
    if len({record.skeleton for record in rivals}) > 1:
        _refuse(text, "could be", rivals)
    return chosen[0]


def _refuse(text: str, what: str, records: Iterable[Record]) -> NoReturn:
    distinct: dict[str, Record] = {}
    for record in records:
        distinct.setdefault(record.skeleton, record)
    listed = " or ".join(f"{each.title} (CAS {each.cas})" for each in list(distinct.values())[:6])
    raise InputError(f"{text!r} {what} {listed}. Give the full name, the CAS number or `smiles=...`.")


def _spellings(text: str) -> Iterator[str]:
    name = text.lower()
    yield name
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower()  # CarbonDioxide
    for pattern, replacement in _RESPELLINGS.items():
        name = re.sub(pattern, replacement, name)
    yield name
    if not name.endswith((" ether", " ester", " ketone")):  # there a space tells the groups apart
        yield re.sub(r"(?<=[a-z])[ -](?=[a-z])", "", name)


def _is_loose(synonym: str, record: Record) -> bool:
    from chemicals.elements import periodic_table  # slow to import

    elements = set(re.findall(r"[A-Z][a-z]?", record.formula))
    if any(synonym == each.name.lower() and elements != {each.symbol} for each in periodic_table):
        return True
    if any(
        re.search(word, synonym) and symbol not in elements for symbol, word in _WORDS_OF_ELEMENTS.items()
    ):
        return True
    is_rare = record.synonyms.index(synonym) >= _MUCH_USED
    # 2-methylbutyl acetate is not 3-methylbutyl acetate.
    is_renumbered = any(
        _stem(own) == _stem(synonym)
        and len(ours := _numbers(own)) == len(_numbers(synonym))
        and ours != _numbers(synonym)
        for own in record.names
    )
    return bool(_CODE.fullmatch(synonym) or (is_rare and (is_renumbered or not _SYSTEMATIC.search(synonym))))


def _other_positions(name: str, record: Record) -> Iterator[Record]:
    """The isomers that differ only in a position which the name leaves open, as 2-naphthol for naphthol."""
    numbered = [_stem(own) for own in record.names if _LOCANT.search(own)]
    if not _LOCANT.search(name) and (_stem(name) in numbered if name in record.names else numbered):
        for isomer in records_with("formula", record.formula):
            if any(_LOCANT.search(own) and _stem(own) == _stem(name) for own in isomer.names):
                yield isomer


def _stem(name: str) -> str:
    return re.sub(r"[\s()\[\]-]", "", _LOCANT.sub("", name))


def _numbers(name: str) -> list[str]:
    return sorted(re.findall(r"\d+", name))
