"""Expected runtimes from a Markov chain. Shares no probability code with `noisy_ea.simulation`.

The names below load on first use: the workflow reads the claims' modules without needing numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from noisy_ea.exact.fourth_moment import exact_kurtosis
    from noisy_ea.exact.solver import (
        all_steps,
        exact_runtime,
        laws_at_distance,
        quick_mean,
        success_within,
    )
    from noisy_ea.exact.transitions import progress_axis

__all__ = [
    "all_steps",
    "exact_kurtosis",
    "exact_runtime",
    "laws_at_distance",
    "progress_axis",
    "quick_mean",
    "success_within",
]

_HOMES = {"exact_kurtosis": "fourth_moment", "progress_axis": "transitions"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'solver')}"), name)
