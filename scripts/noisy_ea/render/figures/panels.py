"""Lay out a chart's panels and legend: side by side in a picture, and stacked in TeX."""

import re
import sys
from collections.abc import Callable, Collection, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from noisy_ea.render.figures.canvas import UsersFigure, encode, styled_figure
from noisy_ea.render.figures.glyphs import missing_characters, spelled_out
from noisy_ea.render.figures.legends import text_width, wrap
from noisy_ea.render.figures.series import Arrangement, Group, Series
from noisy_ea.render.forms import PICTURE_FORMS, TEX_FORMS
from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Wording

LINE_SPACING = 1.45
# Around each label of a legend: its mark and the gaps, in widths of the font.
LEGEND_PADDING = 4.2
MOST_LEGEND_COLUMNS = 4
# A line of text may fill this much of a figure's width, or of a panel's height.
TEXT_SHARE, AXIS_SHARE = 0.8, 0.65
# The style of a note without a marker. matplot2tikz draws a line in any case, so it is white.
NO_MARK = {"color": "white"}
CLEAR_LINE = "\r\x1b[K"

# For each label of a legend, the style of its line.
Legend = dict[str, dict[str, Any]]
Plot = Callable[[Axes, list[Series]], None]


class Size(NamedTuple):
    """The width and height of a panel in inches, and its font size and widest label in points."""

    width: float
    height: float
    font: float
    label: float


PICTURE = Size(4.75, 2.8, font=9, label=250)
# Narrower than the article class's column of 229 pt, with room for TeX's wider letters.
COLUMN = Size(3.1, 2.1, font=8, label=125)


class Chart(NamedTuple):
    """A figure that is ready to be drawn."""

    arrangement: Arrangement
    plot: Plot
    notes: Legend  # They explain marks that belong to no one series.
    wording: Wording  # In matplotlib's notation.
    # The style of a series' entry in the legend.
    key_of: Callable[[Series], dict[str, Any]] = lambda series: series.style


def in_forms(chart: Chart, forms: Collection[str]) -> dict[str, str | bytes]:
    """Render the chart in these forms, and return each file's content by its suffix."""
    _warn_of_missing_characters([*_series_legend(chart), *filter(None, chart.wording)])
    drawn: dict[str, str | bytes] = {}
    if pictures := [form for form in PICTURE_FORMS if form in forms]:
        with styled_figure(1, 1) as figure:
            _lay_out_picture(figure, chart)
            drawn |= encode(figure, pictures)
    if in_tex := [form for form in TEX_FORMS if form in forms]:
        drawn |= _column(chart, in_tex)
    return drawn


def as_figure(chart: Chart) -> Figure:
    """Return the chart as a matplotlib figure that a user can add to."""
    with styled_figure(1, 1, kind=UsersFigure) as figure:
        _lay_out_picture(figure, chart)
    # These empty lines only fed our legend, and would appear again in one of the user's.
    for line in [line for line in figure.axes[0].lines if not np.size(line.get_xdata())]:
        line.remove()
    return figure


def _series_legend(chart: Chart) -> Legend:
    """Return the legend's entries for the series. A lone series without a label gets none."""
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


def _lay_out_picture(figure: Figure, chart: Chart) -> None:
    entries = [*_series_legend(chart).items(), *_notes(chart).items()]
    readable = [(spelled_out(label), style) for label, style in entries]
    texts = Wording(*(text and spelled_out(text) for text in chart.wording))
    _lay_out(figure, chart.arrangement.groups, chart.plot, readable, texts, PICTURE)


def _column(chart: Chart, forms: list[str]) -> dict[str, str]:
    """Render the panels one below the other for TeX, each with the legend entries it adds."""
    legend, wording = _series_legend(chart), chart.wording
    pieces: list[dict[str, str | bytes]] = []
    for group in chart.arrangement.groups:
        new = [(s.label, legend.pop(s.label)) for s in group.series if s.label in legend]
        with styled_figure(1, 1, COLUMN.font) as figure:
            if pieces:
                _lay_out(figure, [group], chart.plot, new, wording._replace(title=None), COLUMN)
            else:
                entries = [*new, *_notes(chart).items()]
                _lay_out(figure, [group], chart.plot, entries, wording, COLUMN)
            pieces.append(encode(figure, forms))
    between = "\\par\\medskip\\noindent\n"
    return {form: between.join(str(piece[form]) for piece in pieces) for form in forms}


def _warn_of_missing_characters(labels: list[str]) -> None:
    if missing := dict.fromkeys(c for label in labels for c in missing_characters(label)):
        named = ", ".join(f"{character!r} (U+{ord(character):04X})" for character in missing)
        start = CLEAR_LINE if sys.stderr.isatty() else ""  # The bar may stand there.
        print(f"{start}warning: the figures' fonts lack {named}; codes are shown", file=sys.stderr)


def _lay_out(
    figure: Figure,
    groups: Sequence[Group],
    plot: Plot,
    legend: list[tuple[str, dict[str, Any]]],
    wording: Wording,
    size: Size,
) -> None:
    """Draw the panels and the legend, and size the figure to fit them."""
    columns = {1: 1, 2: 2, 4: 2}.get(len(groups), 3)
    rows, panel_lines = ceil(len(groups) / columns), 0
    for number, group in enumerate(groups, 1):
        axes = figure.add_subplot(rows, columns, number)
        plot(axes, group.series)
        panel_lines = max(panel_lines, _name_panel(axes, group.title, wording, size))
    width = 72 * columns * size.width
    title = _wrapped_title(wording.title or "", TEXT_SHARE * width, size.font)
    lines = rows * panel_lines + len(title.splitlines())
    lines += _add_legend(figure, legend, title, size, 0 if size is COLUMN else width)
    height = rows * size.height + lines * LINE_SPACING * size.font / 72
    figure.set_size_inches(columns * size.width, round(height, 2))


def _wrapped_title(title: str, width: float, font: float) -> str:
    """Wrap a title that is too wide, after its semicolons first."""
    if text_width(title, font) <= width:
        return title
    return "\n".join(wrap(part, width, font) for part in re.split("(?<=;) ", title))


def _name_panel(axes: Axes, title: str, wording: Wording, size: Size) -> int:
    """Set a panel's title and axis labels, and return the lines that they add to its height."""
    if title:
        axes.set_title(wrap(title, size.label, size.font))
    if wording.xlabel is not None:
        axes.set_xlabel(wrap(wording.xlabel, size.label, size.font))
    if wording.ylabel is not None:
        axes.set_ylabel(wrap(wording.ylabel, AXIS_SHARE * 72 * size.height, size.font))
    return len(axes.get_title().splitlines()) + axes.get_xlabel().count("\n")


def _legend_columns(labels: list[str], font: float, room: float) -> int:
    """Return the most columns in which the labels, filled in row by row, fit `room` points."""
    widths = [max(text_width(line, font) for line in label.split("\n")) for label in labels]
    for columns in range(min(len(labels), MOST_LEGEND_COLUMNS), 1, -1):
        text = sum(max(widths[first::columns]) for first in range(columns))
        if text + columns * LEGEND_PADDING * font <= room:
            return columns
    return 1


def _add_legend(
    figure: Figure, legend: list[tuple[str, dict[str, Any]]], title: str, size: Size, room: float
) -> int:
    """Add the legend in as many columns as fit `room` points, and return its number of lines."""
    if not legend:
        if title:
            figure.legend(handles=[], title=title, loc="outside upper center")
        return 0
    labels = [wrap(label, size.label, size.font) for label, _ in legend]
    handles = [
        figure.axes[0].plot([], [], label=label, **style)[0]
        for label, (_, style) in zip(labels, legend, strict=True)
    ]
    columns = _legend_columns(labels, size.font, room)
    by_column = [handles[first::columns] for first in range(columns)]
    figure.legend(
        handles=[handle for column in by_column for handle in column],
        title=title or None,  # matplotlib would lay a figure's own title over this legend.
        loc="outside upper center",
        ncols=columns,
        columnspacing=1.2,
        labelspacing=0.3,
    ).get_title().set_multialignment("center")
    return max(sum(str(h.get_label()).count("\n") + 1 for h in column) for column in by_column)
