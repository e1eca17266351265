"""The figure of the runtime against λ and q, the best λ, and the approach to the threshold."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.questions.marks import OURS
from noisy_ea.render.figures.axes import NORMALISED, doublings, huge_size_axis, look, scale_for
from noisy_ea.render.labels import ALGORITHMS

SIZE = 9, 6.6
MAPPED_SIZE = 1024


def draw(figure: Figure, tables: Tables) -> None:
    scans = tables["lambda_map"]
    n = min(MAPPED_SIZE, scans["n"].max())
    maps, (left, right) = figure.subplots(2, 2)
    for selection, axes in zip(("plus", "comma"), maps, strict=True):
        grid = scans[(scans["selection"] == selection) & (scans["n"] == n) & scans["on_grid"]]
        values = grid.pivot(index="q", columns="lambda", values="normalised")
        cells = axes.pcolormesh(values.clip(upper=1e4), norm=LogNorm(3, 1e3), cmap="viridis_r")
        axes.set_xticks(np.arange(values.shape[1]) + 0.5, values.columns, fontsize=8)
        axes.set_yticks(np.arange(len(values)) + 0.5, [f"{q:g}" for q in values.index])
        axes.set(title=f"{ALGORITHMS[selection]}, $n = {n}$", xlabel=r"$\lambda$", ylabel="$q$")
        axes.grid(False)
    bar = figure.colorbar(cells, ax=maps, extend="max", label=NORMALISED)
    assert bar.solids is not None
    bar.solids.set_rasterized(False)
    _best(left, tables["best_lambda"].query("selection == 'comma'"))
    _approach(right, tables["lambda_threshold"])
    figure.suptitle(rf"How small may $\lambda$ be? Exact values: {OURS}")


def _best(axes: Axes, best: DataFrame) -> None:
    for index, (q, rows) in enumerate(best.groupby("q")):
        axes.plot(rows["n"], rows["best_lambda"], label=f"$q = {q:g}$", **look(index))
    axes.set(yscale="log", ylim=(4, 300), ylabel=r"Best $\lambda$", title=ALGORITHMS["comma"])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.legend(ncols=3, loc="lower center", columnspacing=1)
    scale_for("n", best["n"]).apply(axes)


def _approach(axes: Axes, table: DataFrame) -> None:
    groups = table.groupby(["selection", "chi", "q"], sort=False)
    for index, ((selection, chi, q), rows) in enumerate(groups):
        label = rf"{selection}, $\chi = {chi:g}$, $q = {q:g}$"
        axes.plot(doublings(rows["n"]), rows["over_limit"], label=label, **look(index))
    axes.axhline(1, color="0.3", lw=0.8)
    axes.set(ylim=(0, 1.1), title=r"Smallest $\lambda$ within twice the best runtime")
    axes.set_ylabel(r"$\lambda$ over $-\ln n\,/\ln(1 - e^{-\chi-q})$")
    axes.legend(loc="lower right")
    huge_size_axis(axes, doublings(table["n"]).max())
