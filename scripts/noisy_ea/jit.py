"""numba's compiler, with its cache wherever one can be written."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import crc32

from numba import njit
from numba.core.caching import FunctionCache

# Reference counting would cost more than the work: no compiled function allocates.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _ForgivingCache(FunctionCache):
    """numba's own fails on a full disk, and for ever on the files that one leaves cut short."""

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """numba notices an edit to the function's own file, but not to those that it calls."""
        neighbours = sorted(Path(self._py_func.__code__.co_filename).parent.glob("*.py"))
        code = crc32(b"".join(path.read_bytes() for path in neighbours))
        return *super()._index_key(signature, codegen), code

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # A damaged pickle can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def entry(**options: Any) -> Callable[[Callable], Any]:
    """For a function that Python calls. It releases the GIL."""

    def decorate(function: Callable) -> Any:
        dispatcher = njit(nogil=True, **OPTIONS, **options)(function)
        with suppress(RuntimeError):  # Neither the package's folder nor the home is writable.
            dispatcher._cache = _ForgivingCache(function)
        return dispatcher

    return decorate


def inner(**options: Any) -> Callable[[Callable], Any]:
    """For a function that only compiled ones call, which compiles faster.

    Keep it in its caller's folder: the cache does not notice edits elsewhere.
    """
    return njit(no_cpython_wrapper=True, **OPTIONS, **options)


def inlined(function: Callable) -> Any:
    """For what runs at every evaluation: a call would copy the descriptions of all its arrays."""
    return inner(forceinline=True)(function)
