"""An experiment's figure: its runtimes, or its shares of successes, along the key on its axis."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame, concat
from pandas import Series as Column

from noisy_ea.analysis.summary import endless, rows_by_point, settings_of
from noisy_ea.render.figures.axes import Scale, scale_for
from noisy_ea.render.figures.extent import Extent, extent_of
from noisy_ea.render.figures.heights import Heights
from noisy_ea.render.figures.measures import Measure, measure
from noisy_ea.render.figures.panels import NO_MARK, Chart, Legend
from noisy_ea.render.figures.series import Series, arrange
from noisy_ea.render.figures.title import wording_of
from noisy_ea.study.model import Experiment

# Series are shifted by this share of the axis, so that no error bar hides another.
DODGE = 0.012
GREY = "0.3"
ABOVE_THE_AXIS = "higher exact means are cut off"
HEAVY_TAIL = "hollow: median and quartiles, as a heavy tail spoils the mean"
NO_CHANCE = "no exact chance where it is too costly"
EXACT_LINE: dict[str, Any] = {"ls": "--"}
EXACT_MARK: dict[str, Any] = {"ls": "", "marker": "x"}
HOLLOW: dict[str, Any] = {"ls": "", "mfc": "white"}
# matplot2tikz would name a filled form of this mark, which PGF lacks.
HOPELESS: dict[str, Any] = {"ls": "", "marker": "2", "ms": 8, "mfc": "none"}
BUDGET: dict[str, Any] = {"ls": ":", "color": GREY}
CAP: dict[str, Any] = {"ls": "", "marker": "_", "ms": 4, "mew": 0.8}


def experiment_chart(
    experiment: Experiment, runtimes: DataFrame, as_published: bool, true_places: bool = False
) -> Chart:
    """Return the experiment's chart. With `as_published`, it has no exact values or title."""
    rows = runtimes[runtimes["experiment"] == experiment.name]
    rows.index = list(zip(rows["algorithm"], settings_of(rows), strict=True))
    budgets = {(p.algorithm, p.setting): p.max_evaluations for p in experiment.points}
    rows = rows.assign(budget=np.array([budgets[point] for point in rows.index], float))
    shown, simulated = measure(experiment, rows), bool(rows["runs"].any())
    marks = shown.marks.assign(exact=np.nan) if simulated and as_published else shown.marks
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
    everything = [series for group in arrangement.groups for series in group.series]
    notes: Legend = {}
    if simulated:
        notes = _notes(concat(_with_exact_kinds(_along(marks, one)) for one in everything), shown)
    if experiment.y == "success" and lacks_chances(experiment, runtimes):
        notes[NO_CHANCE] = NO_MARK
    if extent.is_cut:
        notes[ABOVE_THE_AXIS] = NO_MARK
    wording = wording_of(experiment, curves, titled=not as_published)
    return Chart(arrangement, plot, notes, wording, partial(_key, marks, simulated))


def lacks_chances(experiment: Experiment, table: DataFrame) -> bool:
    """Return whether the solver has refused an exact chance of success that it normally gives."""
    rows = rows_by_point(table, experiment).items()
    return any(point.setting.has_chain and own["exact_success"].isna().any() for point, own in rows)


def _key(marks: DataFrame, simulated: bool, series: Series) -> dict[str, Any]:
    """Return the style of a series' entry in the legend: its own marker, and its kind of line."""
    own = _with_exact_kinds(_along(marks, series))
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
        "median": ("hollow: censored runs, median", HOLLOW | {"marker": "o"}),
        "heavy_median": (HEAVY_TAIL, HOLLOW | {"marker": "o"}),
        "budget": ("budget", BUDGET),
        "hopeless": ("most runs censored", HOPELESS),
    }
    present = marks.notna().any()
    return {
        label: style | {"color": GREY} for kind, (label, style) in notes.items() if present[kind]
    }


def _along(marks: DataFrame, series: Series) -> DataFrame:
    """Return the rows of `marks` for the series' points, in their order."""
    return marks.loc[[(point.algorithm, point.setting) for point in series.curve.points]]


def _with_exact_kinds(marks: DataFrame) -> DataFrame:
    """Split one series' exact values into a line, if two are finite, and single marks."""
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
    """Draw one panel's series."""
    step = DODGE * min(1, 4 / len(panel))
    for index, series in enumerate(panel):
        x, own = scale.place(series.curve.places), _with_exact_kinds(_along(marks, series))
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
        draw(own["hopeless"], color=colour, **HOPELESS)
        budgets = own["budget"].dropna()
        is_constant = len({point.max_evaluations for point in series.curve.points}) == 1
        if is_constant and len(budgets):
            axes.plot(scale.drawn(scale.limits), heights.place([budgets.max()] * 2), **BUDGET)
        else:
            in_place(own["budget"], marker="_" if len(budgets) == 1 else "", **BUDGET)
    scale.apply(axes)
    heights.apply(axes)


def _draw(axes: Axes, heights: Heights, x: np.ndarray, values: Column, **style: Any) -> None:
    """Plot the values that are known, if there are any."""
    if (known := values.notna().to_numpy()).any():
        axes.plot(x[known], heights.place(values[known]), **style)
