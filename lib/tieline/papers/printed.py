"""The printed figures of a paper on a solid, kept with the system's constants for the comparison."""

from collections.abc import Iterator

import pandas as pd
import xarray as xr

from tieline.constants import KELVIN
from tieline.systems.solid.published import read_text_table
from tieline.systems.solid.system import Solid


def estimate(solid: Solid) -> Iterator[tuple[str, xr.Dataset]]:
    """Over `figure`. The values stay text, as they were printed."""
    if solid.settings.published and (file := solid.settings.published.figures):
        table = read_text_table(file, ("table", "item", "cosolvent", "T_K", "value"))
        T = pd.to_numeric(table.pop("T_K"), errors="coerce").to_numpy(float)
        texts = {name: ("figure", column.tolist()) for name, column in table.items()}
        yield "printed", xr.Dataset({**texts, "T": ("figure", T, KELVIN)})
