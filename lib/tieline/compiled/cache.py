"""Where compiled kernels are kept. Light to import: planning a workflow asks here."""

import hashlib
import os
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

_SOURCES = ("constants.py", "compiled/*.py", "eos/**/*.py", "equilibrium/kernels/*.py")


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
    return warm_marker().exists()
