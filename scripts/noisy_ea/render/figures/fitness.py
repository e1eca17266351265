"""The figure of the true fitness of an experiment's runs over time."""

from functools import partial

from matplotlib.axes import Axes
from pandas import DataFrame, concat

from noisy_ea.analysis.summary import rows_by_point
from noisy_ea.render.figures.axes import Scale, scale_for
from noisy_ea.render.figures.heights import Heights
from noisy_ea.render.figures.measures import HIGHEST_LINEAR
from noisy_ea.render.figures.panels import NO_MARK, Chart, Legend
from noisy_ea.render.figures.runtime import EXACT_LINE, GREY
from noisy_ea.render.figures.series import Series, arrange
from noisy_ea.render.figures.title import wording_of
from noisy_ea.render.labels import divided
from noisy_ea.study.model import Experiment, Point

DRAWN = ["mean", "lower_quartile", "upper_quartile", "exact_mean"]
POINTS_BETWEEN_MARKERS = 15


def fitness_chart(experiment: Experiment, fitness: DataFrame, true_places: bool = False) -> Chart:
    """Return the chart, with a line for each of the experiment's points."""
    lines = {
        point: rows.assign(x=rows["budget"] / experiment.divisor(point.setting))
        for point, rows in rows_by_point(fitness, experiment).items()
    }
    scale = scale_for("budget", concat(lines.values())["x"].tolist(), true_places=true_places)
    simulated, values = fitness["mean"].notna().any(), fitness[DRAWN]
    quantity = "True fitness" if simulated else "Exact mean of the true fitness"
    log = values.min(axis=None) > 0 and values.max(axis=None) > HIGHEST_LINEAR
    heights = Heights(quantity, values, log, limits=experiment.ylim, true_places=true_places)
    label = divided("Evaluations", experiment)
    plot = partial(_plot, lines=lines, scale=scale, heights=heights, label=label)
    singles, notes = experiment.singles, _notes(lines) if simulated else {}
    if any(_lacks_exact(point, line) for point, line in lines.items()):
        notes["no exact mean where it is too costly"] = NO_MARK
    return Chart(arrange(singles), plot, notes, wording_of(experiment, singles), experiment.width)


def _notes(lines: dict[Point, DataFrame]) -> Legend:
    """Return the legend's entries for the kinds of line in a figure with runs."""
    notes: Legend = {"mean of the runs": {"color": GREY}, "quartiles": {"color": "0.85", "lw": 6}}
    if any(line["exact_mean"].notna().any() for line in lines.values()):
        notes["exact mean"] = EXACT_LINE | {"color": GREY}
    return notes


def _lacks_exact(point: Point, line: DataFrame) -> bool:
    """Return whether the solver has refused an exact mean that it normally gives."""
    is_usual = point.setting.has_chain and not point.setting.stops_when_sampled
    return is_usual and line["exact_mean"].isna().any()


def _plot(
    axes: Axes,
    panel: list[Series],
    lines: dict[Point, DataFrame],
    scale: Scale,
    heights: Heights,
    label: str,
) -> None:
    for index, series in enumerate(panel):
        (point,), colour = series.curve.points, series.style["color"]
        line = lines[point]
        x, mean = scale.place(line["x"]), line["mean" if point.runs else "exact_mean"]
        if mean.isna().all():
            continue
        y = heights.place(mean)
        axes.plot(x, y, color=colour)
        if point.runs:
            band = heights.place(line["lower_quartile"]), heights.place(line["upper_quartile"])
            axes.fill_between(x, *band, color=colour, alpha=0.15, lw=0)
        if point.runs and line["exact_mean"].notna().any():
            axes.plot(x, heights.place(line["exact_mean"]), color=colour, **EXACT_LINE)
        # A single marker would pass for an event. They are staggered, since lines may coincide.
        marked = slice(max(len(x) - 1 - 3 * index, 0), None, -POINTS_BETWEEN_MARKERS)
        axes.plot(x[marked], y[marked], ls="", **series.style)
    scale.apply(axes)
    axes.set_xlabel(label)
    heights.apply(axes)
