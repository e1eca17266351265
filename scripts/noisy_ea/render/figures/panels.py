"""Lay out a chart's panels in a grid that fits a page, and render it in each form."""

import sys
from collections.abc import Callable, Collection
from math import ceil
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from noisy_ea.render.figures.canvas import UsersFigure, encode, styled_figure
from noisy_ea.render.figures.glyphs import missing_characters, spelled_out
from noisy_ea.render.figures.legends import add_heading
from noisy_ea.render.figures.lettering import wrap
from noisy_ea.render.figures.series import Arrangement, Series
from noisy_ea.render.figures.ticks import thin_labels
from noisy_ea.render.forms import PICTURE_FORMS, TEX_FORMS
from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Wording

# These lengths are in inches. The first three are a figure's width if the study gives none.
ONE_PANEL, SEVERAL_PANELS = 4.75, 7
IN_TEX = 3.1  # It fits the article class's column of 229 pt.
TALLEST = 6.6  # It leaves room for a caption on a page of llncs, which has 7.6.
NARROW_PANEL, LOWEST_PANEL = 1.5, 0.7
AXIS_LABELS = 0.5  # What the ticks and the text of an axis take.
MOST_ROWS = 6
# The style of a note without a marker. matplot2tikz draws a line in any case, so it is white.
NO_MARK = {"color": "white"}
CLEAR_LINE = "\r\x1b[K"

# For each label of a legend, the style of its line.
Legend = dict[str, dict[str, Any]]
Plot = Callable[[Axes, list[Series]], None]


class Chart(NamedTuple):
    """A figure that is ready to be drawn."""

    arrangement: Arrangement
    plot: Plot
    notes: Legend  # They explain marks that belong to no one series.
    wording: Wording
    width: float | None  # In inches, if the study gives it.
    # The style of a series' entry in the legend.
    key_of: Callable[[Series], dict[str, Any]] = lambda series: series.style


class Grid(NamedTuple):
    """A figure's width in inches, its rows and columns of panels, and its font size in points."""

    width: float
    rows: int
    columns: int
    font: float


def in_forms(chart: Chart, forms: Collection[str]) -> dict[str, str | bytes]:
    """Render the chart in these forms, and return each file's content by its suffix."""
    _warn_of_missing_characters([*_series_legend(chart), *filter(None, chart.wording)])
    drawn: dict[str, str | bytes] = {}
    # TeX has its own way with the characters that our fonts lack.
    for kind, width, spelled in ((PICTURE_FORMS, None, spelled_out), (TEX_FORMS, IN_TEX, str)):
        if wanted := [form for form in kind if form in forms]:
            grid = _grid(chart, width)
            with styled_figure(grid.width, 1, grid.font) as figure:
                _lay_out(figure, chart, grid, spelled)
                drawn |= encode(figure, wanted)
    return drawn


def as_figure(chart: Chart) -> Figure:
    """Return the chart as a matplotlib figure that a user can add to."""
    grid = _grid(chart, None)
    with styled_figure(grid.width, 1, grid.font, UsersFigure) as figure:
        _lay_out(figure, chart, grid, spelled_out)
    return figure


def _grid(chart: Chart, default_width: float | None) -> Grid:
    """Choose a grid with as few rows as the width allows, and a font that suits its panels."""
    panels = len(chart.arrangement.groups)
    width = chart.width or default_width or (ONE_PANEL if panels == 1 else SEVERAL_PANELS)
    rows = min(ceil(panels / (width // NARROW_PANEL)), MOST_ROWS)
    columns = ceil(panels / rows)
    if width / columns >= ONE_PANEL:
        return Grid(width, rows, columns, font=9)
    return Grid(width, rows, columns, font=8 if width / columns >= 2 else 7)


def _series_legend(chart: Chart) -> Legend:
    """Return the legend's entries for the series. A lone series without a label gets none."""
    if chart.arrangement.code:
        return chart.arrangement.code
    everything = [series for group in chart.arrangement.groups for series in group.series]
    legend: Legend = {}
    for series in everything:
        legend.setdefault(series.label, chart.key_of(series))
    curve = everything[0].curve
    is_only_a_key = [label.strip() for label in legend] == [figure_text(curve.algorithm)]
    return {} if is_only_a_key and curve.label is None else legend


def _notes(chart: Chart) -> Legend:
    """Return the legend's entries that belong to no series."""
    if left_out := chart.arrangement.left_out:
        return chart.notes | {f"{left_out} more panels are left out; see the tables": NO_MARK}
    return chart.notes


def _warn_of_missing_characters(labels: list[str]) -> None:
    if missing := dict.fromkeys(c for label in labels for c in missing_characters(label)):
        named = ", ".join(f"{character!r} (U+{ord(character):04X})" for character in missing)
        start = CLEAR_LINE if sys.stderr.isatty() else ""  # The bar may stand there.
        print(f"{start}warning: the figures' fonts lack {named}; codes are shown", file=sys.stderr)


def _lay_out(figure: Figure, chart: Chart, grid: Grid, spelled: Callable[[str], str]) -> None:
    """Draw the legend and the panels, and give the figure the height that they need."""
    wording = Wording(*(text and spelled(text) for text in chart.wording))
    blocks = [
        [(spelled(label), style) for label, style in legend.items()]
        for legend in (_series_legend(chart), _notes(chart))
    ]
    heading = add_heading(figure, wording.title or "", blocks, 9 if grid.font == 9 else 7)
    # A narrow panel is nearly square, and a wide one has the proportions of the paper's figures.
    usual = 0.75 + 0.43 * grid.width / grid.columns
    body = grid.rows * max(min(usual, (TALLEST - heading) / grid.rows), LOWEST_PANEL)
    height = round(heading + body, 2)
    figure.set_figheight(height)
    share = body / height  # matplotlib measures the gaps in the whole figure, legend included.
    figure.set_layout_engine(ConstrainedLayoutEngine(rect=(0, 0, 1, share), hspace=0.05 * share))

    # In points, and no larger than a panel will turn out.
    across = 72 * (grid.width - AXIS_LABELS) / grid.columns - grid.font
    up = 72 * body / grid.rows - 5 * grid.font
    for index, group in enumerate(chart.arrangement.groups):
        axes = figure.add_subplot(grid.rows, grid.columns, index + 1)
        chart.plot(axes, group.series)
        axes.set_title(wrap(group.title, across, grid.font), pad=4)
        thin_labels(axes, across, up, grid.font)
        if index % grid.columns:  # All panels have the same vertical axis.
            axes.set_yticklabels([])

    first = figure.axes[0]
    xlabel = first.get_xlabel() if wording.xlabel is None else wording.xlabel
    ylabel = first.get_ylabel() if wording.ylabel is None else wording.ylabel
    xlabel = wrap(xlabel, 72 * (grid.width - AXIS_LABELS), grid.font)
    ylabel = wrap(ylabel, 72 * (body - AXIS_LABELS / 2), grid.font)
    if len(figure.axes) == 1:
        first.set(xlabel=xlabel, ylabel=ylabel)
        return
    for axes in figure.axes:
        axes.set(xlabel="", ylabel="")
    figure.supxlabel(xlabel, size=grid.font)
    figure.supylabel(ylabel, size=grid.font, y=share / 2)
