"""Lay one nested mapping over another, as overrides are laid over a study."""

import math
from typing import Any


def merged(old: Any, new: Any, depth: float = math.inf) -> Any:
    """Return `new` laid over `old`. Dicts are merged for `depth` levels, and all else replaced."""
    if depth < 1 or not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: merged(old.get(key), value, depth - 1) for key, value in new.items()}
