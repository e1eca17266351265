"""The figure of the share of an experiment's runs that end within each budget."""

from functools import partial

from matplotlib.axes import Axes
from pandas import DataFrame, concat

from noisy_ea.analysis.summary import rows_by_point
from noisy_ea.render.figures.axes import Scale, scale_for
from noisy_ea.render.figures.heights import Heights
from noisy_ea.render.figures.measures import EXACT_SUCCESS, SUCCESS
from noisy_ea.render.figures.panels import NO_MARK, Chart, Legend
from noisy_ea.render.figures.runtime import EXACT_LINE, GREY, NO_CHANCE, lacks_chances
from noisy_ea.render.figures.series import Series, arrange
from noisy_ea.render.figures.title import wording_of
from noisy_ea.render.labels import divided
from noisy_ea.study.model import Experiment, Point


def distribution_chart(
    experiment: Experiment, shares: DataFrame, true_places: bool = False
) -> Chart:
    """Return the chart, with a line for each of the experiment's points."""
    lines = {
        point: rows.assign(x=rows["budget"] / experiment.divisor(point.setting))
        for point, rows in rows_by_point(shares, experiment).items()
    }
    scale = scale_for("budget", concat(lines.values())["x"].tolist(), true_places=true_places)
    label = divided("Budget (evaluations)", experiment)
    notes: Legend = {}
    simulated = shares["runs"].any()
    if simulated and shares["exact_success"].notna().any():
        notes["share of the runs"] = {"color": GREY}
        notes["exact chance"] = EXACT_LINE | {"color": GREY}
    if lacks_chances(experiment, shares):
        notes[NO_CHANCE] = NO_MARK
    quantity = SUCCESS if simulated else EXACT_SUCCESS
    heights = Heights(quantity, [0, 1], False, limits=experiment.ylim, true_places=true_places)
    plot = partial(_plot, lines=lines, scale=scale, heights=heights, label=label)
    singles = experiment.singles
    return Chart(arrange(singles), plot, notes, wording_of(experiment, singles), experiment.width)


def _plot(
    axes: Axes,
    panel: list[Series],
    lines: dict[Point, DataFrame],
    scale: Scale,
    heights: Heights,
    label: str,
) -> None:
    for series in panel:
        (point,), colour = series.curve.points, series.style["color"]
        line = lines[point]
        x, share = scale.place(line["x"]), line["success" if point.runs else "exact_success"]
        if share.isna().all():
            continue
        axes.plot(x, heights.place(share), color=colour)
        if point.runs and line["exact_success"].notna().any():
            axes.plot(x, heights.place(line["exact_success"]), color=colour, **EXACT_LINE)
        # The marker stands halfway up, since the lines meet at their ends.
        halfway = (share >= share.max() / 2).argmax() if share.any() else -1
        axes.plot([x[halfway]], heights.place([share.iloc[halfway]]), ls="", **series.style)
    scale.apply(axes)
    axes.set_xlabel(label)
    heights.apply(axes)
