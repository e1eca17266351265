"""Moments of the hitting time, by eliminating distances from the far end.

The descent from d is the walk until the distance first falls below d. For each landing point it
has a probability, and the mean and variance of its duration. It follows from the step at d and
the descents from above d, so one sweep with a short memory will do.
"""

import math
from typing import NamedTuple

import numpy as np

from noisy_ea.exact.banded.transitions import compiled, entry
from noisy_ea.exact.runtime import Floats

# The rows of a descent. TIME and SQUARE are the duration's moments, weighted by the chance.
ROWS = CHANCE, TIME, SQUARE, MEAN, VARIANCE = range(5)
# For one offspring, a chance below this may have been lost to underflow.
SMALLEST = 1e-322


class Clock(NamedTuple):
    tick: float  # An iteration's duration. A small one keeps huge squares finite.
    cap: float  # A longer descent counts as this long, which makes the mean a lower bound.
    leak: float  # A state is left at least with this chance, which does the same.


class Descents(NamedTuple):
    """For each distance of a chunk, from its first downwards."""

    laws: Floats  # ROWS, with a column for each landing point.
    events: Floats  # How often the descent is expected to meet what the chain leaves out.


class Sweep:
    """Works out the descents a chunk of distances at a time, and remembers the last ones."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.longest = 0.0  # The sum of all mean descents. No start takes longer.
        self.is_capped = False
        self._last = Descents(np.zeros((0, len(ROWS), 0)), np.zeros(0))

    def descend(self, steps: Floats, left_out: Floats) -> Descents:
        """`left_out` has each step's chance of such an event. The reach may grow over calls."""
        count, reach, known = len(steps), steps.shape[1] // 2, len(self._last.events)
        laws = np.zeros((reach + count, len(ROWS), reach))
        laws[: reach - known, CHANCE, 0] = 1  # Above the sweep's top, fall back at once.
        laws[reach - known : reach, :, :known] = self._last.laws
        events = np.concatenate([np.zeros(reach - known), self._last.events, left_out])
        work = np.empty((3, 2 * reach + 1))
        _eliminate(np.ascontiguousarray(steps), *self.clock, laws, events, work)
        self._last = Descents(laws[count:].copy(), events[count:].copy())

        durations = laws[reach:, TIME].sum(axis=1)
        self.longest += float(durations.sum())
        self.is_capped |= bool(durations.max() > self.clock.cap / 2)
        return Descents(laws[reach:], events[reach:])


class Arrivals:
    """Carries a start's law down the descents."""

    def __init__(self) -> None:
        self.events = 0.0
        # Mass, mean time and variance of the runs that have landed on the next distances.
        self._groups = np.zeros((3, 0))

    def follow(self, descents: Descents, start: Floats) -> None:
        count, _, reach = descents.laws.shape
        groups = np.zeros((3, count + reach))
        groups[:, : self._groups.shape[1]] = self._groups
        _carry(descents.laws, start, groups)
        mass = groups[0, :count]
        self.events += float(mass[mass > 0] @ descents.events[mass > 0])
        self._groups = groups[:, count:].copy()

    @property
    def mean_so_far(self) -> float:
        return float(self._groups[0] @ self._groups[1])

    def finish(self, optimal_start: float) -> tuple[float, float]:
        """The mean and the variance in ticks, once distance 1 is eliminated."""
        mass, mean, variance = self._groups[:, 0].tolist()
        share = mass / (mass + optimal_start)
        return share * mean, share * (variance + optimal_start * mean * mean)


@compiled
def _append(p: float, t: float, u: float, then: Floats, ps: Floats, ts: Floats, us: Floats) -> None:
    """Add to (ps, ts, us) the walks that consist of (p, t, u) and then a descent."""
    then_p, then_t, then_u = then[CHANCE], then[TIME], then[SQUARE]
    for k in range(then_p.size):
        ps[k] += p * then_p[k]
        ts[k] += p * then_t[k] + t * then_p[k]
        us[k] += p * then_u[k] + 2 * t * then_t[k] + u * then_p[k]


@entry
def _eliminate(
    steps: Floats, tick: float, cap: float, leak: float, laws: Floats, events: Floats, work: Floats
) -> None:
    reach = steps.shape[1] // 2
    # A walk's chance, and its time and that squared, weighted by it. The time leaves out the first
    # step: if that is nearly always the only one, the variance would otherwise be lost to rounding.
    p, t, u = work[0], work[1], work[2]
    for i in range(len(steps)):
        for j in range(p.size):
            p[j], t[j], u[j] = steps[i, j], 0.0, 0.0
        for j in range(reach):
            if p[j] > 0:
                _append(p[j], t[j], u[j], laws[i + j], p[j + 1 :], t[j + 1 :], u[j + 1 :])
                events[i + reach] += p[j] * events[i + j]

        # The pivot is the sum of the exits: 1 - p[reach] would cancel to zero.
        exit_p, exit_t, exit_u = p[reach + 1 :], t[reach + 1 :], u[reach + 1 :]
        exits = 0.0
        for k in range(reach):
            exits += exit_p[k]
        if exits < leak:
            exit_p[0], exits = exit_p[0] + leak - exits, leak
        events[i + reach] /= exits

        # The time spent in walks that return here.
        wait = (t[reach] + p[reach] * tick) / exits
        spread = (u[reach] + (2 * t[reach] + p[reach] * tick) * tick) / exits + wait * wait
        descent = laws[i + reach]
        for k in range(reach):
            if exit_p[k] > 0:
                chance, last = exit_p[k] / exits, exit_t[k] / exit_p[k]
                mean = min(wait + tick + last, cap)
                variance = spread + abs(exit_u[k] / exit_p[k] - last * last)
                descent[CHANCE, k], descent[MEAN, k], descent[VARIANCE, k] = chance, mean, variance
                descent[TIME, k] = chance * mean
                descent[SQUARE, k] = chance * (variance + mean * mean)


@compiled
def _pool(groups: Floats, i: int, mass: float, mean: float, variance: float) -> None:
    """Add runs to group i. Kept central, a small variance survives beside a large mean."""
    if mass > 0:
        total = groups[0, i] + mass
        old, new, gap = groups[0, i] / total, mass / total, mean - groups[1, i]
        groups[2, i] = old * groups[2, i] + new * variance + (old * gap) * (new * gap)
        groups[1, i] = old * groups[1, i] + new * mean
        groups[0, i] = total


@entry
def _carry(laws: Floats, start: Floats, groups: Floats) -> None:
    for i in range(len(laws)):
        _pool(groups, i, start[i], 0.0, 0.0)
        mass, mean, variance, descent = groups[0, i], groups[1, i], groups[2, i], laws[i]
        for k in range(descent.shape[1]):
            landed = mass * descent[CHANCE, k]
            _pool(
                groups, i + 1 + k, landed, mean + descent[MEAN, k], variance + descent[VARIANCE, k]
            )


def in_iterations(mean: float, variance: float, tick: float) -> tuple[float, float]:
    """The mean and the deviation. Only an overflow gives NaN, as a difference of infinities."""
    return mean / tick, math.inf if math.isnan(variance) else math.sqrt(variance) / tick
