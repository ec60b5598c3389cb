"""Resuming after a run was killed, without `--unlock`."""

import atexit
import os
import shutil
import socket
from pathlib import Path

from tieline.atomic import PARTIAL

_RUNS = Path(".snakemake/tieline-runs")
_LOCKS = Path(".snakemake/locks")
_BACKUPS = Path(".snakemake/backups")


def register_run(results: str) -> None:
    """Record this run. If all earlier ones in this folder were killed, lift their lock and clear up.

    Only a process of this host can be seen to be dead. Another host's record counts while there is a lock.
    """
    _RUNS.mkdir(parents=True, exist_ok=True)
    own = _RUNS / f"{os.getpid()}@{socket.gethostname()}"
    inherited = own.exists()  # a container gives each run the same process id
    own.touch()
    atexit.register(own.unlink, missing_ok=True)
    # Snakemake removes this folder, and then cannot plan even a dry run where it may not write.
    atexit.register(_LOCKS.resolve().mkdir, parents=True, exist_ok=True)
    others, is_locked = [record for record in _RUNS.iterdir() if record != own], any(_LOCKS.glob("*"))
    if any(_may_be_alive(record.name, elsewhere=is_locked) for record in others):
        return
    if others or inherited:
        for path in (*_LOCKS.glob("*"), *others, *Path(results).rglob(f"{PARTIAL}*")):
            shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink(missing_ok=True)
    if not any(_LOCKS.glob("*")):
        shutil.rmtree(_BACKUPS, ignore_errors=True)  # Snakemake cannot back a folder up over an old backup


def _may_be_alive(record: str, elsewhere: bool) -> bool:
    process, _, host = record.partition("@")
    if host != socket.gethostname():
        return elsewhere
    try:
        os.kill(int(process), 0)  # signal 0 only asks
    except ProcessLookupError:
        return False
    except PermissionError:
        pass  # another user's
    return True
