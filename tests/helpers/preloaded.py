"""What the server of warm.py loads before it forks: the libraries, the fonts and the kernels."""

import gc
import io
from importlib import import_module

from matplotlib.figure import Figure

from noisy_ea import Setting, exact_runtime, simulate

for name in (
    "snakemake.cli",
    "snakemake.workflow",
    "snakemake.executors.local",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_pgf",
    "matplotlib.backends.backend_svg",
    "matplot2tikz",
    "noisy_ea.check.rebuild",
    "noisy_ea.engine.session",
    "noisy_ea.render.figures.canvas",
    "noisy_ea.render.figures.runtime",
    "noisy_ea.render.pages.report",
    "scipy.stats",
    "warm",
):
    import_module(name)

SETTING = Setting("plus", 16, 8, q=1)
exact_runtime(SETTING)
simulate(SETTING, 0)
FIGURE = Figure()
FIGURE.text(0, 0, "$n^2$")
FIGURE.savefig(io.BytesIO())
gc.freeze()
