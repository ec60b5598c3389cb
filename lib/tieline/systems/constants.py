"""The pure-component constants of a system: where they come from, and how a result stores them."""

import math
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import xarray as xr

from tieline.constants import BAR
from tieline.errors import InputError
from tieline.substances.component import Component
from tieline.substances.database import identify
from tieline.systems.settings import ComponentConstants


def resolve_components(
    names: Sequence[str], given: Mapping[str, ComponentConstants], data: xr.DataTree | None = None
) -> list[Component]:
    """Each name's constants: the `given` ones, else those in the measurements' file, else the database's."""
    components = []
    for name in names:
        if name in given:
            component = _from_config(name, given[name])
            with suppress(InputError):
                _warn_of_unit_slip(component, Component.lookup(name))
        else:
            component = _from_data_file(data, name) or replace(Component.lookup(name), name=name)
        if component.cas is None:
            with suppress(InputError):  # given constants need no substance that the database knows
                identity = identify(name)
                component = replace(component, cas=identity.cas, molar_mass=identity.molar_mass)
        components.append(component)
    return components


def components_to_dataset(components: Sequence[Component]) -> xr.Dataset:
    """`Tc`, `Pc`, `omega`, `molar_mass`, `cas` and `source` over `component`."""
    return xr.Dataset(
        {
            "Tc": ("component", [float(c.Tc) for c in components], {"units": "K"}),
            "Pc": ("component", [float(c.Pc) for c in components], {"units": "Pa"}),
            "omega": ("component", [float(c.omega) for c in components], {"units": "1"}),
            "molar_mass": ("component", [c.molar_mass or math.nan for c in components], {"units": "kg/mol"}),
            "cas": ("component", [c.cas or "" for c in components]),
            "source": ("component", [c.source for c in components]),
        },
        coords={"component": [c.name for c in components]},
    )


def components_from_dataset(stored: xr.Dataset | xr.DataTree) -> list[Component]:
    """The inverse of `components_to_dataset`."""
    keys = ("component", "Tc", "Pc", "omega", "molar_mass", "cas", "source")
    rows = zip(*(stored.variables[key].values.tolist() for key in keys), strict=True)
    return [
        Component(name, Tc, Pc, omega, molar_mass=mass if mass > 0 else None, cas=cas or None, source=source)
        for name, Tc, Pc, omega, mass, cas, source in rows
    ]


def _from_config(name: str, given: ComponentConstants) -> Component:
    return Component(name, given.Tc_K, given.Pc_bar * BAR, given.omega, source=given.source)


def _from_data_file(data: xr.DataTree | None, name: str) -> Component | None:
    if data is None or "Tc" not in data or name not in (names := data.variables["component"].values.tolist()):
        return None
    Tc, Pc, omega = (float(data.variables[key].values[names.index(name)]) for key in ("Tc", "Pc", "omega"))
    if math.isnan(Tc + Pc + omega):
        return None
    return Component(name, Tc, Pc, omega, source="the data file")


def _warn_of_unit_slip(given: Component, known: Component) -> None:
    for unit, factor in (("MPa", 0.1), ("psia", 14.504), ("kPa", 100.0)):
        if math.isclose(given.Pc / known.Pc, factor, rel_tol=0.15):
            warnings.warn(
                f"components.{given.name}.Pc_bar is {given.Pc / BAR:g}, but the database has "
                f"{known.Pc / BAR:.4g} bar. Is it in {unit}?",
                stacklevel=2,
            )
    if math.isclose(given.Tc + 273.15, known.Tc, rel_tol=0.02):
        warnings.warn(
            f"components.{given.name}.Tc_K is {given.Tc:g}, but the database has {known.Tc:.4g} K. "
            "Is it in °C?",
            stacklevel=2,
        )
