"""How kernels are compiled and cached.

Kernels run without Numba's reference counting, which would cost more than their arithmetic. So they cannot
allocate on the heap: work arrays come from `vector`, `matrix` and `stack_of_matrices`, on the call stack.
Make these at the top of a function, never in a loop, and never return one.
"""

import contextlib
import hashlib
import inspect
import pickle
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from types import ModuleType
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
import numpy as np
from numba import types
from numba.core import caching
from numba.core.registry import CPUDispatcher
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin
from numba.np.arrayobj import populate_array

from tieline.arrays import Floats
from tieline.compiled.cache import announce_compilation, cache_directory, kernel_digest, warm_marker
from tieline.compiled.passes import KERNEL_NAMES, as_one_program

Array = Floats
Function = TypeVar("Function", bound=Callable[..., Any])

# No "nnan" or "ninf": the solvers detect a failed step by its NaN.
_OPTIONS = {
    "nopython": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz"},
    "_nrt": False,
}
_INTERNAL = {**_OPTIONS, "no_cpython_wrapper": True}
# NUMBA_DISABLE_JIT=1 runs the kernels as plain Python, for a debugger.
_INTERPRETED = vars(numba.config)["DISABLE_JIT"]


class _OneVersion(CPUDispatcher):
    """Numba would compile a function again for each constant that is passed to it."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template(tuple(types.unliteral(arg) for arg in args), kws)


def _internal(function: Function, **options: bool) -> Function:
    if _INTERPRETED:
        return function
    KERNEL_NAMES.add(function.__qualname__)
    return cast(Function, _OneVersion(function, targetoptions={**_INTERNAL, **options}))


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return _internal(function, forceinline=False)  # unset, it would follow whichever caller is compiled first


def inlined(function: Function) -> Function:
    """A kernel so short or so hot that a call would show in the profile."""
    return _internal(function, forceinline=True)


def choice(options: Sequence[Callable[..., Any]]) -> Callable[..., Any]:
    """The kernel `f(index, *arguments)` that calls `options[index]`: solvers compile once for all parts."""
    first, *others = options
    rest: Any = choice(others) if others else None

    def only(index: int, *arguments: Any) -> Any:
        return first(*arguments)

    def either(index: int, *arguments: Any) -> Any:
        return first(*arguments) if index == 0 else rest(index - 1, *arguments)

    chosen = either if others else only
    chosen.__qualname__ = f"{first.__name__}_of_{len(options)}"  # its name in the machine code
    return inlined(chosen)


def usually(count: int, function: Callable[..., Any]) -> Callable[..., Any]:
    """The kernel `f(count, *arguments)`, with a copy of the inlined `function` for that usual count."""

    def usual(*arguments: Any) -> Any:
        return function(count, *arguments)

    def either(given: int, *arguments: Any) -> Any:
        return special(*arguments) if given == count else function(given, *arguments)

    usual.__qualname__, either.__qualname__ = f"{function.__name__}_{count}", f"{function.__name__}_any"
    special = kernel(usual)
    return kernel(either)


def _allocate(context: Any, builder: Any, signature: Any, shape: Any) -> Any:
    itemsize = context.get_constant(types.intp, 8)
    count, strides = context.get_constant(types.intp, 1), list[Any]()
    for size in reversed(shape):
        strides.insert(0, builder.mul(count, itemsize))
        count = builder.mul(count, size)
    data = builder.alloca(context.get_data_type(types.float64), size=count)
    array = context.make_array(signature.return_type)(context, builder)
    populate_array(array, data, list(shape), strides, itemsize, meminfo=None)
    return array._getvalue()


def _put_on_stack(function: Callable[..., Array]) -> None:
    """In compiled code, replace a call of `function` by room on the stack for an array of that shape."""
    sizes = [types.intp] * len(inspect.signature(function).parameters)
    signature = types.Array(types.float64, len(sizes), "C")(*sizes)
    infer_global(function)(type("Allocation", (ConcreteTemplate,), {"cases": [signature]}))
    lower_builtin(function, *sizes)(_allocate)


def vector(size: int) -> Array:
    return np.empty(size)


def matrix(rows: int, columns: int) -> Array:
    return np.empty((rows, columns))


def stack_of_matrices(count: int, rows: int, columns: int) -> Array:
    return np.empty((count, rows, columns))


for _maker in (vector, matrix, stack_of_matrices):
    _put_on_stack(_maker)


class _DigestLocator(caching._CacheLocator):
    """Files compiled code by the kernels' content and the processor, not by a source's path and date."""

    def __init__(self, py_file: str) -> None:
        self._py_file = py_file

    def get_cache_path(self) -> str:
        # The nodes of a cluster may differ and yet share one folder.
        processor = f"{llvm.get_host_cpu_name()} {llvm.get_host_cpu_features().flatten()}"
        return str(cache_directory() / hashlib.sha256(processor.encode()).hexdigest()[:8])

    def get_source_stamp(self) -> str:
        return kernel_digest()

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_DigestLocator":
        return cls(py_file)


class _DigestCacheImpl(caching.CompileResultCacheImpl):
    _locator_classes: Any = (_DigestLocator,)


class _DigestCache(caching.FunctionCache):
    _impl_class = _DigestCacheImpl

    def __init__(self, function: Callable[..., None], size: int) -> None:
        """Each size has its own index. In a shared one, two processes could claim the same file."""
        super().__init__(function)
        name = f"{self._impl.filename_base}.n{size}"
        self._cache_file = caching.IndexDataCacheFile(self._cache_path, name, kernel_digest())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # The base class first imports all of Numba's compiler, which loading does not need.
        try:
            compiled = self._load_overload(sig, target_context)
        except (OSError, EOFError, pickle.UnpicklingError):  # cut short by a full disk or a power failure
            compiled = None
            with contextlib.suppress(OSError):
                self.flush()
        if compiled is None:
            announce_compilation(sys.stderr)
        return compiled

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError as error:
            warnings.warn(f"cannot keep the compiled solvers ({error}); set TIELINE_CACHE", stacklevel=1)


def array_type(dimensions: int, dtype: Any = types.float64, *, output: bool = False) -> Any:
    return types.Array(dtype, dimensions, "C", readonly=not output)


class EntryPoint:
    """A kernel that Python calls. It is compiled or loaded on first use.

    One with `sizes` has machine code of its own for each of these numbers of components, beside the general
    one. Its first argument is then a tuple of that length, or an empty one, since a tuple's length is a type.
    """

    def __init__(
        self, function: Callable[..., None], signature: tuple[Any, ...], sizes: Sequence[int]
    ) -> None:
        assert len(signature) + bool(sizes) == len(inspect.signature(function).parameters)
        self._function, self._signature, self._sizes = function, signature, sizes
        self._compiled: dict[int, Callable[..., None]] = {}

    def load(self, n_components: int = 0) -> Callable[..., None]:
        size = n_components if n_components in self._sizes else 0
        if size not in self._compiled:
            first = [(0,) * size] * bool(self._sizes)
            signature = (*map(numba.typeof, first), *self._signature)
            kernel = self._function if _INTERPRETED else self._compile(signature, size)
            self._compiled[size] = partial(kernel, *first)
        return self._compiled[size]

    def load_all(self) -> None:
        for size in (0, *self._sizes):
            self.load(size)

    def _compile(self, signature: tuple[Any, ...], size: int) -> Any:
        dispatcher: Any = CPUDispatcher(self._function, targetoptions={**_OPTIONS, "nogil": True})
        dispatcher._cache = _DigestCache(self._function, size)
        with as_one_program(self._function.__qualname__, size > 0):
            dispatcher.compile(signature)
        dispatcher.disable_compile()
        return dispatcher


def entry_point(*signature: Any, sizes: Sequence[int] = ()) -> Callable[[Callable[..., None]], EntryPoint]:
    return lambda function: EntryPoint(function, signature, sizes)


def fill_cache(module: ModuleType) -> None:
    """Compile every entry point of `module`, ahead of the jobs that need them."""
    for candidate in vars(module).values():
        if isinstance(candidate, EntryPoint):
            candidate.load_all()
    with contextlib.suppress(OSError):  # saving the code has warned already
        warm_marker().touch()
