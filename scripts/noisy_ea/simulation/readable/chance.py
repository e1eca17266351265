"""The readable simulator's random number generator, and the distributions drawn from it."""

import math
from typing import NamedTuple

import numpy as np
from numba import int64, uint64
from numpy.typing import NDArray

from noisy_ea.simulation.counts import last_words
from noisy_ea.support import jit
from noisy_ea.support.frozen import frozen

compiled, inlined = jit.inner(), jit.inlined


class Chance(NamedTuple):
    """The state of the generator, and its working memory."""

    state: NDArray[np.uint64]  # One word, which is never 0.
    taken: NDArray[np.uint8]  # A mark for each bit; all are zero between draws.


class Law(NamedTuple):
    """The distribution of a whole number, as a table for random 64-bit words."""

    least: int
    last_word: NDArray[np.uint64]  # At i, the greatest word that means least + i or less.


def law_of(least: int, weights: list[float]) -> Law:
    """Return the distribution in which least + i has the i-th weight."""
    return frozen(Law(least, np.array(last_words(weights), np.uint64)))


@inlined
def draw(chance: Chance, law: Law) -> int:
    """Draw a whole number from the distribution."""
    word, more = random_word(chance), 0
    while word > law.last_word[more]:
        more += 1
    return law.least + more


@inlined
def draw_distinct(chance: Chance, bits: NDArray) -> None:
    """Fill the array with distinct, uniformly random positions.

    For a binomial number of them, this is the same as tossing a coin for each position.
    """
    taken = chance.taken
    for i in range(bits.size):
        bit = below(chance, taken.size)
        while taken[bit]:
            bit = below(chance, taken.size)
        bits[i], taken[bit] = bit, 1
    for bit in bits:
        taken[bit] = 0


@compiled
def successes(chance: Chance, trials: int, probability: float) -> int:
    """Draw a binomial number, by adding up the geometric gaps between successes."""
    count, used = -1, 0
    while used <= trials:
        used += 1 + int64(math.log(1 - uniform(chance)) / math.log1p(-probability))
        count += 1
    return count


@inlined
def shuffle(chance: Chance, items: NDArray) -> None:
    for last in range(items.size - 1, 0, -1):
        other = below(chance, last + 1)
        items[last], items[other] = items[other], items[last]


@compiled
def normal(chance: Chance) -> float:
    """Draw a standard normal number by the Box–Muller transform."""
    radius = math.sqrt(-2 * math.log(1 - uniform(chance)))
    return radius * math.cos(2 * math.pi * uniform(chance))


@inlined
def below(chance: Chance, bound: int) -> int:
    """Draw a uniform whole number from 0 to bound - 1."""
    return int64(uniform(chance) * bound)


@inlined
def uniform(chance: Chance) -> float:
    """Draw a uniform number from [0, 1)."""
    return int64(random_word(chance) >> uint64(11)) * 2.0**-53


@inlined
def random_word(chance: Chance) -> int:
    """Draw 64 random bits, by Marsaglia's xorshift with Vigna's multiplier."""
    state = chance.state[0]
    state ^= state >> uint64(12)
    state ^= state << uint64(25)
    state ^= state >> uint64(27)
    chance.state[0] = state
    return state * uint64(0x2545F4914F6CDD1D)
