"""How LLVM optimises the kernels: all those behind an entry point together, as one program.

Hidden from outside, they lose the arguments that they do not use, which are most of an array's, and a size
that is known reaches every loop. Only then does unrolling a loop over a few components gain anything.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
from numba.core import codegen
from numba.core.compiler_lock import global_compiler_lock

KERNEL_NAMES = set[str]()  # of the functions that only other kernels call


@contextmanager
def as_one_program(entry: str, is_sized: bool) -> Iterator[None]:
    """While the function named `entry` is compiled. The user's own Numba code is left as it was."""
    unrolls = False

    def passes(machine: Any, opt: int, **_: bool) -> Any:
        tuning = llvm.create_pipeline_tuning_options()
        tuning.speed_level, tuning.loop_unrolling = opt if unrolls else min(opt, 2), unrolls
        tuning.loop_interleaving = tuning.loop_vectorization = False
        return llvm.create_pass_builder(machine, tuning)

    def optimise(library: Any) -> None:
        nonlocal unrolls
        if library.name == entry:
            _relink(library._final_module, {"linkonce_odr"}, "internal")
        elif library.name in KERNEL_NAMES:
            # It never runs alone, so keep it for linking and compile none of it.
            library._shared_module = library._final_module.clone()
            _relink(library._shared_module, {"external"}, "linkonce_odr")
            _relink(library._final_module, {"external", "linkonce_odr"}, "internal")
        unrolls = is_sized and library.name == entry
        codegen.CPUCodeLibrary._optimize_final_module(library)
        unrolls = False

    with (
        global_compiler_lock,
        _replaced(codegen, "create_pass_builder", passes),
        _replaced(codegen.JITCodeLibrary, "_optimize_final_module", optimise),
    ):
        yield


def _relink(module: Any, old: set[str], new: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name in old:
            function.linkage = new


@contextmanager
def _replaced(owner: Any, name: str, new: Any) -> Iterator[None]:
    usual = getattr(owner, name)
    setattr(owner, name, new)
    try:
        yield
    finally:
        setattr(owner, name, usual)
