"""Work that a worker can do ahead, while Snakemake builds its graph of jobs."""

from importlib import import_module

from noisy_ea import exact
from noisy_ea.setting import Setting


def compile_solver() -> None:
    exact.exact_runtime(Setting("plus", 4, 1))


def load_matplotlib() -> None:
    import_module("noisy_ea.render.runtime_figure")


def compile_kernel() -> None:
    """Into numba's cache, from where Snakemake's process loads it."""
    _simulate(Setting("plus", 64, 1))


def compile_algorithm() -> None:
    _simulate(Setting("plus", 64, 1, mu=2))


def _simulate(setting: Setting) -> None:
    from noisy_ea.simulation.runner import run_once

    run_once(setting)
