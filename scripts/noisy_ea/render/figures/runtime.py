"""An experiment's figure: its runtimes, or its shares of successes, along the key on its axis."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame, concat
from pandas import Series as Column

from noisy_ea.analysis.summary import endless, rows_by_point
from noisy_ea.render.figures.axes import Scale, scale_for
from noisy_ea.render.figures.extent import Extent, extent_of
from noisy_ea.render.figures.heights import Heights
from noisy_ea.render.figures.measures import BARS, Measure, along, marks_along, measure, rows_of
from noisy_ea.render.figures.panels import NO_MARK, Chart, Legend
from noisy_ea.render.figures.series import Series, arrange
from noisy_ea.render.figures.title import wording_of
from noisy_ea.render.labels import is_gaussian
from noisy_ea.study.model import Experiment

# Series are shifted by this share of the axis, so that no error bar hides another.
DODGE = 0.012
GREY = "0.3"
ABOVE_THE_AXIS = "higher means cut off"
HEAVY_TAIL = "median and quartiles (heavy tail)"
NO_CHANCE = "no exact chance where it is too costly"
EXACT_LINE: dict[str, Any] = {"ls": "--"}
EXACT_MARK: dict[str, Any] = {"ls": "", "marker": "x"}
HOLLOW: dict[str, Any] = {"ls": "", "mfc": "white"}
BUDGET: dict[str, Any] = {"ls": ":", "color": GREY}
# A series' own marker on the budget's line. It is not filled, since several may coincide.
HOPELESS: dict[str, Any] = {"ls": "", "mfc": "none"}
CAP: dict[str, Any] = {"ls": "", "marker": "_", "ms": 4, "mew": 0.8}


def experiment_chart(
    experiment: Experiment, runtimes: DataFrame, as_published: bool, true_places: bool = False
) -> Chart:
    """Return the experiment's chart. With `as_published`, it has no exact values or title."""
    rows = rows_of(experiment, runtimes)
    shown, simulated = measure(experiment, rows), bool(rows["runs"].any())
    marks = shown.marks
    if simulated and as_published:
        marks = marks.assign(exact=np.nan)
        if experiment.y != "success":  # Without exact values, the legend has room for more words.
            shown = shown._replace(bars=BARS[experiment.error_bars][1])
    curves = list(experiment.curves)
    if experiment.y == "success":
        extent = Extent([0, 1], is_cut=False)
    else:
        extent = extent_of(marks, curves, simulated, experiment.ylim)
    heights = Heights(
        shown.label,
        extent.values,
        shown.log,
        endless=bool((endless(rows) == np.isinf(marks["exact"])).all()),
        limits=experiment.ylim,
        true_places=true_places,
    )
    places = [place for curve in curves for place in curve.places]
    scale = scale_for(experiment.x, places, true_places=true_places)
    plot = partial(_plot, marks=marks, scale=scale, heights=heights, simulated=simulated)
    arrangement = arrange(curves, whole_labels=as_published)
    drawn = [series.curve for group in arrangement.groups for series in group.series]
    notes: Legend = {}
    if simulated:
        notes = _notes(concat(marks_along(marks, curve) for curve in drawn), shown)
    if experiment.y == "success" and lacks_chances(experiment, runtimes):
        notes[NO_CHANCE] = NO_MARK
    if extent.is_cut:
        notes[ABOVE_THE_AXIS] = NO_MARK
    wording = wording_of(experiment, curves, titled=not as_published)
    if wording.xlabel is None and experiment.x == "q" and is_gaussian(curves):
        wording = wording._replace(xlabel=r"Noise strength $\sigma$")
    return Chart(
        arrangement, plot, notes, wording, experiment.width, partial(_key, marks, simulated)
    )


def lacks_chances(experiment: Experiment, table: DataFrame) -> bool:
    """Return whether the solver has refused an exact chance of success that it normally gives."""
    rows = rows_by_point(table, experiment).items()
    return any(point.setting.has_chain and own["exact_success"].isna().any() for point, own in rows)


def _key(marks: DataFrame, simulated: bool, series: Series) -> dict[str, Any]:
    """Return the style of a series' entry in the legend: its own marker, and its kind of line."""
    own = marks_along(marks, series.curve)
    if not simulated:
        return series.style | {"ls": "-" if own["exact_line"].notna().any() else ""}
    if own["exact_line"].notna().any():
        return series.style | EXACT_LINE
    return series.style | {"ls": "-" if own["mean"].count() > 1 else ""}


def _notes(marks: DataFrame, shown: Measure) -> Legend:
    """Return a legend entry for each kind of mark that the figure has."""
    notes = {
        "top": (shown.bars, {"ls": "", "marker": "|", "ms": 8}),
        "exact_line": (shown.exact, EXACT_LINE),
        "exact_mark": (f"{shown.exact}, one value", EXACT_MARK),
        "median": ("median", HOLLOW | {"marker": "o"}),
        "heavy_median": (HEAVY_TAIL, HOLLOW | {"marker": "o"}),
        "budget": ("budget", BUDGET),
        "hopeless": ("most runs censored", HOPELESS | BUDGET | {"marker": "o"}),
    }
    present = marks.notna().any()
    return {
        label: style | {"color": GREY} for kind, (label, style) in notes.items() if present[kind]
    }


def _plot(
    axes: Axes,
    panel: list[Series],
    marks: DataFrame,
    scale: Scale,
    heights: Heights,
    simulated: bool,
) -> None:
    """Draw one panel's series."""
    step = DODGE * min(1, 4 / len(panel))
    budgets = [along(marks, series.curve)["budget"].dropna() for series in panel]
    share_a_budget = len({tuple(budget.unique()) for budget in budgets if len(budget)}) == 1
    for index, series in enumerate(panel):
        x, own = scale.place(series.curve.places), marks_along(marks, series.curve)
        in_place = partial(_draw, axes, heights, x)
        if not simulated:
            beyond = np.isinf(own["exact"])
            in_place(own["exact"].mask(beyond), **series.style)
            in_place(own["exact"].where(beyond), ls="", **series.style)
            continue

        shift = scale.sideways(axes, step * (index - (len(panel) - 1) / 2))
        draw, colour = partial(in_place, transform=shift), series.style["color"]
        draw(own["mean"], ls="" if own["exact_line"].notna().any() else "-", **series.style)
        in_place(own["exact_line"], color=colour, **EXACT_LINE)
        draw(own["exact_mark"], color=colour, **EXACT_MARK)
        # The bars are drawn by hand: matplot2tikz makes a legend entry of each part of `errorbar`.
        upper_ends = own["top"].fillna(own["heavy_high"])
        if (barred := upper_ends.notna().to_numpy()).any():
            bottom = heights.place(own["bottom"].fillna(own["heavy_low"]))
            top = heights.place(upper_ends)
            axes.vlines(x[barred], bottom[barred], top[barred], colour, lw=0.8, transform=shift)
        draw(own["top"], color=colour, **CAP)
        draw(own["bottom_cap"], color=colour, **CAP)
        draw(own["median"].fillna(own["heavy_median"]), **series.style | HOLLOW)
        draw(own["hopeless"], **series.style | HOPELESS)
        dotted = BUDGET if share_a_budget else BUDGET | {"color": colour}
        if own["budget"].nunique() == 1:
            axes.plot(scale.drawn(scale.limits), heights.place([own["budget"].max()] * 2), **dotted)
        else:
            in_place(own["budget"], **dotted)
    scale.apply(axes)
    heights.apply(axes)


def _draw(axes: Axes, heights: Heights, x: np.ndarray, values: Column, **style: Any) -> None:
    """Plot the values that are known, if there are any."""
    if (known := values.notna().to_numpy()).any():
        axes.plot(x[known], heights.place(values[known]), **style)
