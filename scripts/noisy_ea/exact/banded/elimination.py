"""The mean and variance of the time to reach the optimum, by eliminating one distance at a time.

The descent from d is the walk until the distance first falls below d. For each landing point it has
a probability, and a mean and a variance of its duration. The descent from d follows from the step
at d and from the descents that start just above d. So one sweep from the far end to the optimum
computes them all, and needs to remember only the last few.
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
    """The unit of time in a sweep, and the bounds that keep its numbers finite."""

    tick: float  # The duration of an iteration. It is small, so that huge squares stay finite.
    cap: float  # A longer descent counts as this long, which makes the mean a lower bound.
    leak: float  # Each state is left with at least this chance. That too gives a lower bound.


class Descents(NamedTuple):
    """The descents from consecutive distances, the largest distance first."""

    laws: Floats  # For each distance an array of ROWS, with a column for each landing point.
    events: Floats  # The expected number of steps in each descent that the laws leave out.


class Sweep:
    """The state of a sweep towards the optimum, which takes one chunk of distances at a time."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.longest = 0.0  # The sum of all mean descents. No start takes longer.
        self.is_capped = False
        self._last = Descents(np.zeros((0, len(ROWS), 0)), np.zeros(0))

    def descend(self, steps: Floats, left_out: Floats) -> Descents:
        """Return the descents from the next distances, given the law of a step at each.

        `left_out` has, for each distance, the chance of a step that the laws leave out. The reach
        may grow from one call to the next.
        """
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
    """The runs' positions and elapsed times, followed from the start down the descents."""

    def __init__(self) -> None:
        self.events = 0.0
        # Mass, mean time and variance of the runs that have landed on the next distances.
        self._groups = np.zeros((3, 0))

    def follow(self, descents: Descents, start: Floats) -> None:
        """Move the runs through these descents. `start` has the chance to start at each of them."""
        count, _, reach = descents.laws.shape
        groups = np.zeros((3, count + reach))
        groups[:, : self._groups.shape[1]] = self._groups
        _carry(descents.laws, start, groups)
        mass = groups[0, :count]
        self.events += float(mass[mass > 0] @ descents.events[mass > 0])
        self._groups = groups[:, count:].copy()

    @property
    def mean_so_far(self) -> float:
        """Return the mean time that the runs have taken so far, in ticks."""
        return float(self._groups[0] @ self._groups[1])

    def finish(self, optimal_start: float) -> tuple[float, float]:
        """Return the mean and the variance of the runtime in ticks, once all runs have arrived.

        `optimal_start` is the chance to start at the optimum, and so to take no time.
        """
        mass, mean, variance = self._groups[:, 0].tolist()
        share = mass / (mass + optimal_start)
        return share * mean, share * (variance + optimal_start * mean * mean)


@compiled
def _append(p: float, t: float, u: float, then: Floats, ps: Floats, ts: Floats, us: Floats) -> None:
    """Add to (ps, ts, us) the walks that consist of the walk (p, t, u) and the descent `then`."""
    then_p, then_t, then_u = then[CHANCE], then[TIME], then[SQUARE]
    for k in range(then_p.size):
        ps[k] += p * then_p[k]
        ts[k] += p * then_t[k] + t * then_p[k]
        us[k] += p * then_u[k] + 2 * t * then_t[k] + u * then_p[k]


@entry
def _eliminate(
    steps: Floats, tick: float, cap: float, leak: float, laws: Floats, events: Floats, work: Floats
) -> None:
    """Compute the descent for each row of `steps`, and write it to `laws` and `events`.

    The first `reach` rows of these two already hold the descents from the distances just above.
    """
    reach = steps.shape[1] // 2
    # p is a walk's chance, and t and u are its time and squared time, each weighted by that chance.
    # The time leaves out the first step: if that is nearly always the only one, the variance would
    # otherwise be lost to rounding.
    p, t, u = work[0], work[1], work[2]
    for i in range(len(steps)):
        for j in range(p.size):
            p[j], t[j], u[j] = steps[i, j], 0.0, 0.0
        for j in range(reach):
            if p[j] > 0:
                _append(p[j], t[j], u[j], laws[i + j], p[j + 1 :], t[j + 1 :], u[j + 1 :])
                events[i + reach] += p[j] * events[i + j]

        # The chance to leave is summed from the exits, since 1 - p[reach] would cancel to zero.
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
    """Merge a set of runs into group i.

    The groups hold variances and not mean squares, so that a small variance survives beside a large
    mean.
    """
    if mass > 0:
        total = groups[0, i] + mass
        old, new, gap = groups[0, i] / total, mass / total, mean - groups[1, i]
        groups[2, i] = old * groups[2, i] + new * variance + (old * gap) * (new * gap)
        groups[1, i] = old * groups[1, i] + new * mean
        groups[0, i] = total


@entry
def _carry(laws: Floats, start: Floats, groups: Floats) -> None:
    """Move each group of runs through its descent, and merge it into the groups where it lands."""
    for i in range(len(laws)):
        _pool(groups, i, start[i], 0.0, 0.0)
        mass, mean, variance, descent = groups[0, i], groups[1, i], groups[2, i], laws[i]
        for k in range(descent.shape[1]):
            landed = mass * descent[CHANCE, k]
            _pool(
                groups, i + 1 + k, landed, mean + descent[MEAN, k], variance + descent[VARIANCE, k]
            )


def in_iterations(mean: float, variance: float, tick: float) -> tuple[float, float]:
    """Convert a mean and a variance in ticks to a mean and a deviation in iterations.

    A variance of NaN is a difference of two overflowed values, and so counts as infinite.
    """
    return mean / tick, math.inf if math.isnan(variance) else math.sqrt(variance) / tick
