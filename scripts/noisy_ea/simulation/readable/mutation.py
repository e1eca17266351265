"""The mutation operators. Each flips distinct, uniform bits, so they differ only in how many."""

from functools import lru_cache
from typing import NamedTuple, assert_never

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.setting import Setting
from noisy_ea.simulation.counts import binomial_weights
from noisy_ea.simulation.readable.chance import Chance, Law, draw, draw_distinct, law_of, successes
from noisy_ea.support.jit import inlined


class Mutation(NamedTuple):
    """A mutation operator, in types that numba can compile."""

    heavy_tailed: bool
    law: Law  # The distribution of the number of flips, or of heavy-tailed mutation's strength α.
    bits: NDArray[np.int64]  # Working memory for up to n positions.


def mutation_of(setting: Setting) -> Mutation:
    """Build the setting's mutation operator."""
    return Mutation(
        setting.mutation == "heavy-tailed", _law(setting), np.empty(setting.n, np.int64)
    )


@lru_cache(maxsize=64)
def _law(setting: Setting) -> Law:
    """Return the distribution of the number of flips, or for heavy-tailed mutation that of α."""
    n = setting.n
    match setting.mutation:
        case "standard":
            return law_of(*binomial_weights(n, setting.chi, n))
        case "one-bit":
            return law_of(1, [1.0])
        case "heavy-tailed":
            return law_of(1, [alpha**-setting.beta for alpha in range(1, n // 2 + 1)])
        case _:
            assert_never(setting.mutation)


@inlined
def mutate(mutation: Mutation, chance: Chance) -> int:
    """Put the positions to flip at the front of `mutation.bits`, and return their number."""
    number = draw(chance, mutation.law)
    if mutation.heavy_tailed:
        n, alpha = mutation.bits.size, number
        number = successes(chance, n, alpha / n)
    draw_distinct(chance, mutation.bits[:number])
    return number
