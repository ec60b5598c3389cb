"""Several steps in one process, which spares each of them a start that takes longer than its work."""

from collections.abc import Collection, Iterable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from tieline.compiled.cache import announce_compilation, is_warm, keep_if_need_be_in
from tieline.errors import InputError
from tieline.study.jobs import logged
from tieline.study.layout import KERNEL_CACHE, SECTION, StudyPaths
from tieline.study.receipts import is_current

Steps = Sequence[tuple[str, dict[str, Any], list[str]]]
"""One system's steps in order, each with its parameters and its inputs."""


def run_step(
    paths: StudyPaths, name: str, step: str, params: dict[str, Any], inputs: list[str]
) -> Iterable[str]:
    module = import_module("tieline.study.section" if step == SECTION else "tieline.study.stages")
    return module.run(paths, name, step, params, inputs)


def run_outdated(
    paths: StudyPaths, name: str, steps: Steps, forced: Collection[str] = (), *, echo: bool = True
) -> str | None:
    """Returns the step that failed, if one did. A step whose inputs came out unchanged is not run again."""
    for step, params, inputs in steps:
        is_due = step in forced or not is_current(paths.receipt(name, step), params, inputs)
        if is_due and logged(
            paths.log(name, step), partial(run_step, paths, name, step, params, inputs), echo
        ):
            return step
    return None


def run_batch(paths: StudyPaths, systems: dict[str, Steps], forced: Collection[str], done: str) -> list[str]:
    """A system that fails stops none of the others."""
    if failed := [name for name, steps in systems.items() if run_outdated(paths, name, steps, forced)]:
        raise InputError(f"{', '.join(failed)}: each has the cause in its own log")
    Path(done).touch()
    return []


def warm_kernels(notice: Any) -> list[str]:
    """Compile the solvers unless they are cached, and say so on the stream `notice`."""
    keep_if_need_be_in(KERNEL_CACHE)
    if not is_warm():
        announce_compilation(notice)
        from tieline.compiled.jit import fill_cache  # slow to import
        from tieline.equilibrium.kernels import batch

        fill_cache(batch)
    return []
