"""Progress in a traced experiment: the evaluations that each fitness takes to reach."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from matplotlib.axes import Axes
from pandas import DataFrame

from noisy_ea.render.axes import look
from noisy_ea.render.labels import curve_label, statement
from noisy_ea.render.panels import MOST_CURVES, MOST_PANELS, Panel, draw_panels
from noisy_ea.setting import KEYS
from noisy_ea.study.model import Curve, Experiment


def target_figure(
    experiment: Experiment, targets: DataFrame, forms: Iterable[str]
) -> dict[str, str | bytes]:
    """A line for each point, and a panel for each size."""
    rows = dict(
        list(targets[targets["experiment"] == experiment.name].groupby(["algorithm", *KEYS]))
    )
    by_size = defaultdict(list)
    for curve in experiment.curves:
        for point in curve.points:
            along = {experiment.x: float(f"{point.columns()[experiment.x]:.4g}")}
            along = {key: int(x) if x.is_integer() else x for key, x in along.items()}
            given = curve.given | along | {"n": point.setting.n}
            by_size[point.setting.n].append(replace(curve, given=given, points=(point,)))
    groups = [
        (statement("n", n), lines[start : start + MOST_CURVES])
        for n, lines in sorted(by_size.items())
        for start in range(0, len(lines), MOST_CURVES)
    ]
    more = f", of {len(groups)} panels the last {MOST_PANELS}" * (len(groups) > MOST_PANELS)
    panels = [
        Panel(title + more, partial(_plot, lines=lines, rows=rows)) for title, lines in groups
    ]
    return draw_panels(panels[-MOST_PANELS:], forms)


def _plot(axes: Axes, lines: list[Curve], rows: dict[tuple, DataFrame]) -> None:
    budgets, positive = set(), False
    for index, line in enumerate(lines):
        (point,), colour = line.points, look(index)["color"]
        series = rows[point.algorithm, *point.setting.all_columns().values()]
        if series["reached"].min() < point.runs:
            budgets.add(point.max_evaluations or 0)
        series = series[series["median"] > 0]
        positive |= len(series) > 0
        axes.plot(series["target"], series["median"], color=colour, label=curve_label(line, lines))
        band = (
            series["lower_quartile"].where(series["lower_quartile"] > 0),
            series["upper_quartile"],
        )
        axes.fill_between(series["target"], *band, color=colour, alpha=0.15, lw=0)
    axes.plot([], [], color="0.85", lw=6, label="median, and the band between the quartiles")
    for index, budget in enumerate(sorted(budgets)):
        axes.axhline(budget, ls=":", color="0.3", label=None if index else "budget")
    axes.set(xlabel="Target: true fitness of the best parent", ylabel="Evaluations until reached")
    if positive:
        axes.set_yscale("log")
