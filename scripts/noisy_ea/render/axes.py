"""The figures' marks, and their horizontal axes."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

# The paper's blue triangles and red circles come first.
COLOURS = ("blue", "red", "#009e73", "#e69f00", "#8e44ad", "#56b4e9", "#8c564b", "black")
MARKERS = ("^", "o", "s", "D", "v", "p", "*", "X")
LABELS = {
    "n": "Problem size $n$",
    "q": "Noise strength $q$",
    "chi": r"Mutation strength $\chi$",
    "lambda": r"Offspring $\lambda$",
    "mu": r"Parents $\mu$",
    "samples": "Samples for each value",
}
NORMALISED = r"Runtime $/\,(n\,\ln n)$"
# Values that span more than this factor get a logarithmic axis.
LINEAR_RANGE = 10
# Beyond 2^60, margins and ticks of a logarithmic axis come close to overflowing.
MOST_DOUBLINGS = 60


def look(index: int) -> Any:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


class Scale:
    """The axis for these values of one key. Zero and 2^1000 both find a place on it."""

    def __init__(self, key: str, values: Iterable[float], margin: float = 0.04) -> None:
        self.key, values = key, sorted(set(map(float, values)))
        positive = [value for value in values if value > 0] or [1]
        self.log = key == "n" or positive[-1] > LINEAR_RANGE * positive[0]
        self.base = 10 if key in ("q", "chi") else 2
        first, last = (math.log(value, self.base) for value in (positive[0], positive[-1]))
        self.exponents = (
            self.log and max(abs(first), abs(last)) * math.log2(self.base) > MOST_DOUBLINGS
        )
        self.first, self.last = math.floor(first + 1e-9), math.ceil(last - 1e-9)
        self.zero = self.first - max(1, (last - first) / 6) if self.log and not values[0] else None
        low, high = (self.first, self.last) if self.log else (values[0], values[-1])
        if self.zero is not None:
            low = self.zero
        self.span = max(high - low, 2) if self.log else high - low or high or 1
        gap = margin * self.span + 0.2 * (self.log and high - low < 6)
        self.limits = low - gap, high + gap

    def place(self, values: Iterable[float], shift: float = 0) -> np.ndarray:
        """`shift` moves them sideways, by this share of the axis."""
        numbers = np.array(list(values), float)
        if self.log:
            numbers = np.array([math.log(x, self.base) if x else self.zero for x in numbers], float)
        return self._drawn(numbers + shift * self.span)

    def apply(self, axes: Axes) -> None:
        if self.log:
            locator = MaxNLocator(6 if self.exponents else 9, integer=True, steps=[1, 2, 5, 10])
            candidates = locator.tick_values(self.first, max(self.last, self.first + 1))
            ticks = {
                k: f"${self.base}^{{{k:.0f}}}$" for k in candidates if self.first <= k <= self.last
            }
            ticks |= {} if self.zero is None else {self.zero: "$0$"}
            if not self.exponents:
                axes.set_xscale("log", base=self.base)
            axes.set_xticks(self._drawn(np.array(list(ticks))), list(ticks.values()))
            axes.set_xticks([], minor=True)
        elif self.key not in ("q", "chi"):
            axes.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        axes.set_xlim(*self._drawn(np.array(self.limits)))
        axes.set_xlabel(LABELS[self.key])

    def _drawn(self, numbers: np.ndarray) -> np.ndarray:
        return float(self.base) ** numbers if self.log and not self.exponents else numbers


def doublings(n: Iterable[int]) -> np.ndarray:
    return np.array([math.log2(size) for size in n])


def huge_size_axis(axes: Axes, most: float = 1000) -> None:
    """For `doublings`: logarithmic in those again, so that 2^6 to 2^14 keep some room."""
    ticks = [k for k in (8, 20, 64, 250, 1000) if k <= max(most, 20)]
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"$2^{{{k}}}$" for k in ticks])
    axes.set_xticks([], minor=True)
    axes.set(xlim=(5, 1.25 * max(most, 20)), xlabel=LABELS["n"])
