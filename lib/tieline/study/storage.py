"""Results on disk: netCDF files that carry a format version and appear whole or not at all."""

import os

# Read by HDF5 when it is loaded. Its locks fail on NFS and Lustre, and each file has one writer anyway.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

from collections.abc import Callable
from pathlib import Path

import netCDF4  # noqa: F401  (xarray's engine; named here so that an upgrade of it reruns the stages)
import xarray as xr

from tieline.atomic import replacing
from tieline.errors import InputError

FORMAT_VERSION = 1

# MIGRATIONS[n] turns a result of format n into one of format n + 1.
MIGRATIONS: dict[int, Callable[[xr.DataTree], xr.DataTree]] = {}


def write_result(result: xr.Dataset | xr.DataTree, path: str | Path) -> None:
    tree = xr.DataTree(result.copy()) if isinstance(result, xr.Dataset) else result.copy()
    _require_units(tree)
    tree.attrs = {**tree.attrs, "format_version": FORMAT_VERSION}
    with replacing(path) as partial:
        tree.to_netcdf(partial, engine="netcdf4")


def read_result(path: str | Path) -> xr.DataTree:
    """Load a result into memory, in the current format."""
    try:
        with xr.open_datatree(path, engine="netcdf4", decode_times=False, decode_timedelta=False) as stored:
            tree = stored.load()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Delete it and run again.") from error
    for node in tree.subtree:
        for variable in node.variables.values():
            variable.encoding = {}  # or a string width or chunk size would follow it into the next file
    return _migrate(tree, path)


def _migrate(tree: xr.DataTree, path: str | Path) -> xr.DataTree:
    if "format_version" not in tree.attrs:
        raise InputError(f"{path}: has no format version, so it is not a tieline result.")
    version = int(tree.attrs["format_version"])
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: format {version} is newer than this tieline reads. Upgrade tieline.")
    for step in range(version, FORMAT_VERSION):
        if step not in MIGRATIONS:
            raise InputError(f"{path}: format {version} is no longer read. Delete it and run again.")
        tree = MIGRATIONS[step](tree)
    tree.attrs["format_version"] = FORMAT_VERSION
    return tree


def _require_units(tree: xr.DataTree) -> None:
    """Integers are counts or labels, so their unit is 1. A real number must state its own."""
    missing = []
    for node in tree.subtree:
        for name, variable in node.to_dataset(inherit=False).variables.items():
            if variable.dtype.kind in "iu":
                node.variables[name].attrs.setdefault("units", "1")
            elif variable.dtype.kind == "f" and "units" not in variable.attrs:
                missing.append(f"{node.path.rstrip('/')}/{name}")
    if missing:
        raise ValueError(f"variables without units: {', '.join(missing)}")
