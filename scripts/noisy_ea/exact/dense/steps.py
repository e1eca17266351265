"""The transition matrix of the dense chain: what one iteration does to the number of ones.

Every matrix here has a row for each number of ones from 0 to n. All chances, and all laws
(probability distributions), are held as logarithms.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlog1py, xlogy

from noisy_ea.exact.dense.logarithms import FLOATS, LOG_NEGLIGIBLE, Arithmetic, entry, log, log_sum
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.abilities import no_law_for
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

NEVER = -math.inf


class Chain(NamedTuple):
    """The logarithms of the transition matrix, and which numbers of ones are optimal."""

    log_steps: Floats  # From the row's number of ones to the column's. An optimum stays.
    optimal: NDArray[np.bool_]


def log_start(setting: Setting) -> Floats:
    """Return the law of the first parent's number of ones."""
    if setting.start_distance is None:
        return _binomial(setting.n, 1, 2)
    return _exactly(setting.n, setting.n - setting.start_distance)


def chain_of(setting: Setting, arithmetic: Arithmetic = FLOATS) -> Chain:
    """Return the setting's transition matrix, and which states are optimal."""
    return _chain_of(setting.from_uniform_start(), arithmetic)


@lru_cache(maxsize=2)
def _chain_of(setting: Setting, arithmetic: Arithmetic) -> Chain:
    lam, rank = float(setting.lam), np.array(setting.ranks())
    optimal = rank == rank.max()
    looks = _by_level(_moves(tuple(_noise_flips(setting))), rank)
    mutation = _moves(tuple(_mutation_flips(setting)))

    # Under `sampled`, an optimal offspring ends the run, whether it would win or not.
    is_end = optimal & setting.stops_when_sampled
    ending, competing = np.where(is_end, mutation, NEVER), np.where(is_end, NEVER, mutation)
    ends = log_sum(ending)[:, None]
    offspring = arithmetic.log_matmul(competing, looks)
    winner = _log_best_of(lam, offspring, ends)

    accepted, stays = winner, np.full(len(rank), NEVER)
    if setting.parents_compete:  # The winner is accepted if the parent looks no better.
        accepted = winner + np.logaddexp.accumulate(looks, axis=1)
        stays = log_sum(winner + _above(looks))
    # Given how it looks, the winner is distributed like any other offspring.
    steps = competing + arithmetic.log_matmul(_share(accepted, offspring), looks.T)
    steps = np.where(is_end, _share(ending, ends) + _at_least_one(lam, ends), steps)
    np.fill_diagonal(steps, np.logaddexp(steps.diagonal(), stays))
    steps[optimal] = log(np.eye(len(rank))[optimal])
    return frozen(Chain(steps, optimal))


def _by_level(moves: Floats, rank: NDArray[np.int64]) -> Floats:
    """Turn the law of a string's noisy number of ones into that of its noisy fitness rank."""
    order = np.argsort(rank)
    firsts = np.searchsorted(rank[order], np.arange(rank.max() + 1))
    return np.logaddexp.reduceat(moves[:, order], firsts, axis=1)


def _log_best_of(lam: float, law: Floats, excluded: Floats) -> Floats:
    """Return the law of the best of λ draws from `law`.

    A draw may also fall outside `law`, with the chance `excluded`. Only outcomes in which no draw
    does so are counted.
    """
    at_most = np.logaddexp.accumulate(law, axis=1)
    above = np.exp(np.logaddexp(_above(law), excluded))
    none_above = lam * np.where(above < 1 / 2, np.log1p(-above.clip(max=1 / 2)), at_most)
    return none_above + _at_least_one(lam, _share(law, at_most))


def _at_least_one(lam: float, log_chance: Floats) -> Floats:
    """Return the chance that an event happens in at least one of λ trials."""
    with np.errstate(divide="ignore"):
        usual = log(-np.expm1(lam * np.log1p(-np.exp(log_chance.clip(max=0)))))
    first_order = math.log(lam) + log_chance
    return np.where(first_order < LOG_NEGLIGIBLE, first_order, usual)


def _above(law: Floats) -> Floats:
    """Return, for each column, the total chance of all later columns."""
    beyond = np.full_like(law, NEVER)
    beyond[:, :-1] = np.logaddexp.accumulate(law[:, :0:-1], axis=1)[:, ::-1]
    return beyond


def _share(part: Floats, whole: Floats) -> Floats:
    """Return the quotient part / whole, where 0 / 0 counts as 0."""
    return np.where(whole > NEVER, part, NEVER) - np.where(whole > NEVER, whole, 0)


# Each mutation and each noise is a law of how many bits flip, from 0 to n.


def _mutation_flips(setting: Setting) -> Floats:
    n = setting.n
    match setting.mutation:
        case "standard":
            return _binomial(n, setting.chi, n)
        case "one-bit":
            return _exactly(n, 1)
        case "heavy-tailed":
            alphas = np.arange(1.0, n // 2 + 1)
            weights = -setting.beta * np.log(alphas)
            laws = np.array([_binomial(n, alpha, n) for alpha in alphas])
            return log_sum(laws + weights[:, None], axis=0) - log_sum(weights)
        case _:
            raise no_law_for("mutation", setting.mutation)


def _noise_flips(setting: Setting) -> Floats:
    n, unharmed = setting.n, _exactly(setting.n, 0)
    match setting.noise:
        case "bitwise":
            struck = _binomial(n, setting.q, n)
        case "one-bit":
            struck = _either(setting.q, _exactly(n, 1), unharmed)
        case _:
            raise no_law_for("noise", setting.noise)
    return _either(setting.p, struck, unharmed)


def _either(chance: float, law: Floats, otherwise: Floats) -> Floats:
    """Return the mixture that follows `law` with the given plain chance, and else `otherwise`."""
    return np.logaddexp(xlogy(1, chance) + law, xlog1py(1, -chance) + otherwise)


def _exactly(n: int, flips: int) -> Floats:
    return np.where(np.arange(n + 1) == flips, 0, NEVER)


def _binomial(n: int, rate: float, per: float) -> Floats:
    """Return the law of the number of flips if each of n bits flips with chance rate/per.

    The quotient is passed in two parts, because it could underflow or be rounded to 1.
    """
    flips = np.arange(n + 1)
    hits = xlogy(flips, rate) - flips * math.log(per)
    if 2 * rate < per:
        return _log_choose(n)[n] + hits + xlog1py(n - flips, -rate / per)
    return _log_choose(n)[n] + hits + xlogy(n - flips, (per - rate) / per)


@lru_cache(maxsize=4)
def _moves(flips: tuple[float, ...]) -> Floats:
    """Return the chances to move between numbers of ones, given the law of the number of flips."""
    n = len(flips) - 1
    moves = np.empty((n + 1, n + 1))
    _fill_moves(np.array(flips) - _log_choose(n)[n], _log_choose(n), moves)
    return frozen(moves)


@entry
def _fill_moves(one_set: Floats, choose: Floats, moves: Floats) -> None:
    """Fill in the matrix of `_moves`. `one_set[k]` is the chance that exactly k given bits flip."""
    n = len(moves) - 1
    for ones in range(n // 2 + 1):
        zeros = n - ones
        for landing in range(n + 1):
            # The possible numbers of ones that are lost. Then lost + net of the zeros must flip.
            net = landing - ones
            losses = range(max(0, -net), min(ones, zeros - net) + 1)
            largest, total = NEVER, 0.0
            for lost in losses:
                ways = choose[ones, lost] + choose[zeros, lost + net]
                largest = max(largest, ways + one_set[2 * lost + net])
            for lost in losses:
                ways = choose[ones, lost] + choose[zeros, lost + net]
                below = ways + one_set[2 * lost + net] - largest
                if below > LOG_NEGLIGIBLE:
                    total += math.exp(below)
            moves[ones, landing] = moves[zeros, n - landing] = largest + math.log(total)


@lru_cache(maxsize=2)
def _log_choose(n: int) -> Floats:
    """Return the logarithms of the binomial coefficients, from Pascal's triangle.

    Its largest entry at n = 1000 is 3e299, which a float still holds.
    """
    triangle = np.zeros((n + 1, n + 1))
    triangle[:, 0] = 1
    for row in range(1, n + 1):
        triangle[row, 1:] = triangle[row - 1, 1:] + triangle[row - 1, :-1]
    return frozen(log(triangle))
