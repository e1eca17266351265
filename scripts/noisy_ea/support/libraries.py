"""The libraries that we need, and the versions of those that can change an output."""

import os
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec

from noisy_ea.support.errors import InputError

NUMERICAL = ("numpy", "scipy", "numba", "mpmath")
FOR_OUTPUTS = ("pandas", "jinja2", "matplotlib", "matplot2tikz", "pillow", "fonttools", "typst")
# The modules that every run imports, apart from those that Snakemake needs itself.
NEEDED = (*NUMERICAL, "pandas", "matplotlib", "matplot2tikz", "typst")


def check_installed() -> None:
    """Raise InputError if a library is missing, as it is beside a user's own Snakemake."""
    if missing := [module for module in NEEDED if find_spec(module) is None]:
        raise InputError(
            f"this Python lacks {', '.join(missing)}. Run `make`, which installs all that noisy-ea "
            "needs, or create the conda environment in envs/environment.yaml and activate it"
        )


def check_compiler_enabled() -> None:
    """Raise InputError if numba's compiler is switched off."""
    value = os.environ.get("NUMBA_DISABLE_JIT", "").strip()
    if value.isdecimal() and int(value):
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but the simulators and solvers work only when they are "
            "compiled. Unset it"
        )


@cache
def versions(*libraries: str) -> tuple[str | None, ...]:
    """Return each library's installed version, or None if it is missing."""
    return tuple(map(_version, libraries))


def _version(library: str) -> str | None:
    try:
        return version(library)
    except PackageNotFoundError:
        return None
