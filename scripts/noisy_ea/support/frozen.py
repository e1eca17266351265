"""Read-only values, which threads can share safely."""

import copyreg
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any


def frozen(value: Any) -> Any:
    """Make mappings and arrays read-only, and turn lists into tuples, at every depth."""
    if isinstance(value, Mapping):
        return MappingProxyType({key: frozen(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        items = tuple(map(frozen, value))
        return value._make(items) if hasattr(value, "_make") else items
    if hasattr(value, "setflags"):
        value.setflags(write=False)
    return value


# Workers are sent such mappings, which pickle would refuse.
copyreg.pickle(MappingProxyType, lambda mapping: (frozen, (dict(mapping),)))
