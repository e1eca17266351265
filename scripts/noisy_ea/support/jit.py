"""Decorators that compile functions with numba, and cache the machine code where possible."""

import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba import njit
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from noisy_ea.support.files import file_digest, fingerprint, write_file
from noisy_ea.support.libraries import check_compiler_enabled

# Plain Python has other rules for overflow and for log(0), on which the compiled code relies.
check_compiler_enabled()

# Reference counting would cost more than the work: no compiled function allocates.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _MachineCode:
    """A store with one file for each compilation, named by a hash of all that determines it.

    It replaces numba's own store, whose index points at outdated code once a write has failed.
    """

    def __init__(self, folder: str, function: Callable) -> None:
        # numba notices an edit to the function's own file, but not to those that it calls.
        sources = [*sorted(Path(function.__code__.co_filename).parent.glob("*.py")), Path(__file__)]
        self._code = fingerprint(numba.__version__, *map(file_digest, sources))
        self._stem = Path(folder, function.__name__)

    def _path(self, key: Any) -> Path:
        """Return the file for numba's key, which has the types, processor and bytecode."""
        return Path(f"{self._stem}-{fingerprint(self._code, sys.version, repr(key))}.nbc")

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # A damaged pickle can raise anything.
            return pickle.loads(self._path(key).read_bytes())
        return None

    def save(self, key: Any, compiled: Any) -> None:
        write_file(self._path(key), dumps(compiled))


class _Cache(FunctionCache):
    """numba's cache, with our store, and tolerant of a full disk."""

    def __init__(self, function: Callable) -> None:
        super().__init__(function)
        self._cache_file = _MachineCode(self.cache_path, function)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # A full disk costs only time.
            super().save_overload(signature, compiled)


def entry(**options: Any) -> Callable[[Callable], Any]:
    """Return a decorator for a function that Python calls. It is cached, and releases the GIL."""

    def decorate(function: Callable) -> Any:
        dispatcher = njit(nogil=True, **OPTIONS, **options)(function)
        with suppress(RuntimeError):  # Neither the package's folder nor the home is writable.
            dispatcher._cache = _Cache(function)
        return dispatcher

    return decorate


def inner(**options: Any) -> Callable[[Callable], Any]:
    """Return a decorator for a function that only compiled ones call. That compiles faster.

    Keep such a function in its caller's folder, since the cache does not notice edits elsewhere.
    """
    return njit(no_cpython_wrapper=True, **OPTIONS, **options)


def inlined(function: Callable) -> Any:
    """Compile a function into its callers. Use this for code that runs at every evaluation.

    A real call would copy the descriptors of all its arrays.
    """
    return inner(forceinline=True)(function)
