"""The figures' common style, and a way to save them so that equal data give equal bytes."""

import io
import logging
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from noisy_ea.render.figures.glyphs import FONTS
from noisy_ea.render.figures.tex import as_pgf, as_tikz

STYLE: dict[Any, Any] = {
    "font.family": FONTS,
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": "medium",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.88",
    "lines.linewidth": 1.1,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # ACM and IEEE reject Type 3.
    "pgf.rcfonts": False,
    "svg.hashsalt": "noisy-ea",
}
UNDATED: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
PNG_DPI = 200

# A missing glyph gets one warning of ours, and not one of these each time that it is measured.
logging.getLogger("matplotlib.mathtext").setLevel(logging.ERROR)

# matplotlib is not thread-safe, and its style is global.
_turn = threading.Lock()


class UsersFigure(Figure):
    """A figure that we hand to a user. It saves with our fonts, and shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.style.context([STYLE, {"savefig.dpi": PNG_DPI}]):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=PNG_DPI / 2)
        return buffer.getvalue()


@contextmanager
def styled_figure(
    width: float, height: float, font: float = 9, kind: type[Figure] = Figure
) -> Iterator[Figure]:
    """Provide an empty figure of this size in inches, and our style while the block runs."""
    sizes: dict[Any, Any] = {"font.size": font, "lines.markersize": font / 2}
    with _turn, matplotlib.style.context(["default", STYLE, sizes]):
        figure = kind(figsize=(width, height), dpi=72, layout="constrained")
        FigureCanvasAgg(figure)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # In text that TeX will set.
            yield figure


def encode(figure: Figure, forms: Iterable[str]) -> dict[str, str | bytes]:
    """Return the figure's file content in each of these forms, by suffix."""
    _freeze_layout(figure)
    return {form: _encode(figure, form) for form in forms}


def _freeze_layout(figure: Figure) -> None:
    """Compute the layout once for all forms, and round it, since its last digits vary."""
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
