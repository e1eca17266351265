"""Expected runtimes from a Markov chain. Shares no probability code with `noisy_ea.simulation`.

The names below load on first use: the workflow reads the claims' modules without needing numba.
"""

from pkgutil import resolve_name
from typing import Any

_HOMES = {
    "all_steps": "solver:all_steps",
    "quick_mean": "solver:quick_mean",
    "progress_axis": "transitions:progress_axis",
    "laws_at_distance": "solver:laws_at_distance",
    "kurtosis": "fourth_moment:exact_kurtosis",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return resolve_name(f"{__name__}.{_HOMES[name]}")
