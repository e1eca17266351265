"""Panels with a legend above each: side by side as a picture, and one by one for a TeX column."""

from collections.abc import Callable, Iterable, Sequence
from math import ceil
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from noisy_ea.render.canvas import encode, styled_figure
from noisy_ea.render.legends import text_width, wrap

TEX_FORMS = ("pgf", "tex")
MOST_CURVES, MOST_PANELS = 8, 12
LINE_SPACING = 1.45


class Size(NamedTuple):
    """Of a panel without its legend, in inches, and of its letters and legend, in points."""

    width: float
    height: float
    font: float
    legend: float


PICTURE = Size(4.75, 2.8, font=9, legend=250)
# Narrower than the article class's column of 229 pt, with room for TeX's wider letters.
COLUMN = Size(3.1, 2.1, font=8, legend=125)


class Panel(NamedTuple):
    title: str
    plot: Callable[[Axes], None]


def draw_panels(panels: Sequence[Panel], forms: Iterable[str]) -> dict[str, str | bytes]:
    forms = list(forms)
    with styled_figure(1, 1) as figure:
        _lay_out(figure, panels, PICTURE)
        drawn = encode(figure, [form for form in forms if form not in TEX_FORMS])
    if not set(forms) & set(TEX_FORMS):
        return drawn
    pieces = []
    for panel in panels:
        with styled_figure(1, 1, COLUMN.font) as figure:
            _lay_out(figure, [panel], COLUMN)
            pieces.append(encode(figure, TEX_FORMS))
    between = "\\par\\medskip\\noindent\n"
    return drawn | {form: between.join(str(piece[form]) for piece in pieces) for form in TEX_FORMS}


def _lay_out(figure: Figure, panels: Sequence[Panel], size: Size) -> None:
    columns = 1 if len(panels) == 1 else 2 if len(panels) in (2, 4) else 3
    rows, lines = ceil(len(panels) / columns), 0
    for number, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, number)
        if panel.title:  # As a first entry without a mark, which reaches TikZ too.
            axes.plot([], [], ls="", label=f" {panel.title}:")
        panel.plot(axes)
        lines = max(lines, _legend(axes, size, one_column=bool(panel.title) or size is COLUMN))
    legend = lines * LINE_SPACING * size.font / 72
    figure.set_size_inches(columns * size.width, round(rows * (size.height + legend), 2))


def _legend(axes: Axes, size: Size, one_column: bool) -> int:
    """Returns its number of lines."""
    handles, _ = axes.get_legend_handles_labels()
    labels = [wrap(str(handle.get_label()), size.legend, size.font) for handle in handles]
    for handle, label in zip(handles, labels, strict=True):
        handle.set_label(label)
    short = all("\n" not in s and text_width(s, size.font) < size.legend / 2 for s in labels)
    columns = 2 if short and not one_column else 1
    axes.legend(
        handles=[handle for first in range(columns) for handle in handles[first::columns]],
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=columns,
        columnspacing=1.2,
        labelspacing=0.3,
    )
    return ceil(sum(label.count("\n") + 1 for label in labels) / columns)
