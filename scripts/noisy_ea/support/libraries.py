"""The libraries whose versions can change an output."""

from functools import cache
from importlib.metadata import PackageNotFoundError, version

NUMERICAL = ("numpy", "scipy", "numba", "mpmath")
FOR_OUTPUTS = ("pandas", "jinja2", "matplotlib", "matplot2tikz", "pillow", "fonttools", "typst")


@cache
def versions(*libraries: str) -> tuple[str | None, ...]:
    """Return each library's installed version, or None if it is missing."""
    return tuple(map(_version, libraries))


def _version(library: str) -> str | None:
    try:
        return version(library)
    except PackageNotFoundError:
        return None
