"""What the server of warm.py loads before it forks: the libraries, our code and the kernels."""

import gc
import pkgutil
from importlib import import_module

import snakemake.cli

import noisy_ea
from noisy_ea import Setting, exact_runtime, simulate
from noisy_ea.render.figures.canvas import encode, styled_figure
from noisy_ea.render.forms import FIGURE_FORMS

COMMANDS = "noisy_ea.__main__", "noisy_ea.snakemake"
OURS = [module.name for module in pkgutil.walk_packages(noisy_ea.__path__, "noisy_ea.")]
LOADED_LATE = "snakemake.workflow", "snakemake.executors.local", "smart_open", "scipy.stats"

for name in (*LOADED_LATE, "warm", *OURS):
    if name not in COMMANDS:
        import_module(name)
snakemake.cli.get_argument_parser()  # It loads the plugins.
for problem in ("onemax", "jump"):
    exact_runtime(setting := Setting("plus", 8, 8, q=1, problem=problem, k=2))
    simulate(setting)
with styled_figure(1, 1) as figure:
    figure.subplots().set_xlabel("$n^2$")
    encode(figure, FIGURE_FORMS)
gc.freeze()
