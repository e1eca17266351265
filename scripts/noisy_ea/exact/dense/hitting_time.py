"""The runtime, the chance of success, the fitness and the drift of the dense chain."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noisy_ea.exact.dense.logarithms import FLOATS, LOGARITHMS, Arithmetic, log, log_gap, log_sum
from noisy_ea.exact.dense.steps import NEVER, chain_of, log_start
from noisy_ea.exact.runtime import AccuracyError, Floats, Moments
from noisy_ea.model.setting import Setting
from noisy_ea.model.traps import never_ends, reachable
from noisy_ea.support import interrupt
from noisy_ea.support.frozen import frozen

Truths = NDArray[np.bool_]

ACCURACY = 1e-9
# In floats, underflow may lose this much of one offspring's chances.
LOG_LOST = math.log(1e-300)
# The relative error of a logarithm, after all the steps that lead to it.
LOG_ROUNDING = 1e-14
# A variance below this share of the squared mean has lost digits in the mean square.
SHARP = 1e-4


class _Times(NamedTuple):
    """The logarithms of the runtime's moments, for a start at each number of ones."""

    means: Floats
    variances: Floats
    mean_bounds: tuple[Floats, Floats]  # Rounding may have moved the means this far.


def dense_moments(setting: Setting) -> Moments:
    """Return the mean and the standard deviation of the iterations."""
    if never_ends(setting):
        return math.inf, math.inf
    uniform, start = setting.from_uniform_start(), log_start(setting)
    # All starts share one solution, unless there is a trap that this start cannot reach.
    states = tuple(reachable(setting if never_ends(uniform) else uniform))
    with np.errstate(all="ignore"):
        times = _times(uniform, states, FLOATS)
        if not _floats_suffice(setting, times, start):
            times = _times(uniform, states, LOGARITHMS)
        low, high = (float(np.exp(log_sum(start + means))) for means in times.mean_bounds)
        if not math.isclose(low, high, rel_tol=10 * ACCURACY):
            raise AccuracyError("a trap's tiny chance and its huge cost cancel beyond our digits")
        log_mean, log_variance = _from_start(times, start)
        return float(np.exp(log_mean)), float(np.exp(log_variance / 2))


def _from_start(times: _Times, start: Floats) -> tuple[float, float]:
    """Return the logarithms of the mean and the variance, given those of the start's law."""
    mean = log_sum(start + times.means)
    apart = np.where(times.means == mean, NEVER, log_gap(times.means, mean))
    return float(mean), float(log_sum(start + np.logaddexp(times.variances, 2 * apart)))


def _floats_suffice(setting: Setting, times: _Times, start: Floats) -> bool:
    """Return whether the chances that underflow in floats are too small to affect the result."""
    if not (times.means < math.inf).all() or not (times.variances < math.inf).all():
        return False
    log_mean, log_variance = _from_start(times, start)
    # Each offspring of each iteration may lose that chance, and a lost step changes the squared
    # runtime by about the longest mean squared. A variance below 1e-40 mean² counts as zero.
    log_error = LOG_LOST + math.log(setting.lam) + log_mean + 2 * float(times.means.max())
    return log_error <= math.log(ACCURACY) + max(log_variance, 2 * log_mean + math.log(1e-40))


@lru_cache(maxsize=4)
def _times(setting: Setting, states: tuple[bool, ...], arithmetic: Arithmetic) -> _Times:
    """Compute the moments from each state in `states`, a set that no run can leave.

    The steps and all moments are logarithms. `shortfall` is not: it is the variance as a share of
    the mean square.
    """
    steps, optimal = chain_of(setting, arithmetic)
    going = np.array(states) & ~optimal
    walk = _Elimination(steps, going, arithmetic)
    means = walk.total(np.zeros(len(steps)))
    # T² is the sum of 2t - 1 over the times t that are left.
    squares = walk.total(means + np.log(2 - np.exp(-means)))
    shortfall = np.where(going, -np.expm1(2 * means - squares), 1)
    variances = squares + log(shortfall.clip(min=SHARP))
    # A time that hardly varies is short, since a run then passes each state about once.
    sharp = (shortfall < SHARP) & (means < math.log(2 * len(steps)))
    if sharp.any():
        variances[sharp] = _small_variances(steps, means, variances, sharp, arithmetic)
    # A logarithm's rounding error grows with its size. Shifting each cost by it brackets the mean.
    doubt = LOG_ROUNDING * means.clip(min=0)
    return frozen(_Times(means, variances, (walk.total(-doubt), walk.total(doubt))))


def _small_variances(
    steps: Floats, means: Floats, variances: Floats, sharp: Truths, arithmetic: Arithmetic
) -> Floats:
    """Return the logarithms of the variances in the states `sharp`, where they are tiny.

    This uses the law of total variance, which subtracts no squares and so loses no digits.
    """
    after_step = np.logaddexp(means, 0)
    is_rounding = np.abs(after_step - means[:, None]) < 100 * LOG_ROUNDING
    surprise = np.where(is_rounding, NEVER, 2 * log_gap(after_step, means[:, None]))
    costs = log_sum(steps + np.logaddexp(surprise, np.where(sharp, NEVER, variances)))
    return _Elimination(steps, sharp, arithmetic).total(costs)[sharp]


class _Elimination:
    """Gaussian elimination without subtraction, on the chain's steps among `states`.

    It removes the states from the last to the first, and passes each one's steps on to the others.
    """

    def __init__(self, log_steps: Floats, states: Truths, arithmetic: Arithmetic) -> None:
        self._states, self._arithmetic = states, arithmetic
        add, multiply, divide = arithmetic.add, arithmetic.multiply, arithmetic.divide
        self._steps = arithmetic.from_logs(log_steps[states][:, states])
        finish = arithmetic.from_logs(log_sum(log_steps[states][:, ~states]))
        self._exits = np.empty(len(finish))
        for last in reversed(range(len(finish))):
            interrupt.checkpoint()
            into, out = self._steps[:last, last], self._steps[last, :last]
            # The chance to leave is summed from the exits, since 1 - stay would cancel.
            self._exits[last] = exits = add(add.reduce(out), finish[last])
            divide(out, exits, out=out)
            rest = self._steps[:last, :last]
            add(rest, multiply.outer(into, out), out=rest)
            finish[:last] = add(finish[:last], multiply(into, divide(finish[last], exits)))

    def total(self, log_costs: Floats) -> Floats:
        """Return, for each start, the expected total cost of the states that a run visits.

        Both the costs and the result are logarithms.
        """
        arithmetic, steps = self._arithmetic, self._steps
        add, multiply = arithmetic.add, arithmetic.multiply
        # Floats hold the costs relative to the largest.
        unit = log_costs[self._states].max(initial=0) if arithmetic is FLOATS else 0
        totals = arithmetic.from_logs(log_costs[self._states] - unit)
        for last in reversed(range(len(totals))):
            totals[last] = arithmetic.divide(totals[last], self._exits[last])
            totals[:last] = add(totals[:last], multiply(steps[:last, last], totals[last]))
        for state in range(len(totals)):
            later = add.reduce(multiply(steps[state, :state], totals[:state]))
            totals[state] = add(totals[state], later)
        everywhere = np.full(len(log_costs), NEVER)
        everywhere[self._states] = arithmetic.to_logs(totals) + unit
        return everywhere


def chances_within(setting: Setting, iterations: Sequence[int]) -> list[float]:
    """Return, for each number of iterations, the probability that a run ends within it."""
    start = np.exp(log_start(setting))
    ended, going = (start @ part for part in _ends(setting.from_uniform_start(), tuple(iterations)))
    return (ended / (ended + going)).tolist()


@lru_cache(maxsize=4)
def _ends(setting: Setting, iterations: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Return each start's chances to have ended, and not to have ended, after these iterations."""
    ended = np.tile(chain_of(setting).optimal[:, None], len(iterations)).astype(float)
    going = 1 - ended
    for power, is_factor in _squares(setting, iterations):
        for chances in (ended, going):
            chances[:, is_factor] = power @ chances[:, is_factor]
    return frozen((ended, going))


def fitness_after(setting: Setting, iterations: Sequence[int]) -> list[float]:
    """Return the parent's expected true fitness after each of these numbers of iterations."""
    expected = np.tile(np.array(setting.fitness_table(), float)[:, None], len(iterations))
    for power, is_factor in _squares(setting, iterations):
        expected[:, is_factor] = power @ expected[:, is_factor]
    return (np.exp(log_start(setting)) @ expected).tolist()


def _squares(setting: Setting, iterations: Sequence[int]) -> Iterator[tuple[Floats, list[bool]]]:
    """Yield the transition matrix and its repeated squares.

    With each comes a list that says for which numbers of iterations it is a factor of their power.
    """
    power = np.exp(chain_of(setting).log_steps)
    for digit in range(max(iterations).bit_length()):
        interrupt.checkpoint()
        if digit:
            power = power @ power
            # An error in a row's sum would double with each square.
            power /= power.sum(axis=1, keepdims=True)
        yield power, [bool(count >> digit & 1) for count in iterations]


def dense_drift(setting: Setting) -> Floats:
    """Return the expected gain of ones in one iteration, indexed by the number of zeros."""
    ones = np.arange(setting.n + 1)
    return (np.exp(chain_of(setting).log_steps) * (ones - ones[:, None])).sum(axis=1)[::-1]
