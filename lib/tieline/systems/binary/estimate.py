"""The pure-component constants of a binary."""

import xarray as xr

from tieline.errors import InputError
from tieline.systems.binary.system import Binary
from tieline.systems.constants import components_to_dataset, resolve_components


def run(binary: Binary) -> xr.Dataset:
    names = binary.settings.components or binary.stages["ingest"]["component"].to_numpy().tolist()
    from_file = binary.settings.constants == "data"
    first, second = components = resolve_components(
        names, binary.constants, binary.stages["ingest"], from_file=from_file
    )
    if (first.Tc, first.Pc, first.omega) == (second.Tc, second.Pc, second.omega):
        raise InputError(
            f"components: {first.name} and {second.name} have the same constants, so they are the same "
            "substance to every model. If they are isomers, give each one's `Tb_K` under `components`."
        )
    return components_to_dataset(components)
