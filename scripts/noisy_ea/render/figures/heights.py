"""The vertical axis that all panels of a figure share."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from noisy_ea.render.figures.measures import HIGHEST_LINEAR, LOWEST_LINEAR
from noisy_ea.render.figures.ticks import Ticks, even_ticks, log_ticks

MARGIN = 0.05
# The axis spans at least this share of its values, so that its ticks differ in few digits.
LEAST_SPAN = 0.1
# A logarithmic axis that reaches further overflows in placing its ticks.
MOST_DECADES = 200
LARGEST_EXPONENT = 307
# pgfplots measures a logarithmic axis from 1, and TeX's lengths end some 50 heights from there.
MOST_HEIGHTS = 40
# For the same reason, a value beyond the user's limits is drawn at most so many heights away.
HEIGHTS_OUTSIDE = 5

Limits = tuple[float | None, float | None]


class Heights:
    """A vertical axis that can show any value, even infinity, or 0 on a logarithmic scale."""

    def __init__(
        self,
        label: str,
        values: Any,
        log: bool,
        endless: bool = False,
        limits: Limits = (None, None),
        true_places: bool = False,
    ) -> None:
        """Fit the axis to the values, within the user's `limits`.

        `endless` says that each infinite value is truly infinite, and not just too large for a
        float. With `true_places`, each positive and finite value is its own coordinate.
        """
        self.label, self._true_places = label, true_places
        self._beyond = r"$\infty$" if endless else "$>10^{308}$"
        values, (bottom, top) = np.asarray(values, float), limits
        self._floor = -np.inf if (values < 0).any() else 0  # Only a fitness can be negative.
        lowest = self._floor if bottom is None else bottom
        within = np.isfinite(values) & (values >= lowest) & (values <= (top or np.inf))
        shown = np.append(values[within], [end for end in limits if end is not None])

        from_zero = bottom is not None and bottom <= 0
        fits_linear = LOWEST_LINEAR <= shown.max(initial=0) <= HIGHEST_LINEAR
        self.log = log and bool((shown > 0).any()) and not (from_zero and fits_linear)
        usual = np.log10(shown[shown > 0]) if self.log else shown
        self._has_numbers = usual.size > 0
        self._fixed = bottom is not None and not (self.log and from_zero), top is not None
        ends = (usual.min(), usual.max()) if usual.size else (0, 1)
        self._usual = low, high = self._widened(*ends)

        farthest = max(-low, high)
        is_too_narrow = all(self._fixed) and farthest > MOST_HEIGHTS * (high - low)
        # On an extreme axis, the exponents themselves are drawn on a linear scale.
        self._extreme = self.log and not true_places and (farthest > MOST_DECADES or is_too_narrow)
        beyond = (high - low) / 6
        self._zero = low - beyond if self.log and (shown <= 0).any() else None
        self._infinity = high + beyond if np.isinf(values).any() and top is None else None

    def _widened(self, low: float, high: float) -> tuple[float, float]:
        """Widen the ends that the user did not fix, up to the minimum span."""
        farthest = max(-low, high)
        if not self.log:
            least = LEAST_SPAN * farthest if farthest else 1
        elif farthest > MOST_DECADES:
            least = LEAST_SPAN
        else:
            least = max(LEAST_SPAN, farthest / MOST_HEIGHTS)
        spare = max(least - (high - low), 0) / max(self._fixed.count(False), 1)
        return low if self._fixed[0] else low - spare, high if self._fixed[1] else high + spare

    def place(self, values: Any) -> np.ndarray:
        """Convert values to matplotlib's coordinates."""
        values, (low, high) = np.asarray(values, float), self._usual
        with np.errstate(divide="ignore"):
            positions = np.log10(values) if self.log else values
        reach = HEIGHTS_OUTSIDE * (high - low)
        lowest = low - reach if self._zero is None else self._zero
        highest = high + reach if self._infinity is None else self._infinity
        drawn = self._drawn(positions.clip(lowest, highest))
        return np.where(self._true_places & np.isfinite(positions), values, drawn)

    def apply(self, axes: Axes) -> None:
        """Set the scale, the ticks, the limits and the label on these axes."""
        low = self._usual[0] if self._zero is None else self._zero
        high = self._usual[1] if self._infinity is None else self._infinity
        # A tick at a fixed end must not be lost to rounding.
        below, above = ((1e-12 if fixed else MARGIN) * (high - low) for fixed in self._fixed)
        ticks = {}
        if self._has_numbers:
            ticks = self._ticks(self._usual[0] - below, self._usual[1] + above)
        if self._zero is not None:
            ticks = {self._zero: "$0$"} | ticks
        if self._infinity is not None:
            ticks[self._infinity] = self._beyond
        if self.log and not self._extreme:
            axes.set_yscale("log")
        axes.set_yticks(self._drawn(np.array(list(ticks), float)), list(ticks.values()))
        axes.set_yticks([], minor=True)
        ends = [low if self._fixed[0] else low - below, high if self._fixed[1] else high + above]
        axes.set(ylim=self._drawn(np.array(ends)), ylabel=self.label)

    def _ticks(self, low: float, high: float) -> Ticks:
        if self.log:
            highest = high if self._extreme else min(high, LARGEST_EXPONENT)
            return log_ticks(10, low, highest, most=7, by_exponent=self._extreme)
        return even_ticks(max(low, self._floor), high)

    def _drawn(self, positions: np.ndarray) -> np.ndarray:
        if self.log and not self._extreme:
            return 10.0 ** positions.clip(-LARGEST_EXPONENT, LARGEST_EXPONENT)
        return positions
