"""Write a figure as PGF and as editable TikZ, without needing TeX to be installed."""

import io
import re
from collections.abc import Iterator
from typing import Any

import matplot2tikz
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_pgf import RendererPgf
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.gridspec import GridSpec
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from noisy_ea.render.figures.lettering import as_set, wider
from noisy_ea.render.text import tex_label

# pgfplots sets the texts around a panel further out than matplotlib. They get these points more.
SLACK = 12
AXIS = r"\begin{axis}["
AXIS_OPTIONS = [
    "scale only axis",
    "scaled ticks=false",
    "major tick length=3pt",
    "xlabel near ticks",
    "ylabel near ticks",
    "every axis title/.style={at={(0.5,1)}, above}",
]
# Sets an entry of the legend, from the options of a plot and a label.
ENTRY = r"""\def\entry#1#2{\mbox{\;\,\tikz[baseline=-0.6ex]{
  \useasboundingbox (0,0) rectangle (1.7em,0);
  \draw[#1, mark indices=2] plot coordinates {(0,0) (0.85em,0) (1.7em,0)};} #2\;\,}\hskip0pt}"""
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
        return width * wider(prop.get_size()), height, descent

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
            r"\noindent\makeatletter\begin{pgfpicture}%",
            rf"\pgfpathrectangle{{\pgfpointorigin}}{{\pgfqpoint{{{width}in}}{{{height}in}}}}%",
            r"\pgfusepath{use as bounding box}%",
            body.getvalue() + r"\end{pgfpicture}\endgroup%",
            "",
        ]
    )


def as_tikz(figure: Figure) -> str:
    """Return the figure as pgfplots code that is as wide as the line.

    This takes the figure apart, so call it after all other forms are saved.
    """
    panels, font = list(figure.axes), matplotlib.rcParams["font.size"]
    xlabel, ylabel = figure.get_supxlabel(), figure.get_supylabel()
    titles = [text.get_text() for text in figure.texts if text.get_verticalalignment() == "top"]
    places = [_place(axes) for axes in panels]
    labels = _take_labels(panels)
    shifts = [shift for axes in panels for shift in _take_shifts(axes)]
    legend = list(figure.legends)
    # matplot2tikz tells a line's options only if it has a point, so draw them in a spare panel.
    spare = figure.add_subplot()
    for handle in (handle for line in legend for handle in line.legend_handles):
        assert isinstance(handle, Line2D)
        spare.plot([0], [0])[0].update_from(handle)
    figure.legends.clear()
    figure.texts.clear()
    for axes in figure.axes:  # Otherwise matplot2tikz would need the library groupplots.
        axes.set_subplotspec(GridSpec(1, 1)[0])

    code = matplot2tikz.get_tikz_code(
        figure,
        wrap=False,
        extra_axis_parameters=AXIS_OPTIONS,
        float_format=".7g",
        include_disclaimer=False,
    )
    # matplot2tikz turns the triangles that point left and right the wrong way round.
    code = re.sub(r"(?<=solid,rotate=)(90|270)", lambda found: str(360 - int(found[1])), code)
    colours, *plots, marks = code.split(AXIS)
    code = "".join(f"{AXIS}\n{place},{plot}" for place, plot in zip(places, plots, strict=True))
    if any(shifts):
        code = _with_shifts(code, shifts)
    code = re.sub(r"LABEL(\d+)X", lambda found: labels[int(found[1])], code)
    if ylabel:
        code += rf"\node [rotate=90, above] at (current bounding box.west) {{{_stacked(ylabel)}}};"
    lines = [
        r"% \input this file. It needs \usepackage{pgfplots}.",
        BEGIN_GROUP,
        rf"\noindent\begin{{minipage}}{{\linewidth}}\centering{_font(font)}",
        colours.strip(),
        ENTRY,
        *(rf"{_stacked(title)}\par\smallskip" for title in titles),
        *_legend_lines(legend, re.findall(r"\\addplot \[(.*)\]", marks)),
        r"\smallskip\begin{tikzpicture}[inner sep=1.5pt]",
        code.rstrip(),
        r"\end{tikzpicture}\par",
        _stacked(xlabel),
        r"\end{minipage}\endgroup%",
    ]
    return "\n".join(lines) + "\n"


def _legend_lines(lines: list[Legend], options: list[str]) -> Iterator[str]:
    """Yield a paragraph for each line of the legend. `options` has those of each entry's plot."""
    remaining = iter(options)
    for line in lines:
        yield f"{{{_font(line.prop.get_size())}"
        for text in line.get_texts():
            yield rf"\entry{{{next(remaining)}}}{{{_stacked(text.get_text())}}}%"
        yield r"\par}"


def _font(size: float) -> str:
    return rf"\fontsize{{{size:g}}}{{{1.25 * size:g}}}\selectfont"


def _stacked(label: str) -> str:
    """Convert a label to TeX, as one box if it has several lines."""
    lines = r"\\".join(map(tex_label, label.split("\n")))
    return rf"\shortstack{{{lines}}}" if "\n" in label else lines


def _place(axes: Axes) -> str:
    """Return the options that put a panel where matplotlib has it, stretched to fill the line."""
    spec, figure = axes.get_subplotspec(), axes.get_figure(root=True)
    assert spec is not None
    assert figure is not None
    left, bottom, width, height = axes.bbox.bounds

    def stretched(length: float, panels: int) -> str:
        """Add to a length what so many panels gain in a line that is wider than the figure."""
        share = panels / spec.get_gridspec().ncols
        return rf"{share:.4f}\linewidth{length - share * (figure.bbox.width + SLACK):+.1f}pt"

    corner = f"({stretched(left, spec.colspan.start)},{bottom:.1f}pt)"
    return f"at={{{corner}}}, width={stretched(width, 1)}, height={height:.1f}pt"


def _take_labels(panels: list[Axes]) -> list[str]:
    """Replace the panels' texts by numbered placeholders, and return them in TeX.

    matplot2tikz would escape only some of their characters.
    """
    labels: list[str] = []

    def placeholder(label: str) -> str:
        labels.append(_stacked(label))
        return f"LABEL{len(labels) - 1}X"

    for axes in panels:
        for text in (axes.title, axes.xaxis.label, axes.yaxis.label):
            if text.get_text():
                text.set_text(placeholder(text.get_text()))
        for axis in (axes.xaxis, axes.yaxis):
            ticks = [placeholder(label.get_text()) for label in axis.get_ticklabels()]
            axis.set_ticks(axis.get_ticklocs(), ticks)
    return labels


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
