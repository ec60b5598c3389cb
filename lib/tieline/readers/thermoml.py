"""ThermoML: the data sets of a file are joined into points, and sorted by system."""

import re
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np

from tieline.readers.compounds import formula_of, identity_of, order_of, position_among
from tieline.readers.measurements import Array, Compound, Fractions, Observations, Readings, Subject
from tieline.readers.notes import Notes, listing, quote
from tieline.readers.options import DataSource
from tieline.readers.thermoml_bases import in_plain_terms
from tieline.readers.thermoml_sets import (
    DataSet,
    Key,
    Point,
    Unsupported,
    citation_of,
    components_of,
    compounds_of,
    parse,
    read_data_set,
)
from tieline.readers.units import read_unit
from tieline.substances.database import find_identity

_T, _P = Key("T"), Key("P")
_ELEMENT = re.compile(r"[A-Z][a-z]?\d*")
_MOST_LAYOUTS = 50  # of one system; joining compares each with each
_System = list[Observations]


def read_thermoml(content: bytes, source: DataSource, subject: Subject, notes: Notes) -> list[_System]:
    """The systems that fit `subject`, each as its parts. A part's points state the same quantities."""
    if source.columns or source.ignore or source.cosolvent or source.constant or source.skip_rows:
        notes.refuse("`columns`, `ignore`, `cosolvent`, `constant` and `skip_rows` do not apply to ThermoML.")
    notes.entry = "point"
    root = parse(content, notes)
    compounds, citation = compounds_of(root), citation_of(root)
    systems: dict[tuple[str | None, tuple[Compound, ...]], _System] = defaultdict(list)
    for data_set in _joined(_data_sets(root, compounds, notes)):
        for points in _by_layout(data_set.points).values():
            try:
                # A solid comes first, so that it is among the fractions that are stated.
                order = sorted(data_set.compounds, key=lambda key: (key != data_set.crystal, key))
                members = {key: compounds[key] for key in order}
                points = [in_plain_terms(point, members, bool(data_set.crystal)) for point in points]
                if len(_by_layout(points)) > 1:
                    raise Unsupported("they state different quantities")
                part = (
                    _solid(data_set, points, compounds)
                    if data_set.crystal
                    else _fluid(data_set, points, compounds)
                )
            except Unsupported as reason:
                notes.remark(f"skipped {notes.rows([point.number for point in points])}: {reason}.")
            else:
                systems[part.kind, part.compounds].append(replace(part, citation=citation))
    notes.raise_faults()
    if not systems:
        notes.refuse("\n".join(["it holds no phase equilibrium of a supported kind.", *notes.remarks]))
    found = list(systems.values())
    chosen = (
        [each for each in found if label_of(each) == source.label]
        if source.label
        else _select(found, subject, notes)
    )
    if not chosen:
        notes.refuse(
            f"`label`: there is no such system. There are {listing(quote(label_of(each)) for each in found)}."
        )
    if source.units:
        _restore_factor(chosen, source, notes)
    return chosen


def label_of(system: _System) -> str:
    return " + ".join(compound.name for compound in system[0].compounds)


def _restore_factor(systems: list[_System], source: DataSource, notes: Notes) -> None:
    """The file states its units, but a paper's scale factor is sometimes lost on the way into it."""
    factor, unit = read_unit(source.units.get("y", ""), "fraction")
    if factor is None or unit or len(source.units) > 1 or [system[0].kind for system in systems] != ["solid"]:
        notes.refuse("for ThermoML, `units` can only give one `solute` a factor, as in `units: {y: 1e-5}`.")
    for part in systems[0]:
        y = part.fractions[0]
        part.fractions[0] = replace(y, values=y.values * factor, uncertainty=y.uncertainty * factor)
    notes.remark(f"the solubilities are multiplied by {factor:g}, as `units` says.")


def _data_sets(root: Element, compounds: dict[str, Compound], notes: Notes) -> Iterator[DataSet]:
    first_point = 1
    for number, element in enumerate(root.findall("PureOrMixtureData"), start=1):
        components = components_of(element)
        try:
            if not set(components) <= compounds.keys():
                raise Unsupported("a component is not among the file's compounds")
            yield read_data_set(element, first_point, notes)
        except Unsupported as reason:
            names = " + ".join(compounds[key].name for key in components if key in compounds)
            notes.remark(f"skipped data set {number} ({quote(names)}): {reason}.")
        first_point += len(element.findall("NumValues"))
    if root.find("ReactionData") is not None:
        notes.remark("skipped the reaction data.")


def _by_layout(points: Iterable[Point]) -> dict[frozenset[Key], list[Point]]:
    layouts = defaultdict(list)
    for point in points:
        layouts[frozenset(point.values)].append(point)
    return layouts


def _joined(data_sets: Iterable[DataSet]) -> Iterator[DataSet]:
    """NIST files P(T, x) in one set and y(T, x) in the next. Sets of the same phases are merged."""
    alike = defaultdict(list)
    for data_set in data_sets:
        alike[data_set.compounds, data_set.phases, data_set.crystal].append(data_set)
    for (compounds, phases, crystal), sets in alike.items():
        layouts = _by_layout(point for data_set in sets for point in data_set.points)
        freedom = len(compounds) - len(phases) + 2
        merged: list[Point] = []
        for points in layouts.values():
            can_join = crystal is None and len(layouts) <= _MOST_LAYOUTS
            for earlier in _by_layout(merged).values() if can_join else ():
                points = _join(earlier, points, freedom)
            merged += points
        yield DataSet(compounds, phases, crystal, merged)


def _join(earlier: list[Point], later: list[Point], freedom: int) -> list[Point]:
    """Adds each later point to the earlier one of the same state, and returns those that have none.

    By the phase rule, two points are one state if they agree in `freedom` values.
    """
    shared = sorted(earlier[0].values.keys() & later[0].values.keys()) if later else []
    if len(shared) < freedom or len(shared) in (len(earlier[0].values), len(later[0].values)):
        return later
    waiting: dict[tuple[float, ...], deque[Point]] = defaultdict(deque)
    for point in earlier:
        waiting[tuple(point.values[key][0] for key in shared)].append(point)
    unmatched = []
    for point in later:
        if partners := waiting.get(tuple(point.values[key][0] for key in shared)):
            partner = partners.popleft()
            partner.values = point.values | partner.values
        else:
            unmatched.append(point)
    return unmatched


def _column(points: list[Point], key: Key) -> tuple[Array, Array]:
    values, uncertainty = np.array([point.values.get(key, (np.nan, np.nan)) for point in points]).T
    return values, uncertainty


def _fractions(points: list[Point], key: Key, compound: Compound) -> Fractions:
    place = f"{key.basis} fraction of {quote(compound.name)}"
    return Fractions(
        place, *_column(points, key), key.quantity, compound.name, "mass" if key.basis == "mass" else "mole"
    )


def _observations(points: list[Point], fractions: list[Fractions], label: str, text: str) -> Observations:
    T, P = (Readings(key.quantity, *_column(points, key)) for key in (_T, _P))
    row = np.array([point.number for point in points])
    return Observations(row, T, P, fractions, {label: np.full(len(points), text, dtype=object)})


def _fluid(data_set: DataSet, points: list[Point], compounds: dict[str, Compound]) -> Observations:
    keys = sorted(points[0].values.keys() - {_T, _P})
    for phase in {key.quantity for key in keys}:
        bases = [key.basis for key in keys if key.quantity == phase]
        if len(bases) < len(data_set.compounds) - 1 or len(set(bases)) > 1:
            raise Unsupported("a phase's composition is not given in full, in mole or in mass fractions")
    kind = "vle" if not {"x", "xII"} <= data_set.phases else "vlle" if "y" in data_set.phases else "lle"
    fractions = [_fractions(points, key, compounds[key.compound]) for key in keys]
    members = tuple(compounds[key] for key in sorted(data_set.compounds, key=lambda key: (len(key), key)))
    return replace(_observations(points, fractions, "kind", kind), compounds=members, kind="fluid")


def _solid(data_set: DataSet, points: list[Point], compounds: dict[str, Compound]) -> Observations:
    keys = points[0].values.keys() - {_T, _P}
    own = [key for key in keys if key.compound == data_set.crystal and key.quantity == "y"]
    stated = [key for key in keys if key.compound != data_set.crystal]
    fluids = data_set.compounds - {data_set.crystal}
    if len(own) != 1 or len(stated) != len(fluids) - 1:
        raise Unsupported("they do not give one solubility and the solvent's composition")
    solute = compounds[own[0].compound]
    fractions, cosolvent = [_fractions(points, own[0], solute)], ""
    if stated:
        key = stated[0]
        share = _fractions(points, key, compounds[key.compound])
        if not key.of_solvent and key.basis != own[0].basis:
            raise Unsupported("they mix mole and mass fractions in one phase")
        values = share.values if key.of_solvent else share.values / (1 - fractions[0].values)
        (other,) = fluids - {key.compound}
        # The solvent is the larger part, whichever of the two the file states.
        minor, values = (key.compound, values) if np.median(values) <= 0.5 else (other, 1 - values)
        cosolvent, fluids = compounds[minor].name, fluids - {minor}
        fractions.append(replace(share, values=values, phase="cosolvent", label=cosolvent))
    solvent = compounds[next(iter(fluids))]
    return replace(
        _observations(points, fractions, "cosolvent", cosolvent), compounds=(solvent, solute), kind="solid"
    )


def _select(systems: list[_System], subject: Subject, notes: Notes) -> list[_System]:
    chosen = [system for system in systems if subject.kind in (None, system[0].kind)]
    if names := subject.components:
        chosen = [system for system in chosen if order_of(names, system[0].compounds) is not None]
    if solvent := subject.solvent:
        chosen = [system for system in chosen if position_among(solvent, system[0].compounds[:1]) == 0]
    if subject.solute or subject.smiles:
        chosen = _of_solute(chosen, subject, notes)
    if not chosen:
        wanted = names or filter(None, (subject.solvent, subject.solute or subject.smiles))
        held = (
            " + ".join(c.name for c in system[0].compounds) + f" ({system[0].kind})" for system in systems
        )
        notes.refuse(
            f"it has no {subject.kind} data of {' + '.join(wanted)}. It has {listing(map(quote, held))}."
        )
    return chosen


def _of_solute(systems: list[_System], subject: Subject, notes: Notes) -> list[_System]:
    """By name or structure; where the database lacks the solute, by formula."""
    names = list(filter(None, (subject.solute, subject.smiles and f"smiles={subject.smiles}")))
    formula = formula_of(subject.smiles) if subject.smiles else None
    if formula:
        systems = [system for system in systems if _same_formula(system[0].compounds[1].formula, formula)]
    for name in names:
        if found := [system for system in systems if position_among(name, system[0].compounds[1:]) == 0]:
            return found
    if any(map(find_identity, names)):
        systems = [system for system in systems if identity_of(system[0].compounds[1]) is None]
    if len(systems) == 1:
        notes.remark(f"{quote(systems[0][0].compounds[1].name)} is taken to be the solute.")
    return systems


def _same_formula(stated: str, formula: str) -> bool:
    return not stated or sorted(_ELEMENT.findall(stated)) == sorted(_ELEMENT.findall(formula))
