"""Choose how much luck to allow for, and return the mean and deviation of the runtime.

A parent has luck j if it seemed j bits better than it is. Noise alone produces that luck, whereas
noise and mutation together can match it. So the time that a run spends with luck j falls like
(q/(q+χ))^j, and a window of moderate width holds all but a negligible part of the mean.

The deviation is decided by the luckiest states of all. We give it only if no luck is left out.
"""

import math
import sys

import numpy as np

from noisy_ea.exact.banded.reach import most_flips, reach_for
from noisy_ea.exact.banded.window import farthest_start, log_usual_iterations
from noisy_ea.exact.runtime import AccuracyError, Moments
from noisy_ea.exact.stored_value.ascent import RIM, Totals, Window, ascend
from noisy_ea.model.setting import MAX_STORED_N, Setting
from noisy_ea.model.traps import never_ends

# The share of the mean that may be left out.
NEGLECTED = 1e-10
# Up to this size it is quick to keep every state.
LARGEST_COMPLETE_N = 100
# In multiplications: about a minute. The second is the cost of a level besides its elimination.
MAX_WORK, LEVEL_WORK = 2 * 10**11, 10**6
# A variance below this share of the squared mean has lost its digits in the mean square.
SMALLEST_VARIANCE = 1e-5


def stored_value_moments(setting: Setting) -> Moments:
    """Return the mean and the deviation of the iterations, or raise AccuracyError.

    The deviation is NaN if its error cannot be bounded.
    """
    if setting.start_distance == 0:
        return 0.0, 0.0
    if never_ends(setting):
        return math.inf, math.inf
    window = first_window(setting)
    while True:
        has_all_luck = window.lucky >= setting.n or setting.noise == "one-bit"
        totals = _checked_totals(setting, window, with_square=has_all_luck)
        if has_all_luck or _beyond_rim(setting, totals) <= NEGLECTED * totals.mean:
            return totals.mean, _deviation(totals)
        window = window._replace(lucky=min(window.lucky + window.lucky // 3, setting.n))


def first_window(setting: Setting) -> Window:
    """Return a window that is usually wide enough for the mean."""
    n, start = setting.n, setting.start_distance
    if n <= LARGEST_COMPLETE_N:
        return Window(n, n, n)
    log_rare = math.log(NEGLECTED) - log_usual_iterations(setting)
    unlucky = reach_for(setting, log_rare).noise
    # An offspring is seen from its parent's state only if its level is within `lucky` of it.
    lucky = most_flips(n, setting.chi + setting.q, log_rare - math.log(setting.lam)) + RIM
    if setting.noise == "bitwise":
        fading = math.log(NEGLECTED / 1000) / _log_decay(setting)
        lucky = max(lucky, math.ceil(min(fading, n)))
    highest = farthest_start(n) if start is None and lucky < n else start or n
    return Window(min(highest + unlucky, n), unlucky, min(lucky, n))


def _checked_totals(setting: Setting, window: Window, with_square: bool) -> Totals:
    """Solve the window, unless that takes too long or leaves the range of floating point."""
    states = min(window.width, setting.n)
    if setting.n > MAX_STORED_N or window.top * (states**3 + LEVEL_WORK) > MAX_WORK:
        raise AccuracyError(
            "without re-evaluation, the solver would need many minutes. Lower n, or lower q "
            "compared with chi"
        )
    with np.errstate(all="ignore"):
        totals = ascend(setting, window, with_square)
    if not math.isfinite(totals.mean):
        raise AccuracyError("a chance that is below floating point may decide it")
    return totals


def _log_decay(setting: Setting) -> float:
    """Return the logarithm of the factor by which the time falls with each further bit of luck."""
    return -math.log1p(max(setting.chi / setting.q, sys.float_info.min))  # Never exactly 0.


def _beyond_rim(setting: Setting, totals: Totals) -> float:
    """Estimate the time in the window's rim and beyond it, as a geometric series."""
    return totals.in_rim / -math.expm1(RIM * _log_decay(setting))


def _deviation(totals: Totals) -> float:
    """Return the standard deviation, or NaN if the mean square does not determine it."""
    variance = totals.square - totals.mean * totals.mean
    is_reliable = math.isfinite(variance) and variance >= SMALLEST_VARIANCE * totals.square
    return math.sqrt(variance) if is_reliable else math.nan
