"""Evolutionary algorithms under noise. These names are the public API; see docs/studies.md."""

from noisy_ea.errors import InputError
from noisy_ea.exact.solver import exact_drift, exact_runtime
from noisy_ea.setting import Setting
from noisy_ea.simulation.runner import simulate

__all__ = ["InputError", "Setting", "exact_drift", "exact_runtime", "simulate"]
