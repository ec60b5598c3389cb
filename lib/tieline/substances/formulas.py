"""Formulas: the count of their atoms, and the structure that a condensed one such as CH3COOH shows."""

import re
from collections import Counter

_ATOM = r"(?:Cl|Br|[CHNOSFI])"
_VALENCES = {"C": 4, "N": 3, "O": 2, "S": 2}
# Groups that are not spelt atom by atom, as SMILES and the bonds that they have left.
_GROUPS = {
    "C6H5": ("c1ccccc1", 1),
    "COOH": ("C(=O)O", 1),
    "CO2H": ("C(=O)O", 1),
    "CHO": ("C=O", 1),
    "NO2": ("[N+](=O)[O-]", 1),
    "CN": ("C#N", 1),
    "CO": ("C(=O)", 2),
    "SO": ("S(=O)", 2),
}
_TOKEN = re.compile(
    r"C6H5|CO[O2]H$|CHO$|NO2$|CN$|CO|SO|\([^()]+\)\d*|C\d+[HF]\d+|[CNOS](?:(?:Cl|Br|[HFI])\d?)*|Cl|Br|[HFI]"
)
_MOST_ATOMS = 500


def hill_formula(text: str) -> str | None:
    """In the order of the tables: C, H, then by alphabet. None if `text` is no formula."""
    text = re.sub(r"[-=≡#]", "", text)
    while (group := re.search(r"\(([^()]*)\)(\d{0,2})", text)) and len(text) < _MOST_ATOMS:
        text = text[: group.start()] + group[1] * int(group[2] or 1) + text[group.end() :]
    if not re.fullmatch(r"(?:[A-Z][a-z]?\d{0,4})+", text):
        return None
    counts = Counter[str]()
    for symbol, count in re.findall(r"([A-Z][a-z]?)(\d*)", text):
        counts[symbol] += int(count or 1)
    first = ("C", "H") if "C" in counts else ()
    order = sorted(counts, key=lambda symbol: (symbol not in first, symbol))
    return "".join(symbol + (str(counts[symbol]) if counts[symbol] > 1 else "") for symbol in order)


def condensed_smiles(text: str) -> str | None:
    """The open chain that `text` spells from left to right, or None if its valences do not add up.

    C3H7 and its like are taken to be unbranched.
    """
    return _chain(re.sub(r"[-=≡#]", "", text), 0)


def _chain(text: str, spare: int) -> str | None:
    """A chain whose first atom has `spare` bonds for what stands before it."""
    text = re.sub(r"\((C[HF]2|CH2CH2O|OCH2CH2)\)(\d{1,2})", lambda found: found[1] * int(found[2]), text)
    tokens = _TOKEN.findall(text)
    if "".join(tokens) != text:
        return None
    links: list[tuple[str, int]] = []  # each atom with its side groups, and the bonds that it has left
    leading, count = "", 0
    for place, token in enumerate(tokens):
        if bracket := re.fullmatch(r"\((.+)\)(\d*)", token):
            side, times = _chain(bracket[1], 1), int(bracket[2] or 1)
            if side is None or (not links and len(_TOKEN.findall(bracket[1])) > 1):
                return None
            if links:
                links[-1] = links[-1][0] + f"({side})" * times, links[-1][1] - times
            else:
                leading, count = f"({side})" * times, times
        else:
            found = _links(token, is_first=place == 0 and not spare)
            if leading and found:
                found[0], leading = (found[0][0] + leading, found[0][1] - count), ""
            links += found or [("", -1)]
    smiles, order = "", spare
    for atom, bonds in links:
        if not 0 <= order <= 3 or (order == 0) != (not smiles and not spare):
            return None
        smiles, order = smiles + ("", "", "=", "#")[order] + atom, bonds - order
    return smiles if order == 0 and links else None


def _links(token: str, is_first: bool) -> list[tuple[str, int]]:
    if token in _GROUPS:
        return [_GROUPS[token]]
    if alkyl := re.fullmatch(r"C(\d+)([HF])(\d+)", token):
        carbons, on = int(alkyl[1]), alkyl[2]
        if int(alkyl[3]) != 2 * carbons + 1 or not 1 < carbons < _MOST_ATOMS:
            return []
        ends = [f"C{on}3", *[f"C{on}2"] * (carbons - 1)]
        return [link for each in (ends if is_first else ends[::-1]) for link in _links(each, False)]
    (centre, _), *others = re.findall(f"({_ATOM})(\\d?)", token)
    attached = [symbol for symbol, count in others for _ in range(int(count or 1))]
    sides = "".join(f"({symbol})" for symbol in attached if symbol != "H")
    return [(("[H]" if centre == "H" else centre) + sides, _VALENCES.get(centre, 1) - len(attached))]
