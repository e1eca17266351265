"""Fill the caches of compiled code, which `make` does on a spare core while Snakemake starts.

A run never depends on this. Whatever is not ready in time, it compiles itself.
"""

from importlib import import_module

from noisy_ea import exact_runtime, simulate
from noisy_ea.engine.warm_up import TINY

if __name__ == "__main__":
    exact_runtime(TINY)
    simulate(TINY)
    import_module("noisy_ea.render.figures.canvas")  # This loads matplotlib and lists the fonts.
