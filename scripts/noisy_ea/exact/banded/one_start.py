"""Solve a window of the banded chain for one start: a given distance, or a uniform string."""

import copy
import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from noisy_ea.exact.banded.elimination import Arrivals, Sweep, in_iterations
from noisy_ea.exact.banded.transitions import binomials
from noisy_ea.exact.banded.window import Solution, Window, log_longest
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting


def solve_from_start(setting: Setting, window: Window, distance: int | None = None) -> Solution:
    """Solve the window from this distance, or from a uniform string if it is None."""
    # Where no mutation reaches the optimum, both stopping rules take the same steps.
    parting = min(window.near.mutation, window.top)
    accepted = replace(setting, stop="accepted")
    sweep, arrivals, start = _common_part(accepted, window, distance, parting)
    sweep, arrivals = copy.copy(sweep), copy.copy(arrivals)
    if not _descend(setting, window, sweep, arrivals, start, bottom=0):
        return Solution(arrivals.mean_so_far / sweep.clock.tick, math.inf, math.inf, 0)
    mean, sd = in_iterations(*arrivals.finish(float(start[0])), sweep.clock.tick)
    return Solution(mean, sd, log_longest(sweep), arrivals.events)


def start_law(n: int, top: int) -> Floats:
    """Return the law of a uniform string's distance to the optimum, from 0 to `top`."""
    return binomials(np.array([float(n)]), 1.0, 2.0, top)[:, 0]


@lru_cache(maxsize=16)
def _common_part(
    setting: Setting, window: Window, distance: int | None, bottom: int
) -> tuple[Sweep, Arrivals, Floats]:
    """Sweep down to `bottom`. Return the sweep, the arrivals, and the rest of the start's law.

    The result is cached, because both stopping rules share this part of the work.
    """
    if distance is None:
        start = start_law(setting.n, window.top)
    else:
        start = (np.arange(window.top + 1) == distance).astype(float)
    sweep, arrivals = Sweep(window.clock(setting)), Arrivals()
    _descend(setting, window, sweep, arrivals, start, bottom)
    return sweep, arrivals, start[: bottom + 1].copy()


def _descend(
    setting: Setting, window: Window, sweep: Sweep, arrivals: Arrivals, start: Floats, bottom: int
) -> bool:
    """Continue the sweep down to `bottom`, and return whether it got there.

    It stops early if the window is too narrow, or if the mean has overflowed.
    """
    for distances, laws, left_out in window.chunks(setting, len(start) - 1, bottom):
        has_overflowed = math.isinf(arrivals.mean_so_far / sweep.clock.tick)
        if has_overflowed or (sweep.is_capped and not window.is_widest):
            return False
        arrivals.follow(sweep.descend(laws, left_out), start[distances])
    return True
