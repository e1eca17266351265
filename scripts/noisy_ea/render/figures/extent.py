"""Choose the values that a figure's vertical axis must show.

An exact mean can be 10^70 where every run stops at 10^6. An axis that held it would flatten all
else into one strip, so such values are left to run off the top.
"""

from typing import Any, NamedTuple

import numpy as np
from pandas import DataFrame

from noisy_ea.render.figures.heights import Limits
from noisy_ea.render.figures.measures import along
from noisy_ea.study.model import Curve

# The axis shows exact means up to this factor above the highest run or budget.
ABOVE_RUNS = 10
# Without runs, it shows them up to this factor above the highest of the curves' minima.
ABOVE_MINIMA = 10**6


class Extent(NamedTuple):
    """The values to fit the axis to, and whether any exact mean lies above them."""

    values: Any
    is_cut: bool


def extent_of(marks: DataFrame, curves: list[Curve], simulated: bool, limits: Limits) -> Extent:
    """Return the heights of all marks, except exact means that are far above the others.

    `marks` has a row for each algorithm and setting, and a column for each kind of mark.
    """
    exact, (bottom, top) = marks["exact"], limits
    minima = [along(marks, curve)["exact"].min() for curve in curves]
    if top is not None:  # The user knows about the limit, but a reader may miss a whole curve.
        return Extent(marks, is_cut=any(minimum > top for minimum in minima))
    if simulated:
        ceiling = float(marks.drop(columns="exact").max(axis=None)) * ABOVE_RUNS
        growth = np.ones(len(marks))
    else:
        ceiling = float(max(minima)) * ABOVE_MINIMA
        # Every runtime grows at least like n, and that alone must not cut a curve.
        sizes = np.array([float(setting.n) for _, setting in marks.index])
        growth = sizes / sizes.min()
    is_too_high = exact / growth > ceiling
    user_chooses = bottom is not None and bottom >= ceiling
    # Infinite values alone cut nothing, since the axis has a place of its own for them.
    if user_chooses or ceiling == 0 or not np.isfinite(exact[is_too_high]).any():
        return Extent(marks, is_cut=False)
    kept = marks.assign(exact=exact.mask(is_too_high))
    return Extent(np.append(kept, ceiling), is_cut=True)
