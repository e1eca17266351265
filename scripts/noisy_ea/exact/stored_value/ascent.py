"""Solve the chain level by level, for the states whose luck lies within a window.

A state is a true distance to the optimum and a level, which is the distance that the parent seemed
to have. Its luck is the first minus the second. An offspring outside the window counts as rejected.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from noisy_ea.exact.runtime import Floats
from noisy_ea.exact.stored_value.flips import log_flips, log_noise, log_pattern, log_sum
from noisy_ea.exact.stored_value.level import Level
from noisy_ea.model.setting import Setting
from noisy_ea.support import interrupt

# The chances of mutation and noise are computed for this many levels at a time.
LEVELS_AT_ONCE = 512
# The rim of a window is its states with this many of the largest values of luck.
RIM = 4
# A smaller chance is not turned into a float, since it could underflow.
LOG_TINY = -600
LOG_HALF = math.log(0.5)
# Beside a larger scaled time, a weight that has underflowed might matter.
LARGEST_SCALED = 1e250


class Window(NamedTuple):
    """The states that are solved."""

    top: int  # The highest level.
    unlucky: int  # A parent may be this much nearer to the optimum than it seemed,
    lucky: int  # or this much further from it.

    @property
    def width(self) -> int:
        return self.unlucky + self.lucky + 1


class Totals(NamedTuple):
    """Expected values over a whole run, in iterations."""

    mean: float
    in_rim: float  # The part of the mean that is spent in the rim of the window.
    square: float  # The mean of the squared runtime, or NaN if it is not known.


def ascend(setting: Setting, window: Window, with_square: bool) -> Totals:
    """Solve the levels from 0 to the window's top, and average over the setting's start.

    A total is NaN if floating point does not suffice for it.
    """
    start, count = _start_chances(setting), 3 if with_square else 2
    # For each true distance, these sum up the levels that are solved so far:
    log_looks = np.full(len(start), -np.inf)  # the chance that an offspring looks so good,
    log_replaced = np.full(len(start), -np.inf)  # the chance that one of all λ does,
    later = np.zeros((count, len(start)))  # and the totals that follow, weighted by their chance.
    if setting.stops_when_sampled:
        zeros = np.arange(1.0, len(start))
        log_looks[1:] = log_pattern(setting.n, setting.chi, zeros, setting.n - zeros)
        log_replaced = _log_any(log_looks, setting.lam)

    log_tails = _log_tails(setting) if window.lucky >= setting.n else None
    totals, largest = np.zeros(count), np.zeros(count)
    for level, distances, log_offspring, log_seen in _levels(setting, window):
        here = slice(distances[0], distances[-1] + 1)
        log_here = log_sum(log_offspring)
        log_not_better = np.log1p(-np.exp(log_looks[here]).clip(max=1))
        if log_tails is not None:
            would_cancel = log_looks[here] > LOG_HALF
            log_not_better = np.where(would_cancel, log_tails[level, here], log_not_better)
        log_best = _log_best_is_here(log_not_better, log_here, setting.lam)
        # Given its level, the best offspring is distributed like any other.
        log_steps = log_offspring + np.where(log_here > -np.inf, log_best - log_here, 0)[:, None]
        log_leave = np.logaddexp(log_replaced[here], log_steps[:, 0])
        log_looks[here] = np.logaddexp(log_looks[here], log_here)
        log_replaced[here] = np.logaddexp(log_replaced[here], log_best)

        system = Level(log_steps[:, 1:], log_leave, log_replaced[here])
        times = system.scaled_times(1 + later[0, here])
        is_in_rim = distances > level + window.lucky - RIM
        scaled = [times, system.scaled_times(is_in_rim + later[1, here])]
        if with_square:
            # T² is the sum of 2t - 1 over the remaining times t of all iterations.
            remaining = np.where(log_seen > -np.inf, times * np.exp(-log_replaced[here]), 1)
            scaled.append(system.scaled_times(2 * remaining - 1 + later[2, here]))
        solved = np.array(scaled)
        later[:, here] += solved @ system.weights.T
        totals += solved @ (start[here] * np.exp(log_seen - log_replaced[here]))
        largest = np.maximum(largest, solved.max(axis=1))
    mean, in_rim, *square = np.where(largest <= LARGEST_SCALED, totals, np.nan).tolist()
    return Totals(mean, in_rim, square[0] if with_square else math.nan)


def _levels(setting: Setting, window: Window) -> Iterator[tuple[int, np.ndarray, Floats, Floats]]:
    """Yield each level with its states' true distances, and two tables of log chances.

    The first table has a row for each state. It holds the chance that an offspring seems to be at
    this level and is truly the optimum, or truly at each of the states. The second table holds the
    chance that a string at each state's distance seems to be at this level.
    """
    n, longest = setting.n, min(window.width, setting.n)
    for bottom in range(0, window.top + 1, LEVELS_AT_ONCE):
        first = max(bottom - window.unlucky, 0)
        covered = np.arange(first, min(bottom + LEVELS_AT_ONCE + window.lucky, n) + 1.0)
        mutation = log_flips(n, setting.chi, covered, longest)
        noise = log_noise(setting, covered, longest)
        for level in range(bottom, min(bottom + LEVELS_AT_ONCE, window.top + 1)):
            interrupt.checkpoint()
            nearest = max(level - window.unlucky, 0)
            targets = np.arange(nearest, min(level + window.lucky, n) + 1)
            distances = targets[targets > 0]
            seen = noise[targets - first, longest + level - targets]
            rows = distances[:, None]
            offspring = mutation[rows - first, longest + targets - rows] + seen
            if nearest > 0:
                offspring = np.hstack([np.full((len(rows), 1), -np.inf), offspring])
            elif setting.stops_when_sampled:  # There the optimum ends the run however it looks.
                offspring[:, 0] = -np.inf
            yield level, distances, offspring, seen[targets > 0]


def _log_tails(setting: Setting) -> Floats:
    """Return the log chance that an offspring seems to be at each level or beyond, by distance.

    If most bits flip, a tail that is lost in 1 minus its complement can decide the runtime. A
    narrower window needs no such table: there few bits flip, and the far tail leads to no luck.
    """
    n = setting.n
    log_here = np.full((n + 1, n + 1), -np.inf)
    for level, distances, log_offspring, _ in _levels(setting, Window(n, n, n)):
        log_here[level, distances] = log_sum(log_offspring)
    return np.logaddexp.accumulate(log_here[::-1])[::-1]


def _start_chances(setting: Setting) -> Floats:
    """Return the chance of each true distance at the start."""
    distances = np.arange(setting.n + 1)
    if setting.start_distance is not None:
        return (distances == setting.start_distance).astype(float)
    log_ways = -special.gammaln(distances + 1) - special.gammaln(setting.n - distances + 1)
    return special.softmax(log_ways)


def _log_best_is_here(log_not_better: Floats, log_here: Floats, lam: int) -> Floats:
    """Return the log chance that the best of λ offspring looks exactly as good as a level."""
    log_share = np.fmin(log_here - log_not_better, 0)
    return float(lam) * log_not_better + _log_any(log_share, lam)


def _log_any(log_chance: Floats, lam: int) -> Floats:
    """Return the log chance that at least one of λ trials succeeds."""
    exactly = np.log(-np.expm1(float(lam) * np.log1p(-np.exp(log_chance).clip(max=1))))
    return np.where(log_chance < LOG_TINY, log_chance + math.log(lam), exactly)
