"""The probability distribution, or law, of one iteration's progress on OneMax.

Progress is the decrease of the parent's distance d to the optimum. Each law covers the progress
from -reach to reach (see `reach.py`). Probabilities are only added and multiplied, or passed
through log1p and expm1, so that even the smallest keep their digits. Inside this module a law is a
column of an array, so that the inner loops run over many distances.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from noisy_ea.exact.banded.reach import Reach
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.abilities import no_law_for
from noisy_ea.model.setting import Setting
from noisy_ea.support import jit

entry, compiled = jit.entry(fastmath={"contract"}), jit.inner(fastmath={"contract"})

# Below this, four terms of a series are exact up to rounding, and far faster than log1p and expm1.
SMALL = 1e-4
ROUNDING = 1e-16  # The relative rounding error of a float.


class Steps(NamedTuple):
    """The laws of one iteration at several distances. Each array has a row for each distance."""

    distances: NDArray[np.int64]
    parent: Floats  # The law of the next parent's true progress.
    noisy_winner: Floats  # The law of the winner's progress as it looks under noise.
    true_given_noisy: Floats  # An offspring's expected true progress, for each noisy progress.


def progress_axis(laws: Floats) -> Floats:
    """Return the progress that each column of these laws stands for."""
    reach = laws.shape[-1] // 2
    return np.arange(-reach, reach + 1.0)


def steps_from(setting: Setting, top: int, count: int, reach: Reach, posterior: bool) -> Steps:
    """Return the laws at `count` distances: top, top - 1, and so on.

    The field `true_given_noisy` is computed only if `posterior` is true.
    """
    distances = np.arange(top, top - count, -1)
    around = np.arange(top + reach.mutation, top - count - reach.mutation, -1.0)
    noise = _noise_laws(setting, around.clip(0, float(setting.n)), reach.noise)
    return Steps(distances, *_laws(setting, distances.astype(float), noise, 1, reach, posterior))


def laws_at(setting: Setting, distances: Floats, reach: Reach) -> Floats:
    """Return the law of the parent's progress at each of these distances.

    The distances need not be whole numbers, but must be more than the reach away from the optimum.
    """
    n = float(setting.n)
    offsets, weights = _offsets_to_visit(reach, min(distances.min(), n - distances.max()))
    noise = _noise_laws(setting, (offsets[:, None] + distances).ravel().clip(0, n), reach.noise)
    if len(offsets) == 1:
        return _laws(setting, distances, noise, 0, reach, posterior=False)[0]
    noise = (weights @ noise.reshape(len(noise), len(offsets), -1)).reshape(len(noise), -1)
    return _laws(setting, distances, noise, distances.size, reach, posterior=False)[0]


def _offsets_to_visit(reach: Reach, room: float) -> tuple[Floats, Floats]:
    """Return the changes of the distance at which to compute the noise, and their weights.

    The noise on an offspring depends on the offspring's own distance. Its law changes by a share of
    at most reach.noise / room with each bit, where `room` is the distance to the nearer of 0 and n.
    So a few offsets, interpolated with the weights, give all others up to rounding.
    """
    every = np.arange(reach.mutation, -reach.mutation - 1, -1.0)
    change = reach.mutation * reach.noise / max(room - reach.mutation, 1)
    count, error = 1, change
    while error > ROUNDING and count < len(every):
        count += 1
        error *= change / (2 * count)
    if change > 1 or count == len(every):
        return every, np.eye(len(every))
    nodes = chebyshev.chebpts1(count)
    at_nodes, at_every = (chebyshev.chebvander(x, count - 1) for x in (nodes, every / every[0]))
    return nodes * every[0], at_every @ np.linalg.inv(at_nodes)


def _laws(
    setting: Setting, distances: Floats, noise: Floats, stride: int, reach: Reach, posterior: bool
) -> tuple[Floats, Floats, Floats]:
    """Return the fields `parent`, `noisy_winner` and `true_given_noisy` of `Steps`.

    Column a * stride + i of `noise` is the law of the noise on an offspring whose parent has the
    i-th distance, and whose mutation is row a of the mutation's law.
    """
    count, middle = len(distances), reach.mutation
    mutation = flip_laws(float(setting.n), setting.chi, distances, reach.mutation)

    # If an optimal offspring ends the run whether or not it wins, only the others compete.
    (close,) = np.nonzero((distances <= reach.mutation) & setting.stops_when_sampled)
    to_optimum = middle + distances[close].astype(int), close
    optimal = np.zeros(count)
    optimal[close], mutation[to_optimum] = mutation[to_optimum].clip(max=1), 0

    noisy = _disturbed(mutation, noise, stride)
    winner, weight = np.zeros_like(noisy), np.zeros_like(noisy)
    _best_of(float(setting.lam), noisy, optimal, winner, weight, np.empty(count))

    parent = np.zeros_like(mutation)
    if setting.parents_compete:
        own_noise = np.ascontiguousarray(noise[:, middle * stride :][:, :count])
        _compete(own_noise, winner, weight, parent[middle], np.zeros((2, count)))
    _add_accepted(mutation, noise, stride, weight, parent, np.empty(count))
    with np.errstate(divide="ignore", invalid="ignore"):
        parent[to_optimum] = -np.expm1(float(setting.lam) * np.log1p(-optimal[close]))
        if not posterior:
            return parent.T, winner.T, np.empty((0, len(winner)))
        progress = progress_axis(mutation.T)[:, None]
        # The last array is NaN where that noisy progress is impossible.
        return parent.T, winner.T, (_disturbed(progress * mutation, noise, stride) / noisy).T


def _noise_laws(setting: Setting, distances: Floats, reach: int) -> Floats:
    """Return, for each distance, the law of the progress that the noise feigns."""
    n, q = float(setting.n), setting.q
    match setting.noise:
        case "bitwise":
            return flip_laws(n, q, distances, reach)
        case "one-bit":
            unharmed = np.full(distances.size, 1 - q)
            return np.array([q * (n - distances) / n, unharmed, q * distances / n])
        case _:
            raise no_law_for("noise", setting.noise)


def flip_laws(n: float, rate: float, distances: Floats, reach: int) -> Floats:
    """Return, for each distance, the law of the progress if each bit flips with chance rate/n."""
    repaired, broken = (binomials(bits, rate, n, reach) for bits in (distances, n - distances))
    laws = np.zeros((2 * reach + 1, distances.size))
    # Breaking bits is a first step, and repairing others a second one that does not depend on it.
    _add_second_step(broken[::-1].copy(), repaired, 0, laws)
    return laws


def _disturbed(mutation: Floats, noise: Floats, stride: int) -> Floats:
    """Return the law of an offspring's progress as it looks under noise."""
    noisy = np.zeros((len(mutation) + len(noise) - 1, mutation.shape[1]))
    _add_second_step(mutation, noise, stride, noisy)
    return noisy


def binomials(bits: Floats, rate: float, n: float, most: int) -> Floats:
    """Return, for each number of bits, the law of how many flip, each with chance rate/n.

    Each law is a column, and covers the counts from 0 to `most`.
    """
    laws = np.ones((most + 1, bits.size))
    highest_mode = min(most, int(rate * ((bits.max() + 1) / n)))
    _fill_binomials(bits, rate, n, highest_mode, laws)
    laws /= laws.sum(axis=0)
    return laws


@entry
def _fill_binomials(bits: Floats, rate: float, n: float, mode: int, laws: Floats) -> None:
    """Fill `laws` with binomial weights relative to the mode, so that none overflows."""
    per_bit = 1 / (n - rate)
    for k in range(len(laws) - 1):
        for i in range(bits.size):
            ratio = (bits[i] - k) * per_bit * (rate / (k + 1))  # P(k + 1 flips) / P(k flips).
            laws[k + 1, i] = laws[k, i] * min(ratio, 1.0) if bits[i] >= k + 1 else 0.0
    for k in range(mode - 1, -1, -1):
        for i in range(bits.size):
            ratio = (bits[i] - k) * per_bit * (rate / (k + 1))
            if ratio > 1 and bits[i] >= k + 1:
                laws[k, i] = laws[k + 1, i] / ratio


@compiled
def _add_product(total: Floats, left: Floats, right: Floats) -> None:
    for i in range(total.size):
        total[i] += left[i] * right[i]


@entry
def _add_second_step(first: Floats, second: Floats, stride: int, total: Floats) -> None:
    """Add the convolution of two laws to `total`.

    The second law may depend on the first: after row a of the first, its columns begin at a *
    stride.
    """
    for z in range(len(total)):
        for a in range(max(0, z - len(second) + 1), min(len(first), z + 1)):
            _add_product(total[z], first[a], second[z - a, a * stride :])


@entry
def _best_of(
    lam: float, law: Floats, excluded: Floats, best: Floats, weight: Floats, none_above: Floats
) -> None:
    """Fill `best` with the law of the best of λ draws, and `weight` with its ratio to `law`.

    A draw may also fall outside `law`, with the chance `excluded`. Only outcomes in which no draw
    does so are counted. `none_above` is working memory.
    """
    at_most = weight  # Each row is used before it is overwritten.
    for z in range(len(law)):
        for i in range(excluded.size):
            at_most[z, i] = law[z, i] + (at_most[z - 1, i] if z else 0.0)
    for i in range(excluded.size):
        log_rest = math.log1p(-excluded[i]) if excluded[i] < 0.5 else math.log(at_most[-1, i])
        none_above[i] = math.exp(lam * log_rest)

    for z in range(len(law) - 1, -1, -1):
        for i in range(excluded.size):
            if none_above[i] == 0 or law[z, i] == 0:
                weight[z, i] = 0.0
                continue
            share = law[z, i] / at_most[z, i]
            if lam * share < SMALL:
                x = lam * share * (1 + share * (1 / 2 + share * (1 / 3 + share / 4)))
                some_here = x * (1 - x * (1 / 2 - x * (1 / 6 - x / 24)))
                none_here = 1 - some_here
            else:
                below = at_most[z - 1, i] / at_most[z, i] if z else 0.0
                x = -lam * (math.log1p(-share) if share < 0.5 else math.log(below))
                none_here = math.exp(-x)
                some_here = -math.expm1(-x) if none_here > 0.5 else 1 - none_here
            best[z, i] = none_above[i] * some_here
            weight[z, i] = best[z, i] / law[z, i]
            none_above[i] *= none_here


@entry
def _compete(
    own_noise: Floats, winner: Floats, weight: Floats, stays: Floats, sums: Floats
) -> None:
    """Apply plus selection, which accepts the best offspring unless the parent looks better.

    Multiply `weight` by the chance of acceptance, and add the chance of rejection to `stays`. The
    parent is evaluated under fresh noise, whose law is `own_noise`.
    """
    accepted, beaten, offset = sums[0], sums[1], (len(winner) - len(own_noise)) // 2
    for z in range(len(winner)):
        is_in_reach = 0 <= z - offset < len(own_noise)
        for i in range(stays.size):
            looks_so = own_noise[z - offset, i] if is_in_reach else 0.0
            accepted[i] += looks_so
            stays[i] += looks_so * beaten[i]
            beaten[i] += winner[z, i]
            weight[z, i] *= accepted[i]


@entry
def _add_accepted(
    mutation: Floats, noise: Floats, stride: int, weight: Floats, parent: Floats, chosen: Floats
) -> None:
    """Add the law of the accepted offspring's true progress to `parent`.

    This uses that the winner, given its noisy progress, is distributed like any other offspring.
    """
    for a in range(len(mutation)):
        for i in range(chosen.size):
            chosen[i] = 0.0
        for z in range(len(noise)):
            _add_product(chosen, noise[z, a * stride :], weight[a + z])
        _add_product(parent[a], mutation[a], chosen)
