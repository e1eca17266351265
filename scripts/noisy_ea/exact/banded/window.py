"""The part of the chain that is solved, and what a solve says about the rest."""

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
# In iterations. A trap this long overflows any mean, even if only one run in 1e11 meets it.
LOG_CAP = 320 * math.log(10)
# Most of a long run is spent up to this distance, so the reach is widened here first.
NEAR = 2048
# In multiplications: a chunk takes a fraction of a second. In distances: it stays in the cache.
CHUNK_WORK, CHUNK_SIZE = 10**8, 500
# For fewer distances, interpolation does not pay.
LEAST_STRETCH = 400


class Chunk(NamedTuple):
    distances: NDArray[np.int64]
    laws: Floats  # Of the parent's progress.
    # Each step's chance to leave the window: that of too long a step, or 1 if it can pass the top.
    left_out: Floats


class Window(NamedTuple):
    top: int  # The farthest distance. A run that steps beyond it falls back at once.
    near: Reach  # Up to the distance NEAR,
    log_near: float  # where it is wide enough for runs of so many iterations.
    far: Reach  # The same beyond NEAR.
    log_far: float

    @property
    def is_widest(self) -> bool:
        return self.log_far >= LOG_CAP

    def clock(self, setting: Setting) -> Clock:
        log_tick = -self.log_near / 2
        cap = math.exp(min(LOG_CAP + log_tick, math.log(1e290)))
        return Clock(math.exp(log_tick), cap, SMALLEST * setting.lam)

    def chunks(self, setting: Setting, top: int, bottom: int) -> Iterator[Chunk]:
        """From top down to bottom + 1."""
        far = top, max(bottom, NEAR), self.far, self.log_far
        near = min(top, NEAR), bottom, self.near, self.log_near
        for first, last, reach, log_length in (far, near):
            too_long = math.exp(LOG_NEGLECTED - self.log_far) if log_length < self.log_near else 0
            highest_safe = self.top - reach.mutation if self.top < setting.n else self.top
            for distances, laws in _parent_laws(setting, first, last, reach, log_length):
                yield Chunk(distances, laws, np.where(distances > highest_safe, 1.0, too_long))


class Solution(NamedTuple):
    """Of a window, in iterations. If the sweep is capped, the mean is only a lower bound."""

    mean: float
    sd: float
    log_longest: float  # No start takes longer. It is infinite if the sweep is capped.
    events: float  # How often a run is expected to leave the window; see `Chunk`.


def log_longest(sweep: Sweep) -> float:
    if sweep.is_capped:
        return math.inf
    return math.log(sweep.longest) - math.log(sweep.clock.tick)


def reach_within(setting: Setting, log_iterations: float) -> Reach:
    """A reach that a run of this length hardly ever exceeds."""
    return reach_for(setting, LOG_NEGLECTED - log_iterations)


def log_usual_iterations(setting: Setting) -> float:
    """More than an algorithm needs that copes with the noise."""
    return math.log(10 * math.log(setting.n)) + math.log(setting.n) - math.log(min(setting.chi, 1))


def farthest_start(n: int) -> int:
    """A uniform string lies beyond this distance with a chance below exp(-98), by Hoeffding."""
    return min(n, math.ceil(n / 2 + 7 * math.sqrt(n)))


def steps_in_chunks(
    setting: Setting, top: int, bottom: int, reach: Reach, posterior: bool = False
) -> Iterator[Steps]:
    """The laws at distances top down to bottom + 1."""
    size = min(max(CHUNK_WORK // reach.work, 16), CHUNK_SIZE)
    for first in range(top, bottom, -size):
        interrupt.checkpoint()
        yield steps_from(setting, first, min(size, first - bottom), reach, posterior)


def _parent_laws(
    setting: Setting, top: int, bottom: int, reach: Reach, log_length: float
) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """Distances and their laws, in stretches that end at half the distance at which they begin."""
    # Much less than the reach leaves out, so that the bounds on that still hold.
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
