"""Compile the kernels unless they are cached. Usage: warm_kernels.py [MARKER]"""

import sys

from tieline import atomic
from tieline.compiled.cache import is_warm, kernel_digest

if not is_warm():
    from tieline.compiled.jit import fill_cache
    from tieline.equilibrium.kernels import batch  # slow to import

    fill_cache(batch)
if len(sys.argv) > 1:
    atomic.write_text(sys.argv[1], kernel_digest())
