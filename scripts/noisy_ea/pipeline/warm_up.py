"""Work that a worker can do ahead, while Snakemake builds its graph of jobs."""

from importlib import import_module

from noisy_ea.setting import Setting


def solver() -> None:
    import_module("noisy_ea.exact.solver").exact_runtime(Setting("plus", 4, 1))


def libraries() -> None:
    import_module("noisy_ea.pipeline.steps")


def kernel() -> None:
    """Into numba's cache, from where Snakemake's process loads it."""
    _simulate(Setting("plus", 64, 1))


def algorithm() -> None:
    _simulate(Setting("plus", 64, 1, mu=2))


def _simulate(setting: Setting) -> None:
    import_module("noisy_ea.simulation.runner").run_once(setting)
