"""The figure on one-bit noise: simulated and exact runtimes, the effect of q, and the least λ."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.paper.symbols import threshold_constant
from noisy_ea.questions.marks import OURS
from noisy_ea.render.figures.axes import LABELS, NORMALISED, look, scale_for

SIZE = 9, 3.5


def draw(figure: Figure, tables: Tables) -> None:
    left, middle, right = figure.subplots(1, 3)
    _simulated(left, tables["one_bit"].query("selection == 'comma'"))
    for index, (n, rows) in enumerate(tables["one_bit_sweep"].groupby("n")):
        middle.plot(rows["q"], rows["normalised"], label=_size(n), **look(index))
    middle.set(yscale="log", xlabel=LABELS["q"], ylabel=f"Exact {NORMALISED.lower()}")
    middle.legend(loc="upper left")
    _threshold(right, tables["one_bit_threshold"])
    figure.suptitle(f"One-bit noise: {OURS}")


def _size(n: int) -> str:
    return f"$n = 2^{{{int(n).bit_length() - 1}}}$"


def _simulated(axes: Axes, table: DataFrame) -> None:
    for index, (q, rows) in enumerate(table.groupby("q")):
        values = rows["n"], rows["mean_normalised"], rows["half_interval_normalised"]
        axes.errorbar(*values, ls="", label=f"$q = {q:g}$: mean, 95% interval", **look(index))
        axes.plot(rows["n"], rows["exact_normalised"], ls="--", color=look(index)["color"])
    axes.plot([], [], ls="--", color="0.3", label="exact mean")
    axes.set(yscale="log", ylabel=NORMALISED)
    axes.legend(loc="upper left")
    scale_for("n", table["n"]).apply(axes)


def _threshold(axes: Axes, table: DataFrame) -> None:
    q = np.linspace(0.2, 0.96, 77)
    guess = [threshold_constant((1 - rate) / np.e) for rate in q]
    axes.plot(q, guess, color="0.3", label=r"$-1/\ln(1 - (1 - q)\,e^{-\chi})$")
    for index, (n, rows) in enumerate(table.groupby("n")):
        marks = look(index) | {"ls": "", "mfc": "none", "label": _size(n)}
        axes.plot(rows["q"], rows["smallest_over_ln_n"], **marks)
    axes.set(ylim=(0, None), xlabel=LABELS["q"], ylabel=r"Smallest $\lambda\,/\ln n$")
    axes.legend(loc="upper left")
