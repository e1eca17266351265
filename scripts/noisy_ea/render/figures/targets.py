"""The figure of a traced experiment: the evaluations that each fitness takes to reach."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame, concat

from noisy_ea.analysis.summary import rows_by_point
from noisy_ea.render.figures.heights import Heights
from noisy_ea.render.figures.panels import Chart, Legend
from noisy_ea.render.figures.runtime import BUDGET
from noisy_ea.render.figures.series import Series, arrange
from noisy_ea.render.figures.ticks import even_ticks
from noisy_ea.render.figures.title import wording_of
from noisy_ea.study.model import Experiment, Point, Wording

# A line keeps about one point in each such share of its width and of its height.
FINEST = 1 / 40


def target_chart(experiment: Experiment, targets: DataFrame) -> Chart:
    """Return the chart, with a line for each point and a panel for each size."""
    lines = {p: _line(p, rows) for p, rows in rows_by_point(targets, experiment).items()}
    drawn = concat(lines.values()).drop(columns=["target", "optimum"])
    heights = Heights("Evaluations until reached", drawn, log=True)
    notes: Legend = {"median and quartiles": {"color": "0.85", "lw": 6}}
    if drawn["budget"].notna().any():
        notes["budget"] = BUDGET
    plot = partial(_plot, lines=lines, heights=heights)
    # The user's labels are for the axes of the experiment's own figure.
    wording = Wording(wording_of(experiment, experiment.singles).title)
    # The figure's title names a single size.
    by_size = ("n",) if len({point.setting.n for point in lines}) > 1 else ()
    return Chart(arrange(experiment.singles, by_size), plot, notes, wording, experiment.width)


def _line(point: Point, rows: DataFrame) -> DataFrame:
    """Return a point's medians and quartiles, from the first target that takes any time.

    If none takes any time, return only the highest target that most runs start at.
    """
    known = rows.dropna(subset="median")
    line = known[known["median"] > 0] if known["median"].any() else known.tail(1)
    line = _thinned(line)
    banded = (line["lower_quartile"] > 0) & line["upper_quartile"].notna()
    return line[["target", "median"]].assign(
        optimum=rows["target"].max(),
        lower=line["lower_quartile"].where(banded),
        upper=line["upper_quartile"].where(banded),
        budget=point.max_evaluations if rows["reached"].min() < point.runs else float("nan"),
    )


def _thinned(line: DataFrame) -> DataFrame:
    """Keep only the points that the eye can tell apart, since TeX has no memory for thousands."""
    if len(line) <= 2 / FINEST:
        return line
    # The line rises, so this counts the steps that it has made to the right and upwards.
    x, y = line["target"].to_numpy(), np.log(line["median"].to_numpy())
    steps = ((x - x[0]) / np.ptp(x) + (y - y[0]) / (np.ptp(y) or 1)) // FINEST
    is_first_of_step = np.diff(steps, prepend=-1) > 0
    is_before_jump_or_last = np.diff(steps, append=np.inf) > 1
    return line[is_first_of_step | is_before_jump_or_last]


def _plot(axes: Axes, panel: list[Series], lines: dict[Point, DataFrame], heights: Heights) -> None:
    own = [lines[series.curve.points[0]] for series in panel]
    for series, line in zip(panel, own, strict=True):
        x, y = line["target"].to_numpy(), heights.place(line["median"])
        colour, band = series.style["color"], line.dropna(subset="lower")
        axes.plot(x, y, color=colour)
        axes.plot(x[-1:], y[-1:], ls="", **series.style)
        if len(band) > 1:
            ends = heights.place(band["lower"]), heights.place(band["upper"])
            axes.fill_between(band["target"], *ends, color=colour, alpha=0.15, lw=0)
    together = concat(own)
    low, high = together["target"].min(), together["optimum"].max()
    whole = bool((together["target"] % 1 == 0).all())
    margin = (high - low) / 25 + max(abs(high) / 1e4, 0.5 if whole or high == 0 else 0)
    limits = low - margin, high + margin
    for budget in together["budget"].dropna().unique():
        axes.plot(limits, heights.place([budget] * 2), **BUDGET)
    ticks = even_ticks(max(limits[0], 0) if low >= 0 else limits[0], limits[1], most=5, whole=whole)
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set(xlim=limits, xlabel="Target: true fitness of the best parent")
    heights.apply(axes)
