"""Theorem 3 at a glance: each panel isolates one thing."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame

from noisy_ea.frames import Tables
from noisy_ea.paper.theorem import THEOREM
from noisy_ea.render.axes import COLOURS, doublings, huge_size_axis, look

SIZE = 7.2, 5.6
NORMALISED = r"$T\,/\,(n\,\ln n)$"
LEGEND = {"fontsize": 7.5, "labelspacing": 0.2, "handlelength": 1.4, "borderaxespad": 0.2}
# Where a runtime or a growth leaves the picture.
HIGHEST, MOST_GROWTH = 1e4, 2


def draw(figure: Figure, tables: Tables) -> None:
    panels = (
        ("Growth in $n$", _growth, "growth_n"),
        ("First term alone", _first_term, "first_term"),
        ("Second term alone", _second_term, "second_term"),
        ("Noise that depends on $n$", _varying_q, "varying_q"),
        (r"$\lambda = \lfloor c\,\ln n\rfloor$", _threshold, "threshold"),
        ("The rule", _rule, "criterion"),
    )
    grid = figure.subplots(2, 3).flat
    for axes, letter, (title, plot, name) in zip(grid, "abcdef", panels, strict=True):
        table = tables[f"theorem3_{name}"]
        axes.set_title(f"({letter}) {title}")
        if table.empty or (name == "criterion" and table["rest_growth"].isna().all()):
            axes.text(0.5, 0.5, "needs larger $n$", ha="center", transform=axes.transAxes)
            axes.set(xticks=[], yticks=[])
        else:
            plot(axes, table if name == "criterion" else table[table["selection"] == "comma"])


def _sizes(axes: Axes, table: DataFrame) -> None:
    huge_size_axis(axes, doublings(table["n"]).max())


def _growth(axes: Axes, table: DataFrame) -> None:
    x = doublings(table["n"])
    axes.plot(x, table["normalised_accepted"], color=COLOURS[0], label=NORMALISED)
    axes.plot(x, table["over_bound_accepted"], color=COLOURS[1], label=r"$T\,/$ bound")
    mean, half = (table[f"{name}_over_bound_accepted"] for name in ("simulated", "half_interval"))
    if mean.notna().any():
        to_normalised = table["normalised_accepted"] / table["over_bound_accepted"]
        marks: dict = {"ls": "", "marker": ".", "ms": 3, "lw": 0.6, "color": "black"}
        axes.errorbar(x, mean, half, label="simulated, 95%", **marks)
        axes.errorbar(x, mean * to_normalised, half * to_normalised, **marks)
    axes.set_ylim(0, 1.15 * table["normalised_accepted"].max())
    axes.legend(loc="center right", **LEGEND)
    _sizes(axes, table)


def _first_term(axes: Axes, table: DataFrame) -> None:
    last = table[table["n"] == table["n"].max()].drop_duplicates(["chi", "q"])
    ends = [0, 1.1 * last["constant"].max()]
    axes.plot(ends, ends, color="0.5", lw=0.7)
    for index, row in enumerate(last.sort_values("constant").itertuples()):
        label = rf"$\chi = {row.chi:g}$, $q = {row.q:g}$"
        axes.plot(row.constant, row.first_slope, ls="", label=label, **look(index))
    axes.set(xlabel=r"$e^{\chi+q}/\chi$", ylabel=r"Slope of $T/n$ against $\ln n$")
    axes.set(xlim=ends, ylim=(0, 1.25 * ends[1]))
    axes.legend(loc="upper left", handletextpad=0, **LEGEND)


def _second_term(axes: Axes, table: DataFrame) -> None:
    for index, (series, rows) in enumerate(table[table["inside"]].groupby("series", sort=False)):
        label = rf"$\lambda$ = {series}".replace("= √n", r"= $\sqrt{n}$").replace("= n", "= $n$")
        axes.plot(doublings(rows["n"]), rows["over_second_term"], label=label, **look(index))
    axes.set(ylim=(0, None), ylabel=r"$T\,/\,(n\lambda\,\ln\ln\lambda\,/\ln\lambda)$")
    axes.legend(loc="lower left", **LEGEND)
    _sizes(axes, table)


def _varying_q(axes: Axes, table: DataFrame) -> None:
    for index, (series, rows) in enumerate(table.groupby("series", sort=False)):
        marks = look(index) | {"ms": 3.5, "mfc": "none", "label": series}
        axes.plot(doublings(rows["n"]), rows["normalised_accepted"], **marks)
    axes.set(ylim=(0, 1.15 * table["normalised_accepted"].max()), ylabel=NORMALISED)
    axes.legend(loc="lower center", ncols=2, columnspacing=0.6, **LEGEND)
    _sizes(axes, table)


def _threshold(axes: Axes, table: DataFrame) -> None:
    for index, (c, rows) in enumerate(table.groupby("c")):
        marks = look(index) | {"ms": 3.5, "label": f"${c:g}$"}
        axes.plot(doublings(rows["n"]), rows["normalised"].clip(upper=1e30), **marks)
    axes.set(yscale="log", ylim=(5, HIGHEST), ylabel=NORMALISED)
    axes.legend(
        title="$c$",
        loc="upper right",
        handletextpad=0.2,
        borderpad=0,
        **LEGEND | {"handlelength": 1},
    )
    _sizes(axes, table)


def _rule(axes: Axes, table: DataFrame) -> None:
    """A row for the theorem's own series, and one for each control."""
    names = table["series"].where(table["bound"] == THEOREM, table["bound"])
    names = names.where(table["control"], "within the conditions")
    growth = table[["first_growth", "rest_growth"]].max(axis=1)
    rows = list(dict.fromkeys(names))
    for y, name in enumerate(rows):
        values = growth[names == name]
        colour = COLOURS[1] if table["control"][names == name].all() else COLOURS[0]
        for shown, marker in ((values <= MOST_GROWTH, "o"), (values > MOST_GROWTH, ">")):
            x = values[shown].clip(upper=MOST_GROWTH)
            axes.plot(x, np.full(len(x), y + 0.2), marker, ms=3.5, color=colour)
        axes.text(1.03, y - 0.12, name, fontsize=7.5)
    axes.axvline(1, color="black", lw=0.8)
    axes.set(xlim=(0.85, MOST_GROWTH + 0.07), ylim=(len(rows) - 0.4, -0.7), yticks=[])
    axes.set_xticks([1, 1.5, 2], ["1", "1.5", "≥ 2"])
    axes.set_xlabel("Growth over the bound's")
    axes.grid(False)
