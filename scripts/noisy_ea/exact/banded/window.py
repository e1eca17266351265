"""A window is the part of the banded chain that is solved.

It leaves out the distances that a run hardly ever visits, and the steps that flip improbably many
bits. Its solution also counts how often a run would leave it, so that `widening.py` can bound the
error.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noisy_ea.exact.banded.elimination import SMALLEST, Clock, Sweep
from noisy_ea.exact.banded.interpolation import stretch_of
from noisy_ea.exact.banded.reach import Reach, reach_for
from noisy_ea.exact.banded.transitions import Steps, steps_from
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting
from noisy_ea.support import interrupt

# The share of a value that the chain may leave out.
LOG_NEGLECTED = math.log(1e-10)
# The longest time, in iterations. A trap this long overflows the mean, even if only one run in 1e11
# falls into it.
LOG_CAP = 320 * math.log(10)
# Most of a long run is spent up to this distance, so the reach is widened here first.
NEAR = 2048
# A chunk's limits: multiplications that take a fraction of a second, and distances that fit the
# processor's cache.
CHUNK_WORK, CHUNK_SIZE = 10**8, 500
# For fewer distances, interpolation does not pay.
LEAST_STRETCH = 400


class Chunk(NamedTuple):
    """The laws of one iteration at consecutive distances, the largest distance first."""

    distances: NDArray[np.int64]
    laws: Floats  # The law of the parent's progress at each distance.
    # At each distance, the chance of a step that is too long, or 1 if a step can pass the window's
    # top.
    left_out: Floats


class Window(NamedTuple):
    """The distances and the step sizes that a solution considers."""

    top: int  # The farthest distance. A run that steps beyond it falls back at once.
    near: Reach  # The reach up to the distance NEAR.
    log_near: float  # That reach suffices for runs of exp(log_near) iterations.
    far: Reach  # The reach beyond NEAR, which suffices for exp(log_far) iterations.
    log_far: float

    @property
    def is_widest(self) -> bool:
        """Return whether the reach suffices for the longest runtime that a float can hold."""
        return self.log_far >= LOG_CAP

    def clock(self, setting: Setting) -> Clock:
        """Return a unit of time in which the squares of this window's runtimes stay finite."""
        log_tick = -self.log_near / 2
        cap = math.exp(min(LOG_CAP + log_tick, math.log(1e290)))
        return Clock(math.exp(log_tick), cap, SMALLEST * setting.lam)

    def chunks(self, setting: Setting, top: int, bottom: int) -> Iterator[Chunk]:
        """Yield the laws at the distances from `top` down to `bottom` + 1."""
        far = top, max(bottom, NEAR), self.far, self.log_far
        near = min(top, NEAR), bottom, self.near, self.log_near
        for first, last, reach, log_length in (far, near):
            too_long = math.exp(LOG_NEGLECTED - self.log_far) if log_length < self.log_near else 0
            highest_safe = self.top - reach.mutation if self.top < setting.n else self.top
            for distances, laws in _parent_laws(setting, first, last, reach, log_length):
                yield Chunk(distances, laws, np.where(distances > highest_safe, 1.0, too_long))


class Solution(NamedTuple):
    """The runtime within a window, in iterations, and what is needed to bound its error.

    If the sweep reached the cap of its `Clock`, the mean is only a lower bound.
    """

    mean: float
    sd: float
    log_longest: float  # No start takes more than exp(log_longest) iterations on average.
    events: float  # How often a run is expected to leave the window; see `Chunk`.


def log_longest(sweep: Sweep) -> float:
    """Return the logarithm of an upper bound on the mean iterations from any start."""
    if sweep.is_capped:
        return math.inf
    return math.log(sweep.longest) - math.log(sweep.clock.tick)


def reach_within(setting: Setting, log_iterations: float) -> Reach:
    """Return a reach that a run of exp(log_iterations) iterations hardly ever exceeds."""
    return reach_for(setting, LOG_NEGLECTED - log_iterations)


def log_usual_iterations(setting: Setting) -> float:
    """Return the logarithm of a generous estimate of the runtime, if the noise is harmless."""
    return math.log(10 * math.log(setting.n)) + math.log(setting.n) - math.log(min(setting.chi, 1))


def farthest_start(n: int) -> int:
    """Return a distance that a uniform string exceeds with a chance below exp(-98).

    This follows from Hoeffding's inequality.
    """
    return min(n, math.ceil(n / 2 + 7 * math.sqrt(n)))


def steps_in_chunks(
    setting: Setting, top: int, bottom: int, reach: Reach, posterior: bool = False
) -> Iterator[Steps]:
    """Yield the laws at the distances from `top` down to `bottom` + 1, a chunk at a time."""
    size = min(max(CHUNK_WORK // reach.work, 16), CHUNK_SIZE)
    for first in range(top, bottom, -size):
        interrupt.checkpoint()
        yield steps_from(setting, first, min(size, first - bottom), reach, posterior)


def _parent_laws(
    setting: Setting, top: int, bottom: int, reach: Reach, log_length: float
) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """Yield distances and the laws of the parent's progress, interpolated where that is safe.

    Each stretch of interpolation ends at half the distance at which it begins.
    """
    # Interpolation neglects much less than the reach does, so the reach's error bound holds.
    neglected = math.exp(LOG_NEGLECTED - log_length) / 10
    while top > bottom:
        end = max(bottom, top // 2 if top >= 2 * LEAST_STRETCH else 0)
        has_room = min(end, setting.n - top) >= max(4 * reach.mutation, (top - end) // 2)
        is_worth_it = has_room and top - end >= LEAST_STRETCH
        if is_worth_it and (stretch := stretch_of(setting, top, end, reach, neglected)):
            for first in range(top, end, -2 * CHUNK_SIZE):
                interrupt.checkpoint()
                distances = np.arange(first, max(first - 2 * CHUNK_SIZE, end), -1)
                yield distances, stretch.laws(distances)
        else:
            yield from ((s.distances, s.parent) for s in steps_in_chunks(setting, top, end, reach))
        top = end
