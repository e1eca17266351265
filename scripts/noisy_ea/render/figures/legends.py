"""Set a figure's title and legend above its panels, in as few lines as fit."""

import re
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from noisy_ea.render.figures.lettering import text_width, wrap

# These are in widths of the font.
MARK, AFTER_MARK, BETWEEN_ENTRIES, BETWEEN_LINES = 1.7, 0.4, 0.9, 0.3

# Each entry of a legend has a label, and the style of its line.
Entries = list[tuple[str, dict[str, Any]]]


def add_heading(figure: Figure, title: str, blocks: list[Entries], font: float) -> float:
    """Add the title and the legend at the top of the figure, and return their height in inches.

    Each block of entries begins a line. Every line is a legend of its own to matplotlib, whose
    columns would give all entries the width of the longest label.
    """
    room, used = 72 * figure.get_figwidth() - font, BETWEEN_LINES * font
    if title:
        below = offset_copy(figure.transFigure, figure, y=-used, units="points")
        text = figure.text(0.5, 1, "", ha="center", va="top", transform=below)
        text.set_text(_wrapped_title(title, room, text.get_fontproperties().get_size()))
        used += text.get_window_extent().height + BETWEEN_LINES * font
    for line in (line for entries in blocks for line in _lines(entries, room, font)):
        legend = figure.legend(
            handles=line,
            ncols=len(line),
            loc="upper center",
            bbox_to_anchor=(0.5, 1),
            bbox_transform=offset_copy(figure.transFigure, figure, y=-used, units="points"),
            fontsize=font,
            handlelength=MARK,
            handletextpad=AFTER_MARK,
            columnspacing=BETWEEN_ENTRIES,
            borderpad=0,
            borderaxespad=0,
        )
        used += legend.get_window_extent().height + BETWEEN_LINES * font
    return used / 72


def _wrapped_title(title: str, room: float, font: float) -> str:
    """Wrap a title that is too wide, after its semicolons first."""
    if text_width(title, font) <= room:
        return title
    return "\n".join(wrap(part, room, font) for part in re.split("(?<=;) ", title))


def _lines(entries: Entries, room: float, font: float) -> list[list[Line2D]]:
    """Fill lines of `room` points with the entries, as words fill a paragraph."""
    lines: list[list[Line2D]] = []
    mark, left = (MARK + AFTER_MARK) * font, 0.0
    for label, style in entries:
        wrapped = wrap(label, room - mark, font)
        width = mark + max(text_width(part, font) for part in wrapped.split("\n"))
        if width > left:
            lines.append([])
            left = room
        lines[-1].append(Line2D([], [], label=wrapped, solid_capstyle="butt", **style))
        left -= width + BETWEEN_ENTRIES * font
    return lines
