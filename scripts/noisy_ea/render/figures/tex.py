"""Write a figure as PGF and as editable TikZ, without needing TeX to be installed."""

import io
import re
from typing import Any

import matplot2tikz
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_pgf import RendererPgf
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D

from noisy_ea.render.figures.legends import as_set
from noisy_ea.render.text import tex_label

# Computer Modern, which TeX will probably use, runs wider than the font that is measured.
WIDER = 1.15
LEGEND_PLOT = re.compile(r"\\addplot \[(.*)\]\ntable \{%\n.*\n\};\n(?=\\addlegendentry)")
DRAWING = re.compile(r"^\\(?:addplot|path) \[", re.MULTILINE)
# Some languages of babel make these characters into commands, such as - in Czech and = in Turkish,
# and numbers and options then fail. Within our group they are ordinary characters again.
SHORTHANDS = "!\"',-.:;<=>?`"
CATCODES = "".join(rf"\catcode{ord(character)} 12 " for character in SHORTHANDS)
BEGIN_GROUP = f"% This group switches off babel's shorthands.\n\\begingroup{CATCODES}\\relax"


class _Renderer(RendererPgf):
    """A PGF renderer that measures text with Agg, where matplotlib's own would call TeX."""

    def __init__(self, figure: Figure, file: io.StringIO) -> None:
        super().__init__(figure, file)
        self._ruler = RendererAgg(1, 1, figure.dpi)

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        width, height, descent = self._ruler.get_text_width_height_descent(as_set(s), prop, ismath)
        return width * WIDER, height, descent

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        # In a label without mathematics, matplotlib has already unescaped the dollar signs.
        label = tex_label(s if ismath else s.replace("$", r"\$"))
        super().draw_text(gc, x, y, label, prop, angle, ismath, mtext)


def as_pgf(figure: Figure) -> str:
    """Return the figure as PGF commands."""
    body = io.StringIO()
    figure.draw(_Renderer(figure, body))
    width, height = figure.get_size_inches()
    return "\n".join(
        [
            r"% \input this file. It needs \usepackage{pgf}.",
            BEGIN_GROUP,
            r"\makeatletter\begin{pgfpicture}%",
            rf"\pgfpathrectangle{{\pgfpointorigin}}{{\pgfqpoint{{{width}in}}{{{height}in}}}}%",
            r"\pgfusepath{use as bounding box}%",
            body.getvalue() + r"\end{pgfpicture}\endgroup%",
            "",
        ]
    )


def as_tikz(figure: Figure) -> str:
    """Return a figure of one panel as pgfplots code.

    This replaces the figure's labels by placeholders, so call it after all other forms are saved.
    """
    (axes,) = figure.axes
    # matplot2tikz escapes only some characters, so it sees numbered placeholders instead.
    labels: list[str] = []

    def placeholder(label: str, align: str = "l") -> str:
        lines = r"\\".join(map(tex_label, label.split("\n")))
        labels.append(rf"\shortstack[{align}]{{{lines}}}" if "\n" in label else lines)
        return f"LABEL{len(labels) - 1}X"

    options = ["scaled ticks=false"]
    if title := axes.get_title():
        options.append(rf"legend style={{yshift={1.3 * (len(title.splitlines()) + 0.5):.2f}em}}")
        axes.set_title(placeholder(title))
    if further_lines := axes.get_ylabel().count("\n"):
        options.append("ylabel near ticks")
    if "\n" in axes.get_xlabel():
        options.append("xlabel near ticks")
    axes.set(xlabel=placeholder(axes.get_xlabel()), ylabel=placeholder(axes.get_ylabel()))
    for axis in (axes.xaxis, axes.yaxis):
        ticks = [placeholder(label.get_text()) for label in axis.get_ticklabels()]
        axis.set_ticks(axis.get_ticklocs(), ticks)
    shifts = _take_shifts(axes)
    handles, names = axes.get_legend_handles_labels()
    for handle, name in zip(handles, names, strict=True):
        assert isinstance(handle, Line2D)
        # matplot2tikz skips a line without points. This point is taken out again below.
        handle.set(label=placeholder(name), xdata=axes.get_xlim()[:1], ydata=axes.get_ylim()[:1])
    heading = "".join(legend.get_title().get_text() for legend in figure.legends)
    figure.legends.clear()
    if handles:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), handles=handles)

    code = matplot2tikz.get_tikz_code(
        figure,
        # The ticks' labels may be long, and stick out.
        axis_width=rf"{0.88 - 0.05 * further_lines:.2f}\linewidth",
        axis_height=r"0.66\linewidth",
        extra_axis_parameters=options,
        extra_tikzpicture_parameters=[r"font=\footnotesize"],
        float_format=".7g",
        include_disclaimer=False,
    )
    code = LEGEND_PLOT.sub(r"\\addlegendimage{\1}\n", code)
    if any(shifts):
        code = _with_shifts(code, shifts)
    if heading:
        text = placeholder(heading, align="c")
        node = rf"\node [above] at (current bounding box.north) {{{text}}};"
        code = code.replace("\\end{axis}\n", f"\\end{{axis}}\n{node}\n")
    # matplot2tikz turns the triangles that point left and right the wrong way round.
    code = re.sub(r"(?<=solid,rotate=)(90|270)", lambda found: str(360 - int(found[1])), code)
    code = re.sub(r"LABEL(\d+)X", lambda found: labels[int(found[1])], code)
    header = r"% \input this file. It needs \usepackage{pgfplots}."
    return f"{header}\n{BEGIN_GROUP}\n{code.rstrip()}\\endgroup\n"


def _take_shifts(axes: Axes) -> list[float]:
    """Undo each line's sideways shift, and return the shifts in points.

    There is one number for each statement that matplot2tikz will write.
    """
    shifts, corner = [], (axes.get_xlim()[0], axes.get_ylim()[0])
    for artist in axes.get_children():
        if isinstance(artist, Line2D):
            statements = 1 if np.size(artist.get_xdata()) else 0
        elif isinstance(artist, LineCollection):
            statements = len(artist.get_segments())
        else:
            continue
        moved = artist.get_transform().transform(corner) - axes.transData.transform(corner)
        shifts += [round(moved[0], 2)] * statements
        artist.set_transform(axes.transData)
    return shifts


def _with_shifts(code: str, shifts: list[float]) -> str:
    """Add each shift to its statement, as an option that leaves the coordinates true."""
    styles = iter(f"xshift={shift:g}pt, " if shift else "" for shift in shifts)
    assert len(DRAWING.findall(code)) == len(shifts)
    return DRAWING.sub(lambda found: found[0] + next(styles), code)
