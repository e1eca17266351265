"""The models of noise, which disturb a single evaluation."""

from functools import lru_cache
from typing import NamedTuple, assert_never

import numpy as np
from numba import int64
from numpy.typing import NDArray

from noisy_ea.model.scores import scores
from noisy_ea.model.setting import Setting
from noisy_ea.simulation.counts import binomial_weights
from noisy_ea.simulation.readable.chance import (
    Chance,
    Law,
    below,
    draw,
    draw_distinct,
    law_of,
    normal,
    uniform,
)
from noisy_ea.simulation.readable.problem import Problem, flip, flip_back
from noisy_ea.support.jit import inlined

BITWISE, ONE_BIT, GAUSSIAN = range(3)


class Noise(NamedTuple):
    """A model of noise, in types that numba can compile."""

    kind: int
    q: float
    p: float
    law: Law  # The distribution of the number of bits that flip.
    bits: NDArray[np.int64]  # Working memory for up to n positions.


def noise_of(setting: Setting) -> Noise:
    """Build the setting's model of noise."""
    match setting.noise:
        case "bitwise":
            kind, q, law = BITWISE, setting.q, _law(setting.n, setting.q)
        case "one-bit":
            kind, q, law = ONE_BIT, setting.q, _law(setting.n, 0)
        case "gaussian":
            kind, q, law = GAUSSIAN, float(scores(setting).deviation), _law(setting.n, 0)
        case _:
            assert_never(setting.noise)
    return Noise(kind, q, setting.p, law, np.empty(setting.n, np.int64))


@lru_cache(maxsize=64)
def _law(n: int, rate: float) -> Law:
    return law_of(*binomial_weights(n, rate, n))


@inlined
def add_noisy_fitness(
    total: NDArray, noise: Noise, problem: Problem, x: NDArray, count: int, chance: Chance
) -> None:
    """Add one noisy evaluation of x to `total`. `count` is its ones, or its leading ones."""
    error = 0.0
    if noise.p == 1 or uniform(chance) < noise.p:
        if noise.kind == GAUSSIAN:
            error = noise.q * normal(chance)
        else:
            bits = noise.bits[: disturb(noise, chance)]
            count = flip(problem, x, bits, count)
            flip_back(x, bits)
    last = total.size - 1
    for place in range(last):
        total[place] += problem.fitness[count, place]
    total[last] += problem.fitness[count, last] + error


@inlined
def disturb(noise: Noise, chance: Chance) -> int:
    """Put the positions to flip at the front of `noise.bits`, and return their number."""
    if noise.kind == ONE_BIT:
        noise.bits[0] = below(chance, noise.bits.size)
        return int64(uniform(chance) < noise.q)
    # Any other noise flips distinct, uniform bits, and `noise_of` gives the law of their number.
    number = draw(chance, noise.law)
    draw_distinct(chance, noise.bits[:number])
    return number
