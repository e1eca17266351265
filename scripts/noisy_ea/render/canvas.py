"""The figures' common style, and saving them so that equal data give equal bytes."""

import io
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from noisy_ea import interrupt
from noisy_ea.files import StrPath, write_file
from noisy_ea.render.tex_figures import as_pgf, as_tikz

STYLE: dict[Any, Any] = {
    # These fonts ship with matplotlib, so no machine's own fonts come in.
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.88",
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # ACM and IEEE reject Type 3.
    "pgf.rcfonts": False,
    "svg.hashsalt": "noisy-ea",
}
UNDATED: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
PNG_DPI = 200
# The paper's blue triangles and red circles come first.
COLOURS = ("blue", "red", "#009e73", "#e69f00", "#8e44ad", "#56b4e9", "#8c564b", "black")
MARKERS = ("^", "o", "s", "D", "v", "p", "*")
SIZE_LABEL = "Problem size $n$"

# matplotlib is not thread-safe. Taking turns is cheaper than starting it once for each figure.
_turn = threading.Lock()


@contextmanager
def drawing(paths: Iterable[StrPath], width: float, height: float) -> Iterator[Figure]:
    """An empty figure, saved on leaving in the format of each path."""
    with _turn, matplotlib.style.context(["default", STYLE]):
        interrupt.checkpoint()
        figure = Figure(figsize=(width, height), dpi=72, layout="constrained")
        FigureCanvasAgg(figure)
        yield figure
        _freeze_layout(figure)
        for path in map(Path, paths):
            interrupt.checkpoint()
            write_file(path, _encode(figure, path.suffix[1:]))


def look(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def size_axis(axes: Axes, sizes: Iterable[int], margin: float = 0.04) -> None:
    """A logarithmic axis for n, with ticks at powers of two."""
    exponents = np.log2(list(sizes))
    low, high = int(exponents.min()), int(np.ceil(exponents.max()))
    ticks = range(low, high + 1, 1 if high - low < 10 else 2)
    margin = max(0.3, margin * (high - low))
    axes.set_xscale("log", base=2)
    axes.set_xticks([2**k for k in ticks], [f"$2^{{{k}}}$" for k in ticks])
    axes.set_xticks([], minor=True)
    axes.set_xlim(2 ** (low - margin), 2 ** (high + margin))
    axes.set_xlabel(SIZE_LABEL)


def _freeze_layout(figure: Figure) -> None:
    """Lay out once for all formats. The solver's last digits vary, and would reach the files."""
    engine = figure.get_layout_engine()
    assert engine is not None
    engine.execute(figure)
    figure.set_layout_engine("none")
    for axes in figure.axes:
        left, bottom, width, height = np.round(axes.get_position(original=True).bounds, 4)
        axes.set_position((left, bottom, width, height))
    figure.set_layout_engine(None)


def _encode(figure: Figure, kind: str) -> str | bytes:
    if kind in ("pgf", "tex"):
        return as_pgf(figure) if kind == "pgf" else as_tikz(figure)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=PNG_DPI, metadata=UNDATED.get(kind))
    return buffer.getvalue()
