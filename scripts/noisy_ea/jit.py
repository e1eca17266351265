"""numba's compiler, with its cache wherever one can be written."""

from collections.abc import Callable
from typing import Any

from numba import njit

# Reference counting would cost more than the work: no compiled function allocates.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def entry(**options: Any) -> Callable[[Callable], Any]:
    """For a function that Python calls. It releases the GIL."""

    def decorate(function: Callable) -> Any:
        try:
            return njit(nogil=True, cache=True, **OPTIONS, **options)(function)
        except RuntimeError:  # Neither the package's folder nor the home is writable.
            return njit(nogil=True, **OPTIONS, **options)(function)

    return decorate


def inner(**options: Any) -> Callable[[Callable], Any]:
    """For a function that only compiled ones call, which compiles faster.

    Keep it in its caller's file: the cache does not notice edits to another.
    """
    return njit(no_cpython_wrapper=True, **OPTIONS, **options)
