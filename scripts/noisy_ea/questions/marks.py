"""The marks with which the questions' figures show medians, and runs that hit their budget."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from pandas import DataFrame, Series

OURS = "our extension, not the authors' result"


def plot_medians(axes: Axes, x: Series, rows: DataFrame, scale: float = 1, **style: Any) -> None:
    """Draw one series of medians with their intervals, and the budget if it is not yet drawn.

    An interval that extends beyond the budget is drawn up to the budget's line.
    """
    median, budget = rows["median"] / scale, rows["budget"] / scale
    axes.plot(x, median, **style)
    known = median.notna()
    low, high = rows["median_low"] / scale, (rows["median_high"] / scale).fillna(budget)
    axes.vlines(x[known], low.where(low > 0, median)[known], high[known], style["color"], lw=0.7)
    axes.plot(x[~known], budget[~known], ls="", marker="2", ms=8, color=style["color"])
    if not any(line.get_gid() == "budget" for line in axes.lines):
        axes.axhline(budget.max(), ls=":", color="0.3", gid="budget")
    axes.set_yscale("log")


def explain_medians(figure: Figure | SubFigure) -> None:
    """Add a legend for the marks of `plot_medians`."""
    key = [
        Line2D([], [], color="0.3", ls="", marker="|", ms=9, label="median and its 95% interval"),
        Line2D([], [], color="0.3", ls=":", label="budget"),
        Line2D([], [], color="0.3", ls="", marker="2", ms=8, label="most runs hit the budget"),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=3)
