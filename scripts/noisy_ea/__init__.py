"""Evolutionary algorithms under noise. These names are the whole public API.

>>> setting = Setting(selection="plus", n=64, lam=58, chi=1, q=1)
>>> round(exact_runtime(setting).mean_evaluations)
2982
"""

from noisy_ea.errors import InputError
from noisy_ea.exact.solver import exact_drift, exact_runtime
from noisy_ea.setting import Setting
from noisy_ea.simulation.runner import simulate

__all__ = ["InputError", "Setting", "exact_drift", "exact_runtime", "simulate"]
