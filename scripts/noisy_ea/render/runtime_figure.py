"""An experiment's runtimes along its axis."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.summary import settings_of
from noisy_ea.render.axes import LINEAR_RANGE, NORMALISED, Scale, look
from noisy_ea.render.labels import curve_label, statement, varying
from noisy_ea.render.panels import MOST_CURVES, MOST_PANELS, Panel, draw_panels
from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Curve, Experiment

# As a share of the axis. Series stand this far apart, so that no bar hides another.
DODGE = 0.012
# A log axis that reaches further overflows in placing its ticks.
HIGHEST_DRAWN = 1e200
MEASURED = ["mean", "sd", "fastest", "median", "exact_mean", "budget"]
NOTES: dict[str, tuple[str, dict]] = {
    "bars": ("mean and standard deviation", {"ls": "", "marker": "|", "ms": 8}),
    "exact": ("exact mean", {"ls": "--"}),
    "exact mark": ("exact mean", {"ls": "", "marker": "x"}),
    "median": ("hollow: censored runs, median", {"ls": "", "marker": "o"}),
    "budget": ("budget", {"ls": ":"}),
    "hopeless": ("most runs censored", {"ls": "", "marker": "2", "ms": 8}),
    "infinite": ("exact values beyond $10^{308}$ are left out", {"ls": ""}),
}


class Vertical(NamedTuple):
    normalised: bool
    log: bool
    exponents: bool  # Logarithms on a linear axis.


def experiment_figure(
    experiment: Experiment, runtimes: DataFrame, exact: bool, forms: Iterable[str]
) -> dict[str, str | bytes]:
    rows = runtimes[runtimes["experiment"] == experiment.name]
    rows.index = list(zip(rows["algorithm"], settings_of(rows), strict=True))
    vertical = _vertical(experiment.plot, rows)
    scale = Scale(experiment.x, rows[experiment.x])
    plot = partial(_plot, rows=rows, scale=scale, vertical=vertical, exact=exact)
    panels = [Panel(title, partial(plot, curves=curves)) for title, curves in split(experiment)]
    return draw_panels(panels, forms)


def split(experiment: Experiment) -> list[tuple[str, list[Curve]]]:
    """Too many curves go into panels: the fewest that one key gives, or else eight by eight."""
    curves = list(experiment.curves)
    if len(curves) <= MOST_CURVES:
        return [("", curves)]
    options = []
    for key in (*varying(curves), None):
        groups = defaultdict(list)
        for curve in curves:
            title = statement(key, curve.given[key]) if key else figure_text(curve.algorithm)
            groups[title].append(curve)
        if max(map(len, groups.values())) <= MOST_CURVES and len(groups) <= len(curves) / 2:
            options.append(list(groups.items()))
    if options and len(best := min(options, key=len)) <= MOST_PANELS:
        return best
    starts = range(0, len(curves), MOST_CURVES)[:MOST_PANELS]
    parts = [curves[start : start + MOST_CURVES] for start in starts]
    return [
        (f"Series {start + 1} to {start + len(part)} of {len(curves)}", part)
        for start, part in zip(starts, parts, strict=True)
    ]


def _vertical(plot: str, rows: DataFrame) -> Vertical:
    finite = rows["exact_mean"][np.isfinite(rows["exact_mean"])]
    relative = rows["exact_mean"] / n_ln_n(rows["n"])
    narrow = bool(relative.max() / LINEAR_RANGE <= relative.min() < HIGHEST_DRAWN)
    narrow &= not rows["censored"].any() and rows["exact_mean"].notna().all()
    # Over hundreds of doublings of n, raw runtimes would all lie on one line.
    normalised = plot == "normalised" or (plot == "auto" and (narrow or rows["n"].max() > 2**40))
    highest = (relative[finite.index] if normalised else finite).max()
    linear = normalised and (narrow or (plot == "normalised" and not highest > 1e6))
    exponents = bool(highest > HIGHEST_DRAWN)
    return Vertical(normalised, not (linear or exponents), exponents)


def _plot(
    axes: Axes, curves: list[Curve], rows: DataFrame, scale: Scale, vertical: Vertical, exact: bool
) -> None:
    simulated, notes, positive = rows["runs"].any(), set(), False
    step = DODGE * min(1, 4 / len(curves)) * simulated
    for index, curve in enumerate(curves):
        series = rows.loc[[(curve.algorithm, point.setting) for point in curve.points]]
        series = series.assign(budget=[point.max_evaluations for point in curve.points])
        series[MEASURED] = series[MEASURED].astype(float)
        if vertical.normalised:
            series[MEASURED] = series[MEASURED].div(n_ln_n(series["n"]), axis=0)
        series["x"] = scale.place(series[scale.key], step * (index - (len(curves) - 1) / 2))
        if simulated and not exact:
            series["exact_mean"] = np.nan
        notes |= {"infinite"} if np.isinf(series["exact_mean"]).any() else set()
        line = partial(_line, axes, vertical)
        style = look(index) | {"label": curve_label(curve, curves)}
        if simulated:
            notes |= _simulated(axes, series, vertical, style)
        else:
            line(series, "exact_mean", **style)
        values = series[["mean", "budget", "exact_mean"]]
        positive |= ((values > 0) & np.isfinite(values)).any(axis=None)
    for note, (label, style) in NOTES.items():
        if note in notes and not (note == "exact mark" and "exact" in notes):
            axes.plot([], [], color="0.3", mfc="white", label=label, **style)
    scale.apply(axes)
    label = NORMALISED if vertical.normalised else "Runtime (evaluations)"
    axes.set_ylabel(rf"{label}, $\log_{{10}}$" if vertical.exponents else label)
    if vertical.log and positive:
        axes.set_yscale("log")


def _simulated(axes: Axes, series: DataFrame, vertical: Vertical, style: dict) -> set[str]:
    """Returns what the legend has to explain."""
    line, colour = partial(_line, axes, vertical), style["color"]
    exact = int(np.isfinite(series["exact_mean"]).sum())
    line(series, "mean", ls="" if exact > 1 else "-", **style)
    line(series, "exact_mean", color=colour, **NOTES["exact" if exact > 1 else "exact mark"][1])
    _bars(axes, series.dropna(subset="mean"), vertical, colour)
    censored = series[series["censored"] > 0]
    hopeless = censored[censored["median"].isna()]
    line(censored, "median", ls="", mfc="white", color=colour, marker=style["marker"])
    line(hopeless, "budget", color=colour, **NOTES["hopeless"][1])
    if len(censored) and len(series) > 1:
        line(series, "budget", ls=":", color="0.3")
    elif len(censored):
        axes.axhline(series["budget"].iloc[0], ls=":", color="0.3")
    counts = {
        "bars": series["mean"].count(),
        "exact": exact > 1,
        "exact mark": exact == 1,
        "median": len(censored) - len(hopeless),
        "budget": len(censored),
        "hopeless": len(hopeless),
    }
    return {note for note, count in counts.items() if count}


def _line(axes: Axes, vertical: Vertical, series: DataFrame, column: str, **style: Any) -> None:
    """A labelled line is drawn even without points, for its entry in the legend."""
    points = series[np.isfinite(series[column])]
    if len(points) or "label" in style:
        axes.plot(points["x"].to_numpy(), _height(points[column], vertical), **style)


def _height(values: Any, vertical: Vertical) -> np.ndarray:
    heights = np.asarray(values, float)
    return np.log10(heights.clip(min=1e-3)) if vertical.exponents else heights


def _bars(axes: Axes, points: DataFrame, vertical: Vertical, colour: str) -> None:
    """Drawn by hand: from `errorbar`, matplot2tikz makes a legend entry of every part."""
    low, high = points["mean"] - points["sd"], points["mean"] + points["sd"]
    linear = not (vertical.log or vertical.exponents)
    # Where the deviation nears the mean, the bar ends at the fastest run, without a cap.
    cut = low < 0 if linear else (low < points["mean"] / 10) & (low < points["fastest"])
    low = low.mask(cut, points["fastest"])
    if not linear:
        low = low.where(low > 0, points["mean"] / 100)
    if len(points):
        axes.vlines(points["x"], _height(low, vertical), _height(high, vertical), colour, lw=0.8)
    for cap in (high, low.mask(cut)):
        ends = points.assign(cap=cap)
        _line(axes, vertical, ends, "cap", ls="", marker="_", ms=4, mew=0.8, color=colour)
