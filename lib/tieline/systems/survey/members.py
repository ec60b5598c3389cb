"""What the survey calls its binaries."""

from functools import cache

import xarray as xr

from tieline.substances.database import find_identity


def substance_names(correlate: xr.DataTree) -> tuple[str, str]:
    """A binary's two names, with the database's name in place of a bare CAS number."""
    constants = correlate["constants"]
    pairs = zip(constants["component"].to_numpy().tolist(), constants["cas"].to_numpy().tolist(), strict=True)
    first, second = (_name_of(cas) if name == cas else name for name, cas in pairs)
    return first, second


@cache
def _name_of(cas: str) -> str:
    identity = find_identity(cas)
    return identity.name if identity else cas
