"""Composition columns become the solubility of a solid, and the cosolvent's share of the solvent."""

import numpy as np

from tieline.readers.compounds import identity_of, molar_mass, position_among
from tieline.readers.grid import plain
from tieline.readers.measurements import (
    PER_VOLUME,
    Array,
    Compound,
    Fractions,
    Measurements,
    Observations,
    Subject,
)
from tieline.readers.notes import Notes, listing, quote, setting
from tieline.readers.owners import THE_SOLVENT
from tieline.readers.values import possible_fractions, state_variables, text_column
from tieline.substances.database import find_identity, same_structure
from tieline.substances.reference_density import reference_density
from tieline.substances.solutes import identify_solute

CONVERTED = "the solubilities are converted to mole fractions with"
_NO_COSOLVENT = {"", "none", "no", "pure", "neat", "without", "0"}
_ROOM_TEMPERATURE = 300.0
_SOLUTE_LABELS = {"", "1", "2"}


def solid_measurements(observations: Observations, subject: Subject, notes: Notes) -> Measurements:
    """`x_cosolvent` is the cosolvent's mole fraction in the solvent without the solute."""
    solvent, solute = observations.compounds or (
        Compound(subject.solvent or "CO2"),
        Compound(subject.solute or ""),
    )
    points = state_variables(observations, notes)
    column, cosolvent_column = _choose_columns(observations, solvent, solute, subject.smiles, notes)
    names, fraction = _cosolvent(observations, cosolvent_column, solvent, notes)
    y = possible_fractions(column, observations.row, notes)
    if _is_of_solvent(column, solvent):
        if cosolvent_column:
            notes.refuse(
                f"the text gives {column.place} to the solvent. Add a column with the solute's fraction."
            )
        notes.remark(f"{column.place} is the solvent's fraction, as the text says. The rest is the solute.")
        y = 1 - y
    for row in observations.row[y == 0]:
        notes.fault(
            "a solubility of 0 has no relative error to fit. Leave the cell empty.", row, column.place
        )
    uncertainty = column.uncertainty
    if column.basis != "mole":
        notes.raise_faults()
        if not (solute.name or solute.formula or subject.smiles) and column.label not in _SOLUTE_LABELS:
            solute = Compound(column.label)
        if column.basis == "mass":
            solvent_mass = _mixed_mass(solvent, names, fraction, notes)
            y, slope = _from_mass_fraction(y, _solute_mass(solute, subject, notes), solvent_mass)
        else:
            # mol/L is held as mol/m³.
            mass = _solute_mass(solute, subject, notes) if column.basis == "g/L" else 1.0
            y, slope = _from_concentration(y, mass, _density(solvent, points, fraction, notes))
        uncertainty = uncertainty * slope
    points |= {"y": y, "u_y": uncertainty, "cosolvent": names, "x_cosolvent": fraction}
    return Measurements("solid", (solvent, solute), points, observations.citation)


def _is_of_solvent(column: Fractions, solvent: Compound) -> bool:
    """The numbers must bear the text out, since it may speak of the solvent for another reason."""
    owner = column.said_of
    is_named = bool(owner) and (owner.lower() == THE_SOLVENT or position_among(owner, [solvent]) == 0)
    return is_named and column.basis not in PER_VOLUME and not (column.values < 0.5).any()


def _choose_columns(
    observations: Observations, solvent: Compound, solute: Compound, smiles: str | None, notes: Notes
) -> tuple[Fractions, Fractions | None]:
    """The solubility's column and the cosolvent's. No other composition is passed over in silence."""
    cosolvents = [column for column in observations.fractions if column.phase == "cosolvent"]
    columns = [column for column in observations.fractions if column.phase != "cosolvent"]
    own = [column for column in columns if column.label in _SOLUTE_LABELS]
    own += [
        c for c in columns if c.label not in _SOLUTE_LABELS and _may_be_solute(c, solvent, solute, smiles)
    ]
    if not own:
        found = listing(column.place for column in columns) or "none"
        notes.refuse(
            f"no column gives the solubility of {solute.name or 'the solute'} (compositions: {found}). "
            f"Name it with {setting('columns', columns[0].header if columns else 'HEADER', 'y')}."
        )
    best = [column for column in own if _preference(column) == min(map(_preference, own))]
    if len(best) > 1:
        notes.refuse(
            f"{listing(column.place for column in best)} could each be the solubility. Choose one with "
            f"{setting('columns', best[0].header, 'y')}. "
            "For fluid phases, name the `components` (--components)."
        )
    chosen = best[0]
    for column in (column for column in columns if column is not chosen):
        restated = column.label in ("", chosen.label) and column.basis != chosen.basis and column.phase != "x"
        is_other_solute = (
            column.phase == "y" and chosen.label not in _SOLUTE_LABELS and _is_solid(column.label)
        )
        if (
            restated
            or is_other_solute
            or (column.label not in _SOLUTE_LABELS and position_among(column.label, [solvent]) == 0)
        ):
            notes.remark(f"{column.place} is not used: the solubility is read from {chosen.place}.")
        else:
            cosolvents.append(column)
    if len(cosolvents) > 1:
        notes.refuse(
            f"{listing(column.place for column in cosolvents)} could each be the cosolvent's fraction. "
            f"Leave out the wrong ones, as in {setting('ignore', cosolvents[-1].header)}."
        )
    is_sure = chosen.label in _SOLUTE_LABELS or position_among(chosen.label, [solute]) == 0
    if chosen.phase != "y" or not is_sure:
        unit = chosen.basis if chosen.basis in PER_VOLUME else f"{chosen.basis} fractions"
        notes.remark(f"{chosen.place} is read as the solubility, in {unit}.")
    return chosen, next(iter(cosolvents), None)


def _may_be_solute(column: Fractions, solvent: Compound, solute: Compound, smiles: str | None) -> bool:
    """True unless the column's label is known to be another substance."""
    if position_among(column.label, [solute]) == 0:
        return True
    if column.label.isdigit() or position_among(column.label, [solvent]) == 0:
        return False
    named = find_identity(column.label)
    if named and smiles:
        return same_structure(named.smiles, smiles)
    return named is None or identity_of(solute) is None


def _is_solid(name: str) -> bool:
    """Unless it is known to melt below room temperature, as a cosolvent does."""
    from chemicals import Tm  # slow to import

    identity = find_identity(name)
    return name not in _SOLUTE_LABELS and (
        identity is None or (Tm(identity.cas) or np.inf) > _ROOM_TEMPERATURE
    )


def _preference(column: Fractions) -> tuple[int, bool]:
    """y before an unstated phase before x; then mole fractions before what needs converting."""
    return {"y": 0, "": 1}.get(column.phase, 2), column.basis != "mole"


def _cosolvent(
    observations: Observations, column: Fractions | None, solvent: Compound, notes: Notes
) -> tuple[Array, Array]:
    """Each point's cosolvent, empty for none, and its mole fraction."""
    row, names = observations.row, _cosolvent_names(observations, column, solvent)
    if column is None:
        if (names != "").any():
            notes.fault(
                f"a cosolvent is named, but no column gives its fraction. "
                f"Name the column with {setting('columns', 'HEADER', 'x_cosolvent')}."
            )
        return names, np.zeros(len(row))
    fraction = possible_fractions(column, row, notes)
    empty = np.isnan(column.values)
    if column.basis in PER_VOLUME or ((names == "").all() and (fraction > 0).any()):
        notes.refuse(
            f"{column.place} is a second composition. If it is a cosolvent's mole or mass fraction, give "
            f"{setting('cosolvent', 'NAME')}; if it is the solubility, "
            f"{setting('columns', column.header, 'y')}; if neither, {setting('ignore', column.header)}."
        )
    for number in row[empty & (names != "")]:
        notes.fault(
            "the cosolvent's fraction is missing. Write 0 for the pure solvent.", number, column.place
        )
    for number in row[(fraction > 0) & (names == "")]:
        notes.fault("there is a cosolvent's fraction, but not its name.", number, column.place)
    fraction = np.where(empty, 0.0, fraction)
    names[fraction == 0] = ""
    if column.basis == "mass":
        for name in dict.fromkeys(names[names != ""]):
            masses = _mass(Compound(name), notes), _mass(solvent, notes)
            fraction[names == name] = _from_mass_fraction(fraction[names == name], *masses)[0]
    return names, fraction


def _cosolvent_names(observations: Observations, column: Fractions | None, solvent: Compound) -> Array:
    """One spelling for each, so that "Ethanol" and "ethanol" are not fitted apart."""
    names = text_column(observations, "cosolvent")
    if "cosolvent" not in observations.labels and column is not None:
        is_name = column.label and not column.label.isdigit()
        if is_name and (column.phase == "cosolvent" or find_identity(column.label)):
            names[:] = column.label
    pure = _NO_COSOLVENT | {prefix + solvent.name.lower() for prefix in ("", "pure ", "neat ")}
    spellings = dict.fromkeys(pure, "")
    spelling = {
        name: spellings.setdefault(plain(name).lower().rstrip("."), name) for name in dict.fromkeys(names)
    }
    return np.array([spelling[name] for name in names], dtype=object)


def _solute_mass(solute: Compound, subject: Subject, notes: Notes) -> float:
    mass = subject.molar_mass
    if not mass and subject.smiles and not solute.formula:
        mass = identify_solute(subject.solute, subject.smiles).molar_mass
    elif not mass:
        mass = molar_mass(solute)
    if mass is None:
        notes.refuse(
            f"converting to mole fractions needs the molar mass of "
            f"{quote(solute.name) if solute.name else 'the solute'}. "
            "Give its `smiles` (--smiles), or `molar_mass_g_per_mol` (--molar-mass)."
        )
    notes.remark(f"{CONVERTED} {1e3 * mass:.5g} g/mol.")
    return mass


def _mass(compound: Compound, notes: Notes) -> float:
    mass = molar_mass(compound)
    if mass is None:
        notes.refuse(
            f"converting to mole fractions needs the molar mass of {quote(compound.name)}. "
            "Give known names for solvent and cosolvent."
        )
    return mass


def _mixed_mass(solvent: Compound, names: Array, fraction: Array, notes: Notes) -> Array:
    masses = {name: _mass(Compound(name) if name else solvent, notes) for name in dict.fromkeys(["", *names])}
    return (1 - fraction) * masses[""] + fraction * np.array([masses[name] for name in names])


def _from_mass_fraction(w: Array, own_mass: float, other_mass: float | Array) -> tuple[Array, Array]:
    """The mole fraction y = (w/M) / (w/M + (1 − w)/M'), and dy/dw."""
    moles = w / own_mass + (1 - w) / other_mass
    return w / own_mass / moles, 1 / (own_mass * other_mass * moles**2)


def _from_concentration(c: Array, mass: float, density: Array) -> tuple[Array, Array]:
    """y = (c/M) / (c/M + ρ), and dy/dc, for c in kg/m³ and the solvent's ρ in mol/m³."""
    moles = c / mass + density
    return c / mass / moles, density / (mass * moles**2)


def _density(solvent: Compound, points: dict[str, Array], cosolvent: Array, notes: Notes) -> Array:
    """Of the pure solvent in mol/m³, from its reference equation of state."""
    T, P = points["T"], points["P"]
    reference = reference_density(getattr(identity_of(solvent), "cas", "unknown"), T, P)
    if reference is None:
        notes.refuse(f"g/L cannot be converted: CoolProp has no reference equation for {solvent.name}.")
    density, known = reference[0], np.isfinite(T * P)
    for row in points["row"][known & ~np.isfinite(density)]:
        notes.fault(f"g/L cannot be converted: CoolProp has no density of {solvent.name} here.", row)
    neglected = ", which leaves out the cosolvent's effect on it" * bool((cosolvent > 0).any())
    notes.remark(
        f"g/L is converted with the density of pure {solvent.name} at each T and P (CoolProp){neglected}."
    )
    return density
