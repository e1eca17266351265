"""Evolutionary algorithms under noise. These names are the public API; see docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from noisy_ea.support.errors import InputError

if TYPE_CHECKING:
    from noisy_ea.api.results import Results
    from noisy_ea.api.single_run import simulate
    from noisy_ea.api.whole_study import run_study
    from noisy_ea.exact.solver import exact_drift, exact_fitness, exact_runtime, exact_success
    from noisy_ea.model.setting import Setting
    from noisy_ea.theory.runtime_formula import formula_iterations

__all__ = [
    "InputError",
    "Results",
    "Setting",
    "exact_drift",
    "exact_fitness",
    "exact_runtime",
    "exact_success",
    "formula_iterations",
    "run_study",
    "simulate",
]

# Loaded on first use, so that a command is ready for Ctrl-C before any slow import.
_HOMES = {
    "Setting": "model.setting",
    "Results": "api.results",
    "run_study": "api.whole_study",
    "simulate": "api.single_run",
    "exact_drift": "exact.solver",
    "exact_fitness": "exact.solver",
    "exact_runtime": "exact.solver",
    "exact_success": "exact.solver",
    "formula_iterations": "theory.runtime_formula",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
