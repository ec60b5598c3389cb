"""Reading a paper's own constants and parameters."""

import numpy as np
import pandas as pd
import xarray as xr

from tieline.constants import BAR
from tieline.errors import InputError
from tieline.systems.solid.settings import Published


def published_sets(paper: Published) -> list[dict[str, object]]:
    """One record per set, with the keys of the estimated ones."""
    if paper.property_sets is None:
        return []
    table = _read(paper.property_sets, ("set", "Tb_K", "Tc_K", "Pc_bar", "omega"), key=("set",))
    return [
        {"variant": _variant(number), "Tb": Tb, "Tc": Tc, "Pc": Pc * BAR, "omega": omega, "ok": True}
        | {"source": "as published"}
        for number, Tb, Tc, Pc, omega in table.to_numpy()
    ]


def published_kij(file: str, variants: list[str]) -> xr.Dataset:
    """`kij` and `aard_percent` over `variant` and `isotherm`."""
    table = _read(file, ("set", "T_K", "kij", "aard_percent"), key=("set", "T_K"))
    table = table.sort_values("set").assign(variant=lambda rows: rows["set"].map(_variant))
    if unknown := sorted(set(table["variant"]) - set(variants)):
        raise InputError(f"{file}: has k for {', '.join(unknown)}, which `published.property_sets` lacks")
    grid = table.pivot(index="variant", columns="T_K").loc[table["variant"].unique()]
    dims = ("variant", "isotherm")
    return xr.Dataset(
        {
            "kij": (dims, grid["kij"].to_numpy(float), {"units": "1"}),
            "aard_percent": (dims, grid["aard_percent"].to_numpy(float), {"units": "%"}),
        },
        {"variant": list(grid.index), "isotherm": ("isotherm", list(grid["kij"].columns), {"units": "K"})},
    )


def _variant(number: float) -> str:
    return f"published-set{number:g}"


def _read(file: str, columns: tuple[str, ...], key: tuple[str, ...]) -> pd.DataFrame:
    table = read_text_table(file, columns).apply(pd.to_numeric, errors="coerce").astype(float)
    faults = [
        f"row {row + 2}, column {columns[at]}: not a number" for row, at in np.argwhere(~np.isfinite(table))
    ]
    faults += [
        f"row {row + 2}: repeats an earlier one" for row in np.flatnonzero(table.duplicated(list(key)))
    ]
    if faults:
        raise InputError("\n".join(f"{file}: {fault}" for fault in faults))
    return table


def read_text_table(file: str, columns: tuple[str, ...]) -> pd.DataFrame:
    try:
        table = pd.read_csv(file, dtype=str, keep_default_na=False, skipinitialspace=True, index_col=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: cannot be read as CSV ({error})") from None
    if table.empty or not set(columns) <= set(table.columns):
        raise InputError(f"{file}: needs rows under the header {','.join(columns)}")
    return table[list(columns)]
