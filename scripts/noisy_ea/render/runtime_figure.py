"""An experiment's runtimes against n: Figures 1 and 2, and the figure of any other study."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.files import StrPath
from noisy_ea.render.canvas import drawing, look, size_axis
from noisy_ea.render.labels import algorithm_label
from noisy_ea.study.model import PAPER_FIGURES, Experiment

# In inches. It fits the text of LaTeX's article class.
WIDTH = 4.75
# In powers of two. Series stand this far apart, so that no bar hides another.
DODGE = 0.012
# A log axis that reaches further overflows in placing its ticks.
HIGHEST_DRAWN = 1e200
# A linear axis is of no use for a wider range than this.
LINEAR_RANGE = 10


def experiment_figure(
    experiment: Experiment, runtimes: DataFrame, paths: Iterable[StrPath]
) -> None:
    rows = runtimes[runtimes["experiment"] == experiment.name]
    normalised = _is_normalised(experiment, rows)
    with drawing(paths, WIDTH, 2.8 + 0.18 * len(experiment.algorithms)) as figure:
        axes = figure.subplots()
        scale = n_ln_n(rows["n"]) if normalised else 1
        # The paper's figures stay as they are printed.
        exact = experiment.name not in PAPER_FIGURES or not rows["runs"].any()
        plot_runtimes(axes, experiment, rows, scale, log=not normalised, exact=exact)
        axes.set_ylabel(r"Runtime $/\,(n\,\ln n)$" if normalised else "Runtime (evaluations)")
        short = all(a.name in ("plus", "comma", "one_plus_one") for a in experiment.algorithms)
        columns = 2 if short and all(len(a.lam.text) < 20 for a in experiment.algorithms) else 1
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, columnspacing=1.2)


def _is_normalised(experiment: Experiment, rows: DataFrame) -> bool:
    if experiment.plot != "auto":
        return experiment.plot == "normalised"
    values = rows["exact_mean"] / n_ln_n(rows["n"])
    return bool(values.max() / LINEAR_RANGE <= values.min() < HIGHEST_DRAWN)


def plot_runtimes(
    axes: Axes, experiment: Experiment, rows: DataFrame, scale: Series | int, log: bool, exact: bool
) -> None:
    """Means with standard deviations, lower bounds where runs were censored, and exact values."""
    measured = ["mean", "sd", "fastest", "mean_at_least", "exact_mean"]
    rows = rows.assign(**{column: rows[column].astype(float) / scale for column in measured})
    beyond = rows["exact_mean"] > HIGHEST_DRAWN
    rows["exact_mean"] = rows["exact_mean"].mask(beyond)
    simulated, count = rows["runs"].any(), len(experiment.algorithms)
    step = DODGE * max(np.ptp(np.log2(rows["n"])), 2) * min(1, 4 / count) * simulated
    for index, algorithm in enumerate(experiment.algorithms):
        series, style = rows[rows["algorithm"] == algorithm.name], look(index)
        series = series.assign(x=series["n"] * 2 ** (step * (index - (count - 1) / 2)))
        joined = not (exact and simulated and series["exact_mean"].notna().any())
        column = "mean" if simulated else "exact_mean"
        _line(
            axes,
            series,
            column,
            ls="-" if joined else "",
            label=algorithm_label(algorithm),
            **style,
        )
        if not joined:
            _line(axes, series, "exact_mean", ls="--", color=style["color"])
        _bars(axes, series.dropna(subset="mean"), log, style["color"])
        _line(axes, series, "mean_at_least", ls="", mfc="white", **style)
    notes = [
        ("exact mean", {"ls": "--"}, exact and simulated and rows["exact_mean"].notna().any()),
        ("hollow: censored, a lower bound", {"ls": "", "marker": "o"}, rows["censored"].any()),
        ("exact values above $10^{200}$ are not drawn", {"ls": ""}, exact and beyond.any()),
    ]
    for label, style, shown in notes:
        if shown:
            _line(
                axes, rows[:0].assign(x=[]), "mean", color="0.3", mfc="white", label=label, **style
            )
    size_axis(axes, rows["n"])
    if log and (rows[["mean", "mean_at_least", "exact_mean"]] > 0).any(axis=None):
        axes.set_yscale("log")


def _line(axes: Axes, series: DataFrame, column: str, **style: Any) -> None:
    """A labelled line is drawn even without points, for its entry in the legend."""
    points = series.dropna(subset=column)
    if len(points) or "label" in style:
        axes.plot(points["x"].to_numpy(), points[column].to_numpy(), **style)


def _bars(axes: Axes, points: DataFrame, log: bool, colour: str) -> None:
    """Drawn by hand: from `errorbar`, matplot2tikz makes a legend entry of every part."""
    low, high = points["mean"] - points["sd"], points["mean"] + points["sd"]
    # Where the deviation nears the mean, the bar ends in an arrowhead at the fastest run.
    cut = (low < points["mean"] / 10) & (low < points["fastest"]) if log else low < 0
    low = low.mask(cut, points["fastest"])
    if log:
        low = low.where(low > 0, points["mean"] / 100)
    if len(points):
        axes.vlines(points["x"], low, high, color=colour, lw=0.8)
    ends = points.assign(high=high, low=low.mask(cut), cut=low.where(cut))
    for column, marker in (("high", "_"), ("low", "_"), ("cut", "v")):
        _line(axes, ends, column, ls="", marker=marker, ms=4, mew=0.8, color=colour)
