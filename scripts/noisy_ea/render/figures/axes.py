"""The figures' colours and markers, and their horizontal axes."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import (
    AffineDeltaTransform,
    BboxTransformTo,
    ScaledTranslation,
    Transform,
)

from noisy_ea.model.keys import KEYS
from noisy_ea.render.figures.measures import LINEAR_RANGE
from noisy_ea.render.figures.ticks import FEWEST, Ticks, even_ticks, log_ticks, value_labels

# The paper's blue triangles and red circles come first.
COLOURS = (
    *("blue", "red", "#009e73", "#e69f00", "#8e44ad", "#56b4e9", "#8c564b", "black"),
    *("#e377c2", "#7f7f7f", "#9a9a00", "#004d5a"),
)
# PGF has each of these, both filled and hollow.
MARKERS = ("^", "o", "s", "D", "v", "p", "<", ">")
LABELS = {name: key.axis for name, key in KEYS.items()} | {"budget": "Budget (evaluations)"}
# A logarithmic axis has base 10 for these keys, and base 2 for the others.
DECIMAL = ("q", "chi", "beta", "p", "budget")
NORMALISED = r"Runtime $/\,(n\,\ln n)$"
# Beyond 2^60, margins and ticks of a logarithmic axis come close to overflowing.
MOST_DOUBLINGS = 60
# So many characters of labels fit side by side in a column of TeX.
CHARACTERS_ALONG = 45
LARGEST_FLOAT = 1e308


def look(index: int) -> Any:
    """Return the colour and the marker of a series. No two of the first 96 are alike."""
    turn = index // math.lcm(len(COLOURS), len(MARKERS))
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[(index + turn) % len(MARKERS)],
    }


class Scale:
    """A horizontal axis, which can show values as awkward as 0, 2^1000 and 2^1000 − 1.

    A value has a position, in which the axis is linear. `drawn` turns that into the coordinate that
    matplotlib is given.
    """

    key: str
    ends: tuple[float, float]  # In the units of `position`.
    margin: float
    values: list[float]  # Ascending.

    def position(self, value: float) -> float:
        """Return a value's position, such as its logarithm on a logarithmic axis."""
        raise NotImplementedError

    def ticks(self) -> Ticks:
        """Return the label of each tick, by its position."""
        raise NotImplementedError

    def ticks_at_values(self) -> Ticks:
        """Return a tick for each size n, or none if they are crowded or are powers of two."""
        places = [self.position(value) for value in self.values]
        labels = value_labels(self.values)
        room = self.span * (max(map(len, labels)) + 1) / CHARACTERS_ALONG
        is_crowded = any(right - left < room for left, right in pairwise(places))
        are_powers = len(places) >= FEWEST and all(int(n).bit_count() == 1 for n in self.values)
        if self.key != "n" or is_crowded or are_powers:
            return {}
        return dict(zip(places, labels, strict=True))

    def drawn(self, positions: Iterable[float]) -> np.ndarray:
        """Convert positions to matplotlib's coordinates."""
        return np.array(list(positions), float)

    @property
    def span(self) -> float:
        return self.ends[1] - self.ends[0] or 1

    @property
    def limits(self) -> tuple[float, float]:
        return self.ends[0] - self.margin * self.span, self.ends[1] + self.margin * self.span

    def place(self, values: Iterable[float]) -> np.ndarray:
        """Convert values to matplotlib's coordinates."""
        return self.drawn(map(self.position, values))

    def sideways(self, axes: Axes, share: float) -> Transform:
        """Return a transform that shifts what is drawn by this share of the data's span.

        It shifts only along n, and only if each size has a tick. Elsewhere a reader would take a
        shifted mark for one at another value.
        """
        ticks = np.array(list(self.ticks_at_values() or self.ticks()))
        if self.key != "n" or not all(
            np.isclose(ticks, self.position(n)).any() for n in self.values
        ):
            return axes.transData
        lengths = AffineDeltaTransform(BboxTransformTo(axes.bbox))
        return axes.transData + ScaledTranslation(share / (1 + 2 * self.margin), 0, lengths)

    def apply(self, axes: Axes) -> None:
        """Set the scale, the ticks, the limits and the label on these axes."""
        ticks = self.ticks_at_values() or self.ticks()
        axes.set_xticks(self.drawn(ticks), list(ticks.values()))
        axes.set_xticks([], minor=True)
        axes.set(xlim=self.drawn(self.limits), xlabel=LABELS[self.key])


class LinearScale(Scale):
    """An ordinary linear axis."""

    def __init__(self, key: str, values: list[float], margin: float) -> None:
        self.key, self.ends, self.margin = key, (float(values[0]), float(values[-1])), margin
        self.values = values
        self._whole = key not in DECIMAL and all(value == int(value) for value in values)

    def position(self, value: float) -> float:
        return float(value)

    def ticks(self) -> Ticks:
        return even_ticks(*self.limits, most=6, whole=self._whole)


class RankScale(Scale):
    """An axis with evenly spaced values, for a single one, negative ones, or very close ones."""

    def __init__(self, key: str, values: list[float], margin: float) -> None:
        self.key, self.ends, self.margin = key, (-0.5, len(values) - 0.5), margin
        self.values = values
        self._ranks = {value: rank for rank, value in enumerate(values)}

    def position(self, value: float) -> float:
        return self._ranks[value]

    def ticks(self) -> Ticks:
        labels = value_labels(self._ranks)
        room = max(1, 40 // max(map(len, labels)))
        return dict(list(enumerate(labels))[:: math.ceil(len(labels) / room)])


class LogScale(Scale):
    """A logarithmic axis, on which 0 gets a place to the left of the other values."""

    def __init__(self, key: str, values: list[float], margin: float) -> None:
        self.key, self.values, self.base = key, values, 10 if key in DECIMAL else 2
        positive = [value for value in values if value > 0]
        first, last = math.log(positive[0], self.base), math.log(positive[-1], self.base)
        gap = max(min(1, (last - first) / 3), (last - first) / 6)
        self._first, self._zero = first, None if values[0] else first - gap
        self.ends = first if self._zero is None else self._zero, last
        self.margin = margin + (min(0.2 / self.span, 0.05) if self.span < 6 else 0)
        # On an extreme axis, the exponents themselves are drawn on a linear scale.
        self._extreme = max(abs(first), abs(last)) * math.log2(self.base) > MOST_DOUBLINGS

    def position(self, value: float) -> float:
        return math.log(value, self.base) if value else self.ends[0]

    def drawn(self, positions: Iterable[float]) -> np.ndarray:
        exponents = super().drawn(positions)
        return exponents if self._extreme else float(self.base) ** exponents

    def ticks(self) -> Ticks:
        low, high = self.limits
        if self._zero is not None:  # No other tick may crowd that of zero.
            low = self._first - self.margin * self.span
        most, whole = 6 if self._extreme else 9, self.key not in DECIMAL
        ticks = log_ticks(self.base, low, high, most, self._extreme, whole)
        return ticks if self._zero is None else {self._zero: "$0$"} | ticks

    def apply(self, axes: Axes) -> None:
        if not self._extreme:
            axes.set_xscale("log", base=self.base)
        super().apply(axes)


class TrueScale(Scale):
    """A copy of another scale on which each value is its own coordinate, so users can add data."""

    def __init__(self, like: Scale) -> None:
        self.key, self.values, self.margin, self._like = like.key, like.values, like.margin, like
        low, high = float(self.values[0]), float(self.values[-1])
        spare = 0 if low < high else abs(high) / 2 or 1
        self.ends = low - spare, high + spare

    def position(self, value: float) -> float:
        return float(value)

    def ticks_at_values(self) -> Ticks:
        return {}

    def ticks(self) -> Ticks:
        ticks = self._like.ticks_at_values() or self._like.ticks()
        return {self._value_at(place): label for place, label in ticks.items()}

    def _value_at(self, place: float) -> float:
        like = self._like
        if isinstance(like, RankScale):
            return float(self.values[int(place)])
        if not isinstance(like, LogScale):
            return place
        if self.values[0] == 0 and place <= like.ends[0]:
            return 0
        return like.base ** min(place, math.log(LARGEST_FLOAT, like.base))

    @property
    def limits(self) -> tuple[float, float]:
        if not isinstance(self._like, LogScale):
            return super().limits
        low, high = map(self._value_at, self._like.limits)
        if low == 0:  # Leave some room to the left of zero.
            low = -self.values[1] / 4
        return low, high

    def sideways(self, axes: Axes, share: float) -> Transform:
        return axes.transData

    def apply(self, axes: Axes) -> None:
        if isinstance(self._like, LogScale) and self.values[0] == 0:
            axes.set_xscale("symlog", linthresh=float(self.values[1]), linscale=0.5)
        elif isinstance(self._like, LogScale):
            axes.set_xscale("log")
        super().apply(axes)


def scale_for(
    key: str, values: Iterable[float], margin: float = 0.04, true_places: bool = False
) -> Scale:
    """Choose the kind of axis that suits these values of a key."""
    if true_places:
        return TrueScale(scale_for(key, values, margin))
    values = sorted(set(values))
    low, high = values[0], values[-1]
    if high - low <= high / 1000 or low < 0:
        return RankScale(key, values, margin)
    least_positive = low or values[1]
    if high > LINEAR_RANGE * least_positive or (key == "n" and high >= 2 * low):
        return LogScale(key, values, margin)
    # TeX's arithmetic has a narrow range.
    if not 1e-6 < high < 1e9:
        return RankScale(key, values, margin)
    return LinearScale(key, values, margin)


def doublings(n: Iterable[int]) -> np.ndarray:
    """Return log2 of each size, which may be too large for NumPy's integers."""
    return np.array([math.log2(size) for size in n])


def huge_size_axis(axes: Axes, most: float = 1000) -> None:
    """Set up an axis for `doublings` that is logarithmic again, so that small sizes keep room."""
    ticks = [k for k in (8, 20, 64, 250, 1000) if k <= max(most, 20)]
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"$2^{{{k}}}$" for k in ticks])
    axes.set_xticks([], minor=True)
    axes.set(xlim=(5, 1.25 * max(most, 20)), xlabel=LABELS["n"])
