"""Compile the kernels unless they are cached."""

import sys
from typing import Any

from tieline.compiled.cache import COMPILING, is_warm, keep_if_need_be_in
from tieline.study.jobs import logged
from tieline.study.layout import KERNEL_CACHE

job: Any = globals()["snakemake"]


def work() -> list[str]:
    if not is_warm():
        print(COMPILING, file=sys.__stderr__)
        from tieline.compiled.jit import fill_cache  # slow to import
        from tieline.equilibrium.kernels import batch

        fill_cache(batch)
    return []


keep_if_need_be_in(KERNEL_CACHE)
sys.exit(logged(job.log[0], work))
