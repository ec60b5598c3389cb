"""A column's unit and scale factor, from its header and the config. A doubt is refused."""

import math

import numpy as np

from tieline.readers.columns import Column
from tieline.readers.header import Meaning
from tieline.readers.measurements import Array, Basis
from tieline.readers.notes import Notes, quote, setting
from tieline.readers.units import Unit, as_gauge, other_unit, read_unit

_LIKELY = {
    "T": ((200, "degC"), (math.inf, "K")),
    "P": ((50, "MPa"), (1000, "bar"), (1e5, "kPa"), (math.inf, "Pa")),
}
_KNOWN = {
    "T": "K, degC and degF",
    "P": "Pa, kPa, MPa, bar, atm, psia and mmHg, and barg or psig",
    "fraction": "mole fraction, mol %, mass fraction, mass %, g/kg, g/L and mol/L",
}


def unit_of(column: Column, numbers: Array, given: str | None, key: str, notes: Notes) -> Unit:
    """The unit with its scale factor, which is NaN after a fault. `given` is the config's `units[key]`."""
    heading = column.heading
    unit, unexplained, factor = heading.unit, heading.unexplained, None
    if unit is None and (rare := other_unit(unexplained, heading.quantity)):
        unit, unexplained = rare, ""
    if given is not None:
        factor, stated = read_unit(given, heading.quantity)
        if factor is None and stated is None:
            notes.refuse(
                f"`units`: {quote(given)} is no unit of {key}. Known are {_KNOWN[heading.quantity]}."
            )
        if stated and unit and stated != unit and stated != as_gauge(unit):
            notes.remark(f"{column.place} is read in {stated.name}, as `units` says, and not in {unit.name}.")
        unit, unexplained = stated or unit, "" if stated or heading.symbol else unexplained
    if unit and heading.is_gauge:
        unit = as_gauge(unit)
    if unit and heading.quantity == "P" and unit.offset:
        notes.remark(f"{column.place} is a gauge pressure: one standard atmosphere is added.")
    if heading.quantity == "fraction" and not (unit and unit.basis):
        unit = _by_convention(unit, heading.symbol or ("y" if factor and unit is None else ""))
    if unexplained or unit is None:
        _report_no_unit(column, numbers, unexplained, key, notes)
        return Unit("", math.nan, basis="mole")
    return unit._replace(factor=unit.factor * (factor or _scale_factor(column, unit, numbers, key, notes)))


def _by_convention(unit: Unit | None, symbol: str) -> Unit | None:
    """x and y are mole fractions, and w is a mass fraction. Without a symbol there is no convention."""
    basis: Basis = "mass" if symbol == "w" else "mole"
    return (unit or Unit(f"{basis} fraction", 1.0))._replace(basis=basis) if symbol else None


def _likely_unit(heading: Meaning, numbers: Array) -> str:
    """Only ever offered. Where the header has words that are not understood, nothing is likely."""
    size = np.nanmedian(np.abs(numbers)) if np.isfinite(numbers).any() else 0.0
    if heading.unexplained:
        return "UNIT"
    if heading.quantity == "fraction":
        return {"%": "mol %", "ppm": "mol ppm"}.get(
            getattr(heading.unit, "name", ""), "mole fraction" if size < 1 or heading.scale else "UNIT"
        )
    return next(name for limit, name in _LIKELY[heading.quantity] if not size > limit)


def _report_no_unit(column: Column, numbers: Array, unexplained: str, key: str, notes: Notes) -> None:
    heading = column.heading
    example = _likely_unit(heading, numbers)
    remedy = (
        f'Write it in the header, as in "{key} ({example})", or give {setting("units", example, key)}. '
        f"Known are {_KNOWN[heading.quantity]}."
    )
    if unexplained:
        cause = f"{quote(unexplained)} in the header is not understood"
        remedy += f" To leave the column out, give {setting('ignore', column.header)}."
    else:
        cause = f"{heading.unit.name} may be by mole or by mass" if heading.unit else "no unit is given"
    notes.fault(f"the unit is ambiguous: {cause}. {remedy}", place=column.place)


def _scale_factor(column: Column, unit: Unit, numbers: Array, key: str, notes: Notes) -> float:
    """Journals write "y × 10⁴" and "y × 10⁻⁴" for the same thing, so the sign alone proves little.

    A header is taken at its word if it brings the numbers nearer to 1, as factors are meant to:
    "10⁴ y" and "10⁻⁵ P/Pa". Otherwise only a fraction that would exceed 1 settles it.
    """
    scale = column.heading.scale
    if scale is None:
        return 1.0
    exponent = min(max(scale.exponent if scale.is_unit else -scale.exponent, -99), 99)
    if column.heading.quantity == "P" and exponent > 0:
        return 10.0**exponent
    if unit.basis and exponent < 0:
        if (np.abs(numbers) < 1e-3).any() and not (np.abs(numbers) > 0.05).any():
            notes.warn(
                f"{column.place} has a scale factor, yet its numbers are small already. If they "
                f"need none, give {setting('units', f'1 {unit.name}', key)}."
            )
        return 10.0**exponent
    if unit.basis in ("mole", "mass") and (np.abs(numbers) * unit.factor * 10.0**exponent > 1).any():
        notes.remark(f"{column.place} is multiplied by 1e-{exponent}, since no fraction exceeds 1.")
        return 10.0**-exponent
    options = (setting("units", f"1e{power} {unit.name}", key) for power in (-abs(exponent), abs(exponent)))
    notes.fault(
        f"the scale factor is ambiguous: it may multiply or divide. Give {' or '.join(options)}.",
        place=column.place,
    )
    return math.nan
