"""A figure for each of our extensions."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.files import StrPath
from noisy_ea.render.canvas import drawing, look, size_axis
from noisy_ea.render.labels import ALGORITHMS
from noisy_ea.render.runtime_figure import plot_runtimes
from noisy_ea.study.model import Study

OURS = "our extension, not the authors' result"
MAPPED_SIZE = 1024
PANELS = {
    "one_bit": ("One-bit noise", r"Runtime $/\,(n\,\ln n)$", n_ln_n),
    "leading_ones": ("LeadingOnes under bit-wise noise", r"Runtime $/\,n^2$", lambda n: n**2),
}
QUESTIONS = ("lambda_map", *PANELS)


def draw(
    question: str, study: Study, tables: Mapping[str, DataFrame], paths: Iterable[StrPath]
) -> None:
    if question in PANELS:
        _panel_figure(question, study, tables["runtimes"], paths)
    else:
        _lambda_figure(tables, paths)


def _panel_figure(name: str, study: Study, runtimes: DataFrame, paths: Iterable[StrPath]) -> None:
    """A panel for each experiment whose name starts with this one."""
    title, label, scale = PANELS[name]
    experiments = [e for e in study.experiments.values() if e.name.split()[0] == name]
    with drawing(paths, 9, 3.8) as figure:
        panels = figure.subplots(1, len(experiments), sharey=True)
        for axes, experiment in zip(panels, experiments, strict=True):
            rows = runtimes[runtimes["experiment"] == experiment.name]
            plot_runtimes(axes, experiment, rows, scale(rows["n"]), log=True, exact=True)
            axes.set_title(experiment.name.removeprefix(name))
        panels[0].set_ylabel(label)
        figure.suptitle(f"{title}: {OURS}")
        figure.legend(*panels[-1].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def _lambda_figure(tables: Mapping[str, DataFrame], paths: Iterable[StrPath]) -> None:
    scans, best = tables["lambda_map"], tables["best_lambda"]
    n = min(MAPPED_SIZE, scans["n"].max())
    with drawing(paths, 9, 7) as figure:
        panels = figure.subplots(2, 2, sharey="row")
        for selection, (top, bottom) in zip(("plus", "comma"), panels.T, strict=True):
            grid = scans[(scans["selection"] == selection) & (scans["n"] == n) & scans["on_grid"]]
            values = grid.pivot(index="q", columns="lambda", values="normalised")
            cells = top.pcolormesh(values.clip(upper=1e4), norm=LogNorm(3, 1e3), cmap="viridis_r")
            top.set_xticks(np.arange(values.shape[1]) + 0.5, values.columns, fontsize=8)
            top.set_yticks(np.arange(len(values)) + 0.5, [f"{q:g}" for q in values.index])
            top.set(title=f"{ALGORITHMS[selection]}, $n = {n}$", xlabel=r"$\lambda$")
            top.grid(False)
            _best_lambdas(bottom, best[best["selection"] == selection])
        panels[0, 0].set_ylabel("$q$")
        panels[1, 0].set_ylabel(
            "$\\lambda$: best (solid), and smallest within\ntwice the best runtime (dashed)"
        )
        bar = figure.colorbar(cells, ax=panels[0], extend="max", label=r"Runtime $/\,(n\,\ln n)$")
        assert bar.solids is not None
        bar.solids.set_rasterized(False)
        handles, labels = panels[1, 0].get_legend_handles_labels()
        figure.legend(handles, labels, loc="outside lower center", ncols=len(labels))
        figure.suptitle(rf"How small may $\lambda$ be? Exact values: {OURS}")


def _best_lambdas(axes: Axes, best: DataFrame) -> None:
    for index, (q, rows) in enumerate(best.groupby("q")):
        axes.plot(rows["n"], rows["best_lambda"], label=f"$q = {q:g}$", **look(index))
        axes.plot(rows["n"], rows["smallest_lambda"], ls="--", mfc="white", **look(index))
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter("{x:g}")
    size_axis(axes, best["n"])
