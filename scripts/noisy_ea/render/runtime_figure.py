"""An experiment's runtimes along its axis."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame, concat
from pandas import Series as Column

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.summary import settings_of
from noisy_ea.render.axes import LINEAR_RANGE, NORMALISED, Scale, scale_for
from noisy_ea.render.heights import Heights
from noisy_ea.render.panels import Legend, draw_panels
from noisy_ea.render.series import Series, arrange
from noisy_ea.study.model import Experiment

# As a share of the axis. Series stand this far apart, so that no bar hides another.
DODGE = 0.012
# Over hundreds of doublings of n, raw runtimes would all lie on one line.
LARGEST_RAW_SIZE = 2**40
HIGHEST_LINEAR = 1e6
GREY = "0.3"
EXACT_LINE: dict[str, Any] = {"ls": "--"}
EXACT_MARK: dict[str, Any] = {"ls": "", "marker": "x"}
HOLLOW: dict[str, Any] = {"ls": "", "mfc": "white"}
# matplot2tikz would name a filled form of this mark, which PGF lacks.
HOPELESS: dict[str, Any] = {"ls": "", "marker": "2", "ms": 8, "mfc": "none"}
BUDGET: dict[str, Any] = {"ls": ":", "color": GREY}
CAP: dict[str, Any] = {"ls": "", "marker": "_", "ms": 4, "mew": 0.8}


def experiment_figure(
    experiment: Experiment, runtimes: DataFrame, exact: bool
) -> dict[str, str | bytes]:
    """By suffix. Without `exact`, simulated means stand alone."""
    rows = runtimes[runtimes["experiment"] == experiment.name]
    rows.index = list(zip(rows["algorithm"], settings_of(rows), strict=True))
    budgets = {(p.algorithm, p.setting): p.max_evaluations for p in experiment.points}
    rows = rows.assign(budget=np.array([budgets[point] for point in rows.index], float))
    normalised, log = _vertical_axis(experiment.plot, rows)

    simulated = bool(rows["runs"].any())
    marks = _marks(rows, log)
    if simulated and not exact:
        marks["exact"] = np.nan
    if normalised:
        marks = marks.div(n_ln_n(rows["n"]), axis=0)
    heights = Heights(NORMALISED if normalised else "Runtime (evaluations)", marks, log)

    scale = scale_for(experiment.x, rows[experiment.x].tolist())
    plot = partial(_plot, marks=marks, scale=scale, heights=heights, simulated=simulated)
    arrangement = arrange(list(experiment.curves))
    if not simulated:
        return draw_panels(arrangement, plot, {})
    shown = [_along(marks, series) for group in arrangement.groups for series in group.series]
    return draw_panels(arrangement, plot, _notes(concat(map(_with_exact_kinds, shown))))


def _vertical_axis(plot: str, rows: DataFrame) -> tuple[bool, bool]:
    """Whether it is normalised, and whether it is logarithmic."""
    relative = rows["exact_mean"] / n_ln_n(rows["n"])
    all_known = np.isfinite(relative).all() and not rows["censored"].any()
    narrow = all_known and relative.max() / LINEAR_RANGE <= relative.min()
    modest = not relative[np.isfinite(relative)].max() > HIGHEST_LINEAR
    if plot == "auto":
        return narrow or rows["n"].max() > LARGEST_RAW_SIZE, not (narrow and modest)
    return plot == "normalised", plot == "raw" or not modest


def _marks(rows: DataFrame, log: bool) -> DataFrame:
    """For each setting, the height of each kind of mark that it gets."""
    mean, censored = rows["mean"], rows["censored"] > 0
    low = mean - rows["sd"]
    # Where the deviation nears the mean, the bar ends at the fastest run, without a cap.
    cut = (low < mean / 10) & (low < rows["fastest"]) if log else low < 0
    return DataFrame(
        {
            "exact": rows["exact_mean"],
            "mean": mean,
            "top": mean + rows["sd"],
            "bottom": low.mask(cut, rows["fastest"]),
            "bottom_cap": low.mask(cut),
            "median": rows["median"].where(censored),
            "budget": rows["budget"].where(censored),
            "hopeless": rows["budget"].where(censored & rows["median"].isna()),
        }
    )


def _notes(marks: DataFrame) -> Legend:
    notes = {
        "mean": ("mean and standard deviation", {"ls": "", "marker": "|", "ms": 8}),
        "exact_line": ("exact mean", EXACT_LINE),
        "exact_mark": ("exact mean, one value", EXACT_MARK),
        "median": ("hollow: censored runs, median", HOLLOW | {"marker": "o"}),
        "budget": ("budget", BUDGET),
        "hopeless": ("most runs censored", HOPELESS),
    }
    present = marks.notna().any()
    return {
        label: style | {"color": GREY} for kind, (label, style) in notes.items() if present[kind]
    }


def _along(marks: DataFrame, series: Series) -> DataFrame:
    return marks.loc[[(point.algorithm, point.setting) for point in series.curve.points]]


def _with_exact_kinds(marks: DataFrame) -> DataFrame:
    """Along one series, exact values make a line if at least two are finite."""
    finite = np.isfinite(marks["exact"])
    in_line = finite & (finite.sum() > 1)
    return marks.assign(
        exact_line=marks["exact"].where(in_line), exact_mark=marks["exact"].mask(in_line)
    )


def _plot(
    axes: Axes,
    panel: list[Series],
    marks: DataFrame,
    scale: Scale,
    heights: Heights,
    simulated: bool,
) -> None:
    step = DODGE * min(1, 4 / len(panel)) if simulated else 0
    for index, series in enumerate(panel):
        values = [point.columns()[scale.key] for point in series.curve.points]
        x = scale.place(values, step * (index - (len(panel) - 1) / 2))
        own, draw = _along(marks, series), partial(_draw, axes, heights, x)
        if not simulated:
            beyond = np.isinf(own["exact"])
            draw(own["exact"].mask(beyond), **series.style)
            draw(own["exact"].where(beyond), ls="", **series.style)
            continue

        own, colour = _with_exact_kinds(own), series.style["color"]
        draw(own["mean"], ls="" if own["exact_line"].any() else "-", **series.style)
        draw(own["exact_line"], color=colour, **EXACT_LINE)
        draw(own["exact_mark"], color=colour, **EXACT_MARK)
        # By hand: from `errorbar`, matplot2tikz makes a legend entry of every part.
        if (barred := own["mean"].notna().to_numpy()).any():
            bottom, top = heights.place(own["bottom"]), heights.place(own["top"])
            axes.vlines(x[barred], bottom[barred], top[barred], colour, lw=0.8)
        draw(own["top"], color=colour, **CAP)
        draw(own["bottom_cap"], color=colour, **CAP)
        draw(own["median"], **series.style | HOLLOW)
        draw(own["hopeless"], color=colour, **HOPELESS)
        budgets = own["budget"].dropna()
        if budgets.nunique() == 1:
            axes.plot(scale.drawn(scale.limits), heights.place([budgets.max()] * 2), **BUDGET)
        else:
            draw(own["budget"], **BUDGET)
    scale.apply(axes)
    heights.apply(axes)


def _draw(axes: Axes, heights: Heights, x: np.ndarray, values: Column, **style: Any) -> None:
    if (known := values.notna().to_numpy()).any():
        axes.plot(x[known], heights.place(values[known]), **style)
