"""The figures that check the paper: the three-way comparison, Theorem 3, and the bit groups."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.files import StrPath
from noisy_ea.render.canvas import COLOURS, drawing, look, size_axis
from noisy_ea.render.labels import ALGORITHMS

# Hollow marks to the left of an exact value are the authors', and filled ones to the right ours.
SOURCES = {"published": (-1, "white"), "simulated": (1, None)}


def comparison_figure(tables: Mapping[str, DataFrame], paths: Iterable[StrPath]) -> None:
    with drawing(paths, 9, 5.2) as figure:
        panels = figure.subplots(2, 2, height_ratios=[5, 3], sharex="col")
        for (name, points), (top, bottom) in zip(
            tables["comparison"].groupby("experiment"), panels.T, strict=True
        ):
            _three_ways(top, bottom, points, normalised=name == "figure1")
            top.set_title(f"Figure {name[-1]}, $q = {points['q'].iloc[0]:g}$")
        key = [
            Line2D([], [], color="0.3", label="exact mean"),
            Line2D([], [], color="0.3", ls="", marker="s", mfc="white", label="published, ±2 s.e."),
            Line2D([], [], color="0.3", ls="", marker="s", label="simulated, ±2 s.e."),
        ]
        figure.legend(handles=key, loc="outside upper center", ncols=3)


def _three_ways(top: Axes, bottom: Axes, points: DataFrame, normalised: bool) -> None:
    step = 0.011 * np.ptp(np.log2(points["n"]))
    for index, (algorithm, series) in enumerate(points.groupby("algorithm", sort=False)):
        style, n = look(index), series["n"]
        scale = n_ln_n(n) if normalised else 1
        top.plot(n, series["exact_mean"] / scale, color=style["color"], label=ALGORITHMS[algorithm])
        for source, (side, face) in SOURCES.items():
            x = n * 2 ** (step * (side + 4 * index - 2))
            error = 2 * series["exact_sd"] / np.sqrt(series[f"{source}_runs"]) / scale
            marks: dict[str, Any] = style | {"ls": "", "mfc": face, "ms": 4}
            top.errorbar(x, series[f"{source}_mean"] / scale, error, lw=0.7, **marks)
            bottom.plot(x, series[f"z_{source}_exact"], **marks)
    top.set_yscale("linear" if normalised else "log")
    top.set_ylabel(r"Runtime $/\,(n\,\ln n)$" if normalised else "Runtime (evaluations)")
    top.legend(loc="lower right" if normalised else "upper left")
    bottom.axhspan(-2, 2, color="0.93", zorder=0)
    bottom.axhline(0, color="0.3", lw=0.7)
    bottom.set_ylabel("$z$ against exact")
    size_axis(bottom, points["n"], margin=0.06)


def theorem_figure(tables: Mapping[str, DataFrame], paths: Iterable[StrPath]) -> None:
    titles = {
        "growth_n": r"Growth in $n$, at $\chi = q = 1$",
        "growth_lambda": r"Growth in $\lambda$, at $\chi = q = 1$",
        "rates": r"Other rates, at $\lambda = \lceil C\,\ln n\rceil$",
        "controls": "Controls, which must grow",
    }
    with drawing(paths, 9, 6.4) as figure:
        for axes, (name, title) in zip(figure.subplots(2, 2).flat, titles.items(), strict=True):
            table = tables[f"theorem3_{name}"]
            for colour, (series, rows) in zip(
                COLOURS, table.groupby("series", sort=False), strict=False
            ):
                for selection, line in rows.groupby("selection", sort=False):
                    # Each control is drawn relative to its first size: they span 100 powers of ten.
                    ratio = line["over_bound_accepted"]
                    ratio = ratio / ratio.iloc[0] if name == "controls" else ratio
                    plus = selection == "plus"
                    style = {"ls": "-" if plus else "--", "label": series if plus else None}
                    axes.plot(line["n"], ratio, color=colour, marker=".", **style)
            _finish_theorem_panel(axes, name, table)
            axes.set_title(title)
        key = [
            Line2D([], [], color="0.3", ls=dashes, label=f"{ALGORITHMS[selection]}, exact")
            for selection, dashes in (("plus", "-"), ("comma", "--"))
        ]
        figure.legend(handles=key, loc="outside upper center", ncols=2)


def _finish_theorem_panel(axes: Axes, name: str, table: DataFrame) -> None:
    size_axis(axes, table["n"])
    if name == "controls":
        axes.set(ylim=(0.7, 5), ylabel=r"$T\,/$ bound, relative to the first size")
        axes.legend(loc="upper right")
        return
    simulated = table.dropna(subset="simulated_over_bound_accepted")
    if name == "growth_n" and len(simulated):
        x = simulated["n"] * np.where(simulated["selection"] == "plus", 0.94, 1.06)
        columns = ("simulated_over_bound_accepted", "half_interval_over_bound_accepted")
        values = (simulated[column] for column in columns)
        axes.errorbar(x, *values, ls="", marker=".", lw=0.7, color="k", label="simulated, 95%")
    axes.set(ylim=(0, 1.45 * table["over_bound_accepted"].max()), ylabel=r"$T\,/$ bound")
    axes.legend(loc="upper center", ncols=2)


def bit_groups_figure(paths: Iterable[StrPath]) -> None:
    """The four kinds of position in the proof of Lemma 6, by their values in x and z."""
    groups = {"A": (1, 1), "B": (1, 0), "C": (0, 1), "D": (0, 0)}
    with drawing(paths, 5.5, 1.6) as figure:
        axes = figure.subplots()
        axes.set(xlim=(-1.3, 4.05), ylim=(-0.1, 2.5))
        axes.set_axis_off()
        for y, string in ((1, "parent $x$"), (0, "noisy offspring $z$")):
            axes.text(-0.1, y + 0.3, string, ha="right", va="center")
        for x, (group, bits) in enumerate(groups.items()):
            for y, bit in zip((1, 0), bits, strict=True):
                axes.add_patch(Rectangle((x, y), 1, 0.6, fc="0.88" if bit else "white", ec="black"))
                axes.text(x + 0.5, y + 0.3, rf"${bit}{bit}\ldots{bit}$", ha="center", va="center")
            axes.plot([x + 0.05, x + 0.05, x + 0.95, x + 0.95], [1.7, 1.85, 1.85, 1.7], "k", lw=0.8)
            axes.text(x + 0.5, 2, f"${group}$", ha="center", va="bottom")
        axes.vlines([1, 2, 3], 0.6, 1, color="black", ls="--", lw=0.8)
