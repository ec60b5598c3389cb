"""Numbers as a reader sees them: few digits, a true minus sign, powers of ten raised."""

import math
import re
from collections.abc import Sequence

MISSING = "–"

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FORMULA = re.compile(r"\b(?:(?:Cl|Br|[CHNOSF])\d{0,2})+\b")
_PLAIN_EXPONENTS = range(-3, 6)
_STATED_DIGITS = 6


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits: 0.09600, −12.35, 5.008×10⁻⁶. A dash for None and NaN."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if int(exponent) in _PLAIN_EXPONENTS:
        return _fixed(value, digits - 1 - int(exponent))
    return f"{mantissa.replace('-', '−')}×{power_of_ten(int(exponent))}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def percent(value: float | None) -> str:
    """A value that is already in per cent: 0.29 %, 5.6 %, 31 %."""
    text = number(value, 2)
    return text if text == MISSING else f"{text} %"


def kelvin(T: float) -> str:
    """313.15 K, 270 K."""
    return f"{round(float(T), 2):g} K"


def chemical(text: str) -> str:
    """Lower the digits of the formulas in `text`: N2 + CH4 becomes N₂ + CH₄. R134a stays as it is."""
    return _FORMULA.sub(lambda formula: formula[0].translate(_LOWERED), text)


def interval(low: float | None, high: float | None, digits: int = 3) -> str:
    """[0.0912, 0.101], or a dash where neither end is known."""
    ends = number(low, digits), number(high, digits)
    return MISSING if ends == (MISSING, MISSING) else f"[{ends[0]}, {ends[1]}]"


def with_interval(value: float | None, low: float | None, high: float | None, digits: int = 3) -> str:
    """0.0960 [0.0912, 0.101], with more digits if the two ends would otherwise read the same."""
    while digits < _STATED_DIGITS and low != high and number(low, digits) == number(high, digits) != MISSING:
        digits += 1
    ends = interval(low, high, digits)
    return number(value, digits) if ends == MISSING else f"{number(value, digits)} {ends}"


def straight_line(intercept: float, slope: float, digits: int = 4) -> str:
    """−0.02350 + 0.001216 T/K."""
    return f"{number(intercept, digits)} {'−' if slope < 0 else '+'} {number(abs(slope), digits)} T/K"


def column(values: Sequence[float]) -> list[str]:
    """Computed values get four digits. Stated ones, such as 313.15, keep theirs."""
    known = [value for value in values if math.isfinite(value)]
    if not all(math.isclose(value, float(f"{value:.{_STATED_DIGITS}g}"), rel_tol=1e-12) for value in known):
        return [number(value) for value in values]
    if all(abs(value) < 1e6 and math.isclose(value, round(value, 2)) for value in known):
        decimals = max((len(f"{value:.2f}".rstrip("0").partition(".")[2]) for value in known), default=0)
        return [_fixed(value, decimals) if math.isfinite(value) else number(value) for value in values]
    return [number(value, _stated_digits(value)) for value in values]


def _stated_digits(value: float) -> int:
    mantissa = f"{abs(value):.{_STATED_DIGITS - 1}e}".partition("e")[0]
    return max(1, len(mantissa.replace(".", "").rstrip("0")))


def _fixed(value: float, decimals: int) -> str:
    return f"{value:z.{max(decimals, 0)}f}".replace("-", "−")
