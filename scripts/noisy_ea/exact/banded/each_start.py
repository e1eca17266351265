"""Solve a window of the banded chain for all starts at once, for studies that vary the start."""

import copy
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from noisy_ea.exact.banded.elimination import CHANCE, MEAN, VARIANCE, Sweep, in_iterations
from noisy_ea.exact.banded.transitions import entry
from noisy_ea.exact.banded.window import Solution, Window, log_longest
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen


class _TimesByStart(NamedTuple):
    by_distance: Floats  # Its rows are the mean and the variance in ticks, and `Solution.events`.
    log_longest: float


def solve_from_all_starts(setting: Setting, window: Window, distance: int) -> Solution:
    """Return the solution from this distance. All distances share one cached computation."""
    times = _times_by_start(setting, window)
    mean, variance, events = times.by_distance[:, distance].tolist()
    moments = in_iterations(mean, variance, window.clock(setting).tick)
    return Solution(*moments, times.log_longest, events)


@lru_cache(maxsize=4)
def _times_by_start(setting: Setting, window: Window) -> _TimesByStart:
    """Sweep down to find the descents, and then add them up from the optimum outwards.

    The descents are recomputed on the way up, to save memory.
    """
    sweep, chunks = Sweep(window.clock(setting)), []
    by_distance = np.zeros((3, window.top + 1))
    for distances, laws, left_out in window.chunks(setting, window.top, 0):
        chunks.append((copy.copy(sweep), int(distances[0]), int(distances[-1]) - 1))
        sweep.descend(laws, left_out)
        if sweep.is_capped and not window.is_widest:
            return frozen(_TimesByStart(by_distance, math.inf))

    for earlier, top, bottom in reversed(chunks):
        _, laws, left_out = map(
            np.concatenate, zip(*window.chunks(setting, top, bottom), strict=True)
        )
        _ascend(*earlier.descend(laws, left_out), top, by_distance)
    return frozen(_TimesByStart(by_distance, log_longest(sweep)))


@entry
def _ascend(laws: Floats, own_events: Floats, top: int, by_distance: Floats) -> None:
    """Fill in `by_distance` for a chunk of descents, whose row 0 is that of the distance `top`.

    A run from d is a descent from d, followed by a run from where that descent lands.
    """
    means, variances, events = by_distance[0], by_distance[1], by_distance[2]
    for i in range(len(laws) - 1, -1, -1):
        d, descent = top - i, laws[i]
        landings = min(d, descent.shape[1])
        events[d] = own_events[i]
        for k in range(landings):
            if descent[CHANCE, k] > 0:
                means[d] += descent[CHANCE, k] * (descent[MEAN, k] + means[d - 1 - k])
                events[d] += descent[CHANCE, k] * events[d - 1 - k]
        for k in range(landings):
            if descent[CHANCE, k] > 0:
                surplus = descent[MEAN, k] + means[d - 1 - k] - means[d]
                spread = descent[VARIANCE, k] + variances[d - 1 - k] + surplus * surplus
                variances[d] += descent[CHANCE, k] * spread
