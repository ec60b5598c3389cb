"""Units and scale factors, as headers and configs write them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from tieline.constants import ATMOSPHERE, BAR
from tieline.readers.grid import plain
from tieline.readers.limits import LONGEST_CELL
from tieline.readers.measurements import Basis


class Unit(NamedTuple):
    """The SI value is `factor * number + offset`. `basis` is None for T and P, and for a bare % or ppm."""

    name: str
    factor: float
    offset: float = 0.0
    basis: Basis | None = None


@dataclass(frozen=True)
class Scale:
    """A power of ten in a header: part of the unit in "y/10⁻⁴", a multiplier in "10⁴ y"."""

    exponent: int
    is_unit: bool


_DEGREE = r"(?:°|\^?o|\^0|deg(?:rees?)?\.?)?[ _]?"
_MOLE, _MASS = r"mol(?:e|ar)?\.?", r"(?:mass|weight|wt\.?|w)"
_PER_CENT, _FRACTION = r"(?:%|per ?cent|pct)", r"frac(?:tions?|\.)?"
_PER_CUBE = r"(?:kg ?/ ?m|g ?/ ?dm)\^?3|(?:kg[ *.]?m|g[ *.]?dm)\^?-3"
_MASS_RATIOS = (
    ("g", "g", 1.0),
    ("kg", "kg", 1.0),
    ("mg", "g", 1e-3),
    ("g", "kg", 1e-3),
    ("mg", "kg", 1e-6),
    ("g", "100 ?g", 1e-2),
)
OF_SOLVENT = " of solvent"  # ends the name of a unit that is a ratio, and no fraction
# A "pressure gauge" is the instrument.
GAUGE = re.compile(
    r"(?<![^\W_])(?:(?<!pressure )(?<!bourdon )(?:gau?ge|guage)|overpressures?|above atmospheric)(?![^\W_])"
    r"|relative to (?:the )?(?:atmospher\w+|ambient)|relative pressures?"
    r"|(?:(?<=bar)|(?<=psi)|(?<=pa))(?:[ _-]?g|\(g\)| \(g\))(?![^\W_])",
    re.I,
)


def _per(above: str, below: str) -> str:
    return rf"{above}(?: ?/ ?{below}|[ _]per[ _]{below}|[ *._]?{below}\^?-1)"


# Pint takes longer to load than the rest of `tieline check`, so it is asked only for other units.
# Letter case is ignored: nobody measures these equilibria in millipascal.
_SPELLINGS = {
    "T": {
        rf"{_DEGREE}(?:k|kelvins?)": Unit("K", 1.0),
        rf"{_DEGREE}(?:c|celsius|centigrade)": Unit("degC", 1.0, 273.15),
        rf"{_DEGREE}(?:f|fahrenheit)": Unit("degF", 5 / 9, 459.67 * 5 / 9),
    },
    "P": {
        r"hpa|mbar": Unit("hPa", 1e2),
        r"k ?pa|kilopascals?": Unit("kPa", 1e3),
        r"m ?pa|megapascals?": Unit("MPa", 1e6),
        r"gpa": Unit("GPa", 1e9),
        r"pa|pascals?": Unit("Pa", 1.0),  # after "k Pa"
        r"bar[as]?": Unit("bar", BAR),
        r"atm|atmospheres?": Unit("atm", ATMOSPHERE),
        r"psia?": Unit("psi", 6894.757293168361),
        r"mm[ _]?hg": Unit("mmHg", 133.322387415),
        r"torr": Unit("torr", ATMOSPHERE / 760),
    },
    "fraction": {
        rf"{_MOLE}[ _-]?{_PER_CENT}|% ?\(?{_MOLE}(?:/mol)?": Unit("mol %", 1e-2, basis="mole"),
        rf"{_MASS}[ _-]?{_PER_CENT}|% ?\(?(?:w/w|m/m|{_MASS})": Unit("mass %", 1e-2, basis="mass"),
        _per("mmol", "mol"): Unit("mmol/mol", 1e-3, basis="mole"),
        _per("[uμ]mol", "mol") + r"|mol[ _]?ppm|ppm[ _]?mol": Unit("µmol/mol", 1e-6, basis="mole"),
        rf"{_MOLE}[ _-]?{_FRACTION}|{_per('mol', 'mol')}": Unit("mole fraction", 1.0, basis="mole"),
        rf"{_MASS}[ _-]?{_FRACTION}|w/w|massen(?:anteil|bruch)|fraction massique": Unit(
            "mass fraction", 1.0, basis="mass"
        ),
        r"ppm[ _]?w|wt[ _]?ppm": Unit("mass ppm", 1e-6, basis="mass"),
        **{
            _per(f"{above}(?: solute)?", below) + solvent: Unit(
                f"{above}/{below}{name}", factor, basis="mass"
            )
            for solvent, name in ((r" (?:of )?\(?(?:solvent|fluid|(?:sc-?)?co_?2)\)?", OF_SOLVENT), ("", ""))
            for above, below, factor in _MASS_RATIOS
        },
        _per("mmol", "(?:l|dm\\^?3)") + r"|mol ?/ ?m\^?3": Unit("mmol/L", 1.0, basis="mol/L"),
        _per("mol", "(?:l|dm\\^?3)") + r"|mol[ *.]?dm\^?-3": Unit("mol/L", 1e3, basis="mol/L"),
        _per("mg", "l"): Unit("mg/L", 1e-3, basis="g/L"),
        rf"{_per('g', 'l')}|{_per('mg', 'ml')}|g_l|{_PER_CUBE}": Unit("g/L", 1.0, basis="g/L"),
        _PER_CENT: Unit("%", 1e-2),
        r"‰|per ?mill?e?": Unit("‰", 1e-3),
        r"ppm": Unit("ppm", 1e-6),
        r"ppb": Unit("ppb", 1e-9),
    },
}
_PATTERNS = {
    quantity: [
        (re.compile(rf"(?:(?<![^\W\d_])|(?=[%°]))(?:{text})(?![^\W_])", re.I), unit)
        for text, unit in units.items()
    ]
    for quantity, units in _SPELLINGS.items()
}
_POWER = re.compile(
    r"(?<![\d.,])(?:10 ?(?:\^|\*\*) ?(?:\((?P<bracketed>[-+]?\d\d?)\)|(?P<raised>[-+]?\d\d?))"
    r"|1(?:\.0*)?e(?P<e>[-+]?\d{1,3})"
    r"|10(?P<flat>-\d\d?|[2-9]|1[0-2])|1(?P<zeros>0+)|0\.(?P<decimals>0*1))(?![\d]|[.,]\d|-[a-z])",
    re.I,
)
# What may stand before a factor written without ^ or e. "Disperse Blue 102" and "nC10" hold none.
_BEFORE_FACTOR = re.compile(r"(?:^|[*/(\[,]|(?<![a-z])[xywspt]\d?(?: ?x)?|[ _]x)[ _]?$", re.I)
_TIMES_BEFORE = re.compile(r"(?:\*|(?:(?<=[^a-z])|(?<=\b[xyw]))x)[ _]?$", re.I)
_TIMES_AFTER = re.compile(r"^ ?(?:\*|\.|x (?=[a-z]))", re.I)


def as_gauge(unit: Unit) -> Unit:
    """Above one standard atmosphere."""
    return unit if unit.offset else Unit(f"{unit.name} gauge", unit.factor, ATMOSPHERE)


def take_unit(text: str, quantity: str) -> tuple[Unit | None, str]:
    """The unit of "T", "P" or a "fraction" that `text` holds, and the text without it."""
    if quantity == "P" and GAUGE.search(text) and (found := take_unit(GAUGE.sub(" ", text), quantity))[0]:
        return as_gauge(found[0]), found[1]
    for pattern, unit in _PATTERNS[quantity]:
        if pattern.search(text):
            return unit, pattern.sub(" ", text)
    return None, text


def take_scale(text: str) -> tuple[Scale | None, str]:
    """The power of ten that `text` holds, and the text without it."""
    for match in _POWER.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        form = match.lastgroup or ""
        if form in ("flat", "zeros", "decimals") and not _BEFORE_FACTOR.search(before):
            continue
        if re.match(r" ?g\b", after):  # g/100 g
            continue
        digits = match[form]
        exponent = len(digits) if form == "zeros" else -len(digits) if form == "decimals" else int(digits)
        before = _TIMES_BEFORE.sub("", before)
        opening = before.rstrip(" _")
        is_unit = opening.endswith(("/", "(", "[", ",")) and any(map(str.isalpha, opening))
        return Scale(exponent, is_unit), f"{before} {_TIMES_AFTER.sub('', after)}"
    return None, text


def other_unit(text: str, quantity: str) -> Unit | None:
    """A temperature or pressure unit that only Pint knows, such as degR or kgf/cm^2."""
    text = re.sub(r"(?<=m)2$", "^2", text)
    if quantity == "fraction" or not re.fullmatch(r"[A-Za-z°]{1,20}(?:/[A-Za-z]{1,9}\^2)?", text):
        return None
    import pint

    registry = pint.get_application_registry()
    try:
        zero, one = (
            registry.Quantity(value, text).m_as({"T": "K", "P": "Pa"}[quantity]) for value in (0.0, 1.0)
        )
    except (pint.PintError, ValueError):
        return None
    return Unit(text, one - zero, zero)


def read_unit(text: str, quantity: str) -> tuple[float | None, Unit | None]:
    """The factor and the unit in a config's "1e-4 mole fraction". Two Nones if it is not understood."""
    text = plain(text[:LONGEST_CELL])
    first, _, rest = text.partition(" ")
    scale, rest = (Scale(0, True), rest) if first in ("1", "1.0") else take_scale(text)
    unit, unknown = take_unit(rest, quantity)
    if unknown.strip():
        unit = other_unit(rest.strip(), quantity)
    if (unknown.strip() and unit is None) or (scale and abs(scale.exponent) > 30):
        return None, None
    return 10.0**scale.exponent if scale else None, unit
