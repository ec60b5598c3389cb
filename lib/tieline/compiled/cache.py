"""Where compiled kernels are kept. Light to import: planning a workflow asks here."""

import hashlib
import os
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event
from typing import TextIO

_SOURCES = ("constants.py", "compiled/*.py", "eos/**/*.py", "equilibrium/kernels/*.py")
_announced = Event()


def announce_compilation(stream: TextIO) -> None:
    if not _announced.is_set():
        _announced.set()
        print("tieline: compiling the solvers. This happens once and takes about a minute.", file=stream)


@cache
def kernel_digest() -> str:
    """A digest of all kernels: Numba's own key misses a change in a function that another file calls."""
    digest = hashlib.sha256(f"{sys.implementation.cache_tag} {version('numba')}".encode())
    package = Path(__file__).parents[1]
    for source in (path for pattern in _SOURCES for path in sorted(package.glob(pattern))):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def cache_directory() -> Path:
    """Under TIELINE_CACHE if that is set, else in the user's cache folder."""
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("TIELINE_CACHE") or user_cache / "tieline") / kernel_digest()


def warm_marker() -> Path:
    """Written once every kernel is in the cache."""
    return cache_directory() / "complete"


def is_warm() -> bool:
    return os.path.exists(warm_marker())


def keep_if_need_be_in(folder: str) -> None:
    """Use `folder` as the cache if the usual one is neither filled nor can be written."""
    try:
        if not is_warm():
            cache_directory().mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=cache_directory()).close()
    except OSError as error:
        print(
            f"tieline: {error.filename} cannot be written; the solvers are kept in {folder}.", file=sys.stderr
        )
        os.environ["TIELINE_CACHE"] = os.path.abspath(folder)
