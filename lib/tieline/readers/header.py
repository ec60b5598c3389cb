"""What one column's header says: quantity, component, unit and scale factor."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from math import log

from tieline.readers.grid import plain, whole_words
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.units import GAUGE, Scale, Unit, take_scale, take_unit
from tieline.substances.database import find_identity


@dataclass(frozen=True)
class Meaning:
    """`quantity` is "T", "P", "fraction", the name of a text column, or "" for a column of no interest.

    `symbol` is x, y or w if the header uses one. `unexplained` is text that may change the meaning.
    """

    quantity: str = ""
    phase: str = ""
    label: str = ""
    symbol: str = ""
    unit: Unit | None = None
    scale: Scale | None = None
    unexplained: str = ""
    is_uncertainty: bool = False
    is_relative: bool = False
    is_gauge: bool = False
    ln_base: float = 0.0
    """If the column holds logarithms: that of their base, negative if their sign is turned."""


def _words(alternatives: str) -> re.Pattern[str]:
    """With the full stop of an abbreviation."""
    return re.compile(whole_words(alternatives).pattern + r"\.?", re.I)


_MEASURED = "exp|expt|exptl|experiment|experimental|meas|measured|obs|observed|mean|avg|average"
_CALCULATED = (
    "cal|calc|calcd|calculated|model|pred|predicted|fit|fitted|corr|correlated|eos|lit|literature|ideal"
)
_NEUTRAL = _words(f"{_MEASURED}|in|of|the|value|equilibrium|eq|phase|solute|dimensionless|unitless")
_NEUTRAL_OF_STATE = _words(r"abs|absolute|total|system|bubble|bub|dew|boiling|point|cell")
_NOT_MEASURED = _words(
    f"{_CALCULATED}|dev|deviation|diff|aard|ard|residual|ln|log|log10|feed|overall|delta|srk|pr"
)
_DENSITY = _words("density|rho|ρ")
_COSOLVENT = _words(r"co[-_ ]?solvents?|cosolv|modifier|entrainer")
_SPREAD = (
    r"u|uc|σ|sigma|sd|s\.d|std|stdev|std[ _.]*dev|standard[ _]deviation|err|error|unc|uncert|uncertainty"
)
_RELATIVE_SPREAD = r"u_?r|rsd|rel(?:ative|\.)?[ _]?(?:unc|uncertainty|error)"
_UNCERTAINTY = re.compile(
    _words(f"(?P<relative>{_RELATIVE_SPREAD})|{_SPREAD}").pattern + r"|±|\bs(?=\([xytp]\d?\))", re.I
)
# "y ± u" and "T/K ± 0.1" head the value's own column; "± y" and "u(y)" head its uncertainty.
_PLUS_MINUS = re.compile(
    rf"(?<=[\w)\]]) *± ?(?:\d[\d.,]*(?: ?%)?|(?:{_SPREAD}|[sδΔ])(?:_?[xytp]\d?|\([xytp]\d?\))?(?![a-z]))?",
    re.I,
)
# A comment sign, LaTeX, a footnote's letter, and "[-]" for no unit.
_MARKUP = re.compile(r"^#+|\\(?:mathrm|text|rm)|[${}]|\^[a-f]$|[*†‡]+$|[(\[] ?- ?[)\]]|\[1\]")
_LOGARITHM = re.compile(r"(-)? ?(ln|log_?10|log|lg)(?![a-z]{2})(.+)", re.I)
_MARK = re.compile(r"(?<=.{3}) ?[a-e]$")
_TEXT_COLUMNS = {
    "cosolvent": re.compile(rf"{_COSOLVENT.pattern}(?:[ _](?:name|type))?", re.I),
    "reference": re.compile(r"ref\.?|references?|source|citation|doi", re.I),
    "kind": re.compile(r"kind", re.I),
    "solute": re.compile(
        r"(?:solute|compound|substance|system|mixture|drug|dye|component|comp)(?:[ _]?name)?[ _]?\(?(\d)?\)?",
        re.I,
    ),
    "smiles": re.compile(r"smiles[ _]?(\d)?", re.I),
    "solvent": re.compile(r"solvent|scf|supercritical fluid", re.I),
    "phase": re.compile(r"phases?|(?:phase[ _])?transition(?:[ _]type)?", re.I),
}
_STATE_NAMES = {
    "T": _words(rf"temperatur[ea]?|température|temp|t(?:{_MEASURED}|bub|dew)?"),
    "P": _words(rf"pressure|pression|presión|druck|press?|p(?:{_MEASURED}|bub|dew)?"),
}
_SOLUBILITY = _words(r"solubility|solubilities|sol|concentration|conc|composition|content")
_SYMBOL = re.compile(
    r"(?<![^\W_])(?<![=#-])(xii|[xyw]|^[sc](?![a-z]))(?:[_ ]?\(?(\d)\)?(?![\d,-]|[a-z]\d))?(?![^\W\d_αβ])",
    re.I,
)
_REPEATED_SYMBOL = _words(r"[xy]\d?")
_GLUED = re.compile(rf"^([xyw]\d?)((?:{_MEASURED}|{_CALCULATED}|ii|i)(?![a-z])|[a-z][a-z\d]+)", re.I)
# Before a hyphen these are parts of names: β-carotene, i-butane, 4,4'-bipyridine.
_PHASE_WORDS = {
    "xII": re.compile(rf"(?:''|\"|β|{_words('beta|ii|l2').pattern})(?!-)", re.I),
    "x": re.compile(
        rf"(?:'|α|{_words('alpha|i|l1|l|liq|liquid|bubble(?: point)?|bub').pattern})(?![-,'])", re.I
    ),
    "y": _words(r"v|vap|vapou?r|gas|dew(?: point)?"),
}
# Text that looks like a unit, a factor or a condition is never taken for a component's name.
_NO_NAME = re.compile(
    r"[/%‰?*^±\ufffd]|^(?!\d+-\d\d-\d$)[\d .,+-]{2,}$|(?<![,\w])x?10+(?![,\w-])|^e-?\d+$|\d ?°? ?[kcf]$|"
    + _words(
        r"pp[a-z]{1,2}|per\w*cent|per|[mμuk]?g(?:l|kg)?|[mμu]?mol|m?l|m?m|vol|molal|molar|mass|wt|weight|ratio"
        r"|milli|micro|times|scaled|[mk]?pa|bar"
    ).pattern
    + "(?!-[a-z]{3})",  # but m-xylene is a name
    re.I,
)


@lru_cache(maxsize=4096)
def read_heading(header: str, quantity: str = "") -> Meaning:
    """`quantity` is what the user says that the column holds, whatever its header."""
    if len(header) > LONGEST_CELL:
        return Meaning(quantity, unexplained=header)
    text = re.sub(r"(?<![a-z])([xyw])\[(\d)\]", r"\1\2", plain(header), flags=re.I)
    text = _MARKUP.sub("", re.sub(r"\\times|\\cdot", "*", text)).strip()
    for name, pattern in _TEXT_COLUMNS.items():
        if not quantity and (found := pattern.fullmatch(text)):
            return Meaning(name, label="".join(found.groups("")))
    if logarithm := _LOGARITHM.fullmatch(text):
        inner = _meaning(_trim(logarithm[3]), "")
        if inner.quantity == "fraction" and not inner.unexplained and not inner.is_uncertainty:
            base = 1.0 if logarithm[2].lower() == "ln" else log(10)
            return replace(inner, ln_base=-base if logarithm[1] else base)
    heading = _meaning(text, quantity)
    if (heading.unexplained or not heading.quantity) and (mark := _MARK.search(text)):
        unmarked = _meaning(text[: mark.start()], quantity)
        return unmarked if (unmarked.unit or unmarked.scale) and not unmarked.unexplained else heading
    return heading


def _meaning(text: str, quantity: str) -> Meaning:
    scale, text = take_scale(text)
    text = _PLUS_MINUS.sub(" ", text)
    spread = _UNCERTAINTY.search(text)
    if spread:
        text = re.sub(r"^\W*\(([^()]*)\)", r"\1 ", _UNCERTAINTY.sub(" ", text))
    text = _unglue(_trim(text))
    if not quantity and _NOT_MEASURED.search(text):
        return Meaning()
    text = _NEUTRAL.sub(" ", text)
    heading = _state(text, quantity) or _fraction(text, quantity, is_spread=bool(spread))
    return replace(
        heading, scale=scale, is_uncertainty=bool(spread), is_relative=bool(spread and spread["relative"])
    )


def is_derived(header: str) -> bool:
    """Whether a column plainly holds a result of calculation, so that passing it over is no surprise."""
    return bool(_NOT_MEASURED.search(header) or _DENSITY.search(header))


def _unglue(text: str) -> str:
    """Both "yexp" and "xCO2" are a symbol and a word; "year" and "xylene" are not."""
    match = _GLUED.match(text)
    if match is None or match[0].lower() == "xii":
        return text
    word = match[2]
    if _NEUTRAL.fullmatch(word) or _NOT_MEASURED.fullmatch(word) or word.lower() in ("i", "ii"):
        return f"{match[1]} {text[match.start(2) :]}"
    looks_like_name = len(word) > 4 or not word.isalpha() or word in ("CO", "He", "Ar")
    if looks_like_name and word.lower() not in ("eight", "ylene") and find_identity(word):
        return f"{match[1]}_{text[match.start(2) :]}"
    return text


def _state(text: str, wanted: str) -> Meaning | None:
    for quantity, name in _STATE_NAMES.items():
        match = name.search(text)
        # A lone letter counts only at the start: "x_p-xylene" is no pressure.
        is_named = (
            match
            and (len(match[0]) > 2 or not _trim(text[: match.start()]))
            and text[match.end() : match.end() + 1] != "-"
        )
        if wanted == quantity or (not wanted and is_named):
            rest, is_gauge = (
                GAUGE.subn(" ", name.sub(" ", text)) if quantity == "P" else (name.sub(" ", text), 0)
            )
            unit, rest = take_unit(rest, quantity)
            rest = _trim(_NEUTRAL_OF_STATE.sub(" ", rest))
            return Meaning(quantity, unit=unit, unexplained=rest, is_gauge=bool(is_gauge))
    return None


def _fraction(text: str, wanted: str, is_spread: bool) -> Meaning:
    unit, text = take_unit(text, "fraction")
    is_cosolvent, is_solubility = bool(_COSOLVENT.search(text)), bool(_SOLUBILITY.search(text))
    text = _trim(_SOLUBILITY.sub(" ", _COSOLVENT.sub(" ", text)))
    match = _SYMBOL.search(text)
    # A symbol comes first or last: "CO2 x" has one, "cell x position" has none.
    if match and match.start() > 0 and _trim(text[match.end() :]):
        match = None
    # As in "EtOH (%)".
    is_share = unit and (unit.basis or (not is_spread and len(text) > 2 and find_identity(text)))
    if not (match or is_cosolvent or is_solubility or wanted or is_share):
        return Meaning(unit=unit, unexplained=text) if is_spread else Meaning()
    symbol, number = (match[1].lower(), match[2] or "") if match else ("", "")
    rest = f"{text[: match.start()]} {text[match.end() :]}" if match else text
    is_attached = bool(match) and rest.startswith(" _")
    phase = {"x": "x", "xii": "xII", "y": "y"}.get(
        symbol, "y" if is_solubility or symbol in ("s", "c") else ""
    )
    phase, rest = _phase_in_words(rest, phase)
    label = _trim(_REPEATED_SYMBOL.sub(" ", rest) if match else rest)
    if label.lower() in ("cos", "cs", "co-s") and label != "COS":
        is_cosolvent, label = True, ""
    is_name = not label or (
        not _NO_NAME.search(label) and (is_attached or label.isdigit() or find_identity(label))
    )
    return Meaning(
        "fraction",
        phase="cosolvent" if is_cosolvent else phase,
        label=(label if is_name else "") or number,
        symbol=symbol[:1] if symbol not in ("s", "c") else "",
        unit=unit,
        unexplained="" if is_name else label,
    )


def _phase_in_words(text: str, default: str) -> tuple[str, str]:
    """Words outrank the symbol: "x (vapour)" is a y. The L of an unknown unit such as mol/L is no liquid."""
    for phase, pattern in _PHASE_WORDS.items():
        if pattern.search(text) and "/" not in text:
            return phase, pattern.sub(" ", text)
    return default, text


def _trim(text: str) -> str:
    """Without separators at the ends, empty brackets, or brackets around the whole."""
    previous = None
    while text != previous:
        previous = text
        text = " ".join(re.sub(r"[(\[][ _/,:;*^-]*[)\]]", " ", text).split()).strip(" _/,:;^-")
        if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", text):
            text = text[1:-1]
        if text.count("(") != text.count(")"):
            text = text.strip("()")
    return text
