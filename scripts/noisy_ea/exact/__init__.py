"""Exact runtimes from Markov chains. Start with `solver.py`, which chooses the method.

This package shares no probability code with `noisy_ea.simulation`, so that their agreement is
evidence. The names below are imported on first use, because the solvers load numba, which is slow
and which the workflow does not need while it only reads its rules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from noisy_ea.exact.banded.fourth_moment import exact_kurtosis
    from noisy_ea.exact.banded.laws import all_steps, laws_at_distance
    from noisy_ea.exact.banded.transitions import progress_axis
    from noisy_ea.exact.solver import exact_runtime, fitness_at, quick_mean, success_within

__all__ = [
    "all_steps",
    "exact_kurtosis",
    "exact_runtime",
    "fitness_at",
    "laws_at_distance",
    "progress_axis",
    "quick_mean",
    "success_within",
]

_HOMES = {
    "all_steps": "banded.laws",
    "exact_kurtosis": "banded.fourth_moment",
    "exact_runtime": "solver",
    "fitness_at": "solver",
    "laws_at_distance": "banded.laws",
    "progress_axis": "banded.transitions",
    "quick_mean": "solver",
    "success_within": "solver",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
