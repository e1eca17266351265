"""Draw Figures 1 and 2 with the paper's means beside our simulated and exact ones."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.model.frames import Tables
from noisy_ea.paper.figures.comparison import BAND
from noisy_ea.render.figures.axes import LABELS, NORMALISED, doublings

SIZE = 5.8, 4.6
GREY = "0.9"
# As in the paper, and in figure1.png and figure2.png.
COLOURS = {"plus": "blue", "comma": "red", "one_plus_one": "red"}
SOURCES = ("published", "simulated")
# The marks of one size stand side by side, this many doublings of n apart.
SPACING = 0.17


class Panel(NamedTuple):
    """How one of the paper's two experiments is shown."""

    title: str
    labels: dict[str, str]  # For the legend, by the algorithm's name.
    is_normalised: bool
    limits: tuple[float, float]  # Of the y axis, with room for the legend.


PANELS = {
    "figure1": Panel(
        "Figure 1: OneMax, strong noise\n(each bit is misread with probability $1/n$)",
        {
            "plus": r"$(1+\lambda)$ EA, $\lambda = \lfloor 14\,\ln\,n \rfloor$",
            "comma": r"$(1,\lambda)$ EA, $\lambda = \lfloor 14\,\ln\,n \rfloor$",
        },
        is_normalised=True,
        limits=(7, 17),
    ),
    "figure2": Panel(
        "Figure 2: OneMax, weak noise\n(probability $0.01/n$)",
        {
            "plus": r"$(1+\lambda)$ EA, $\lambda = \lfloor \ln\,n \rfloor$",
            "one_plus_one": "$(1+1)$ EA",
        },
        is_normalised=False,
        limits=(300, 9e8),
    ),
}


def draw(figure: Figure, tables: Tables) -> None:
    """Draw the runtimes in the upper row, and their distance from the exact means below."""
    upper, lower = figure.subplots(2, 2, sharex="col", width_ratios=(3, 2), height_ratios=(5, 2))
    table = tables["comparison"]
    scores = table[[f"z_{source}_exact" for source in SOURCES]]
    reach = max(3.5, 1.1 * scores.abs().max(axis=None))
    for runtimes, errors, (name, panel) in zip(upper, lower, PANELS.items(), strict=True):
        points = table[table["experiment"] == name]
        _draw_runtimes(runtimes, points, panel)
        _draw_errors(errors, points, panel)
        errors.set(yticks=(-BAND, 0, BAND), ylim=(-reach, reach))
    lower[0].set_ylabel("Standard errors\nfrom exact")
    key = [
        Line2D(
            [], [], label="the paper's mean and standard deviation", **_mark("published", "0.2")
        ),
        Line2D([], [], label="our mean and standard deviation", **_mark("simulated", "0.2")),
        Line2D([], [], color="0.2", label="exact mean"),
        Patch(color=GREY, label="chance puts about 19 in 20 means here"),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=2)


def _draw_runtimes(axes: Axes, points: DataFrame, panel: Panel) -> None:
    for index, (algorithm, label) in enumerate(panel.labels.items()):
        rows = points[points["algorithm"] == algorithm]
        unit = n_ln_n(rows["n"]) if panel.is_normalised else 1
        axes.plot(
            doublings(rows["n"]), rows["exact_mean"] / unit, color=COLOURS[algorithm], label=label
        )
        for source in SOURCES:
            mean, sd = rows[f"{source}_mean"] / unit, rows[f"{source}_sd"] / unit
            places = _places(rows, index, source, panel)
            lowest = (mean - sd).clip(lower=panel.limits[0])  # A logarithmic axis has no zero.
            axes.vlines(places, lowest, mean + sd, COLOURS[algorithm], lw=0.6)
            axes.plot(places, mean, **_mark(source, COLOURS[algorithm]))
    if panel.is_normalised:
        axes.set_ylabel(NORMALISED)
    else:
        axes.set(yscale="log", ylabel="Runtime (evaluations)")
        axes.set_yticks([], minor=True)
    axes.set(title=panel.title, ylim=panel.limits)
    axes.legend(loc="upper left", handlelength=1.2)


def _draw_errors(axes: Axes, points: DataFrame, panel: Panel) -> None:
    axes.axhspan(-BAND, BAND, color=GREY, zorder=0)
    axes.axhline(0, color="0.2", lw=0.7)
    for index, algorithm in enumerate(panel.labels):
        rows = points[points["algorithm"] == algorithm]
        for source in SOURCES:
            scores = rows[f"z_{source}_exact"]
            axes.plot(
                _places(rows, index, source, panel), scores, **_mark(source, COLOURS[algorithm])
            )
    exponents = np.unique(doublings(points["n"]))
    axes.set_xticks(exponents, [f"$2^{{{k:.0f}}}$" for k in exponents])
    axes.set(xlim=(exponents[0] - 0.5, exponents[-1] + 0.5), xlabel=f"{LABELS['n']} (bits)")
    axes.grid(False)


def _places(rows: DataFrame, algorithm: int, source: str, panel: Panel) -> np.ndarray:
    """Return the horizontal positions of a series, shifted so that no mark hides another."""
    shift = SOURCES.index(source) - 0.5
    if panel.is_normalised:  # There the two algorithms have almost the same runtime.
        shift += 2 * algorithm - 1
    return doublings(rows["n"]) + SPACING * shift


def _mark(source: str, colour: str) -> dict[str, Any]:
    """Return the style of a mean: hollow for the paper's, and filled for ours."""
    face = {"published": "white", "simulated": colour}[source]
    return {"ls": "", "marker": "o", "ms": 3.8, "mew": 0.8, "color": colour, "mfc": face}
