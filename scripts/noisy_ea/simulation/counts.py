"""Tables that turn a random 64-bit word into a binomial number of bit flips.

Only +, × and ÷ are used, which IEEE 754 rounds alike everywhere. So runs do not depend on a
platform's mathematics library.
"""

from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

WORDS = 2**64
# Far below the probability of one random word: a rarer count could never be drawn.
NEGLIGIBLE = 2.0**-80
# The most evaluations in a block. A longer one wastes more, when the parent changes, than it saves.
BLOCK_ROWS = 256


class CountTables(NamedTuple):
    """The distributions of the number of flips in a block of iterations.

    The arrays are indexed by [level, source]. A block has 2^level iterations, and the source is 0
    for mutation and 1 for noise.
    """

    least: NDArray[np.uint64]
    # At index k, the greatest word that stands for at most least + k flips.
    last_word: NDArray[np.uint64]

    @property
    def most_flips(self) -> int:
        """Return an upper bound on the flips in one block."""
        return int(self.least.sum(axis=1).max()) + 2 * self.last_word.shape[-1]


@lru_cache(maxsize=64)
def count_tables(setting: Setting) -> CountTables:
    """Build the tables for all the sizes of block that the kernel uses for this setting."""
    rows = setting.evaluations_per_iteration
    levels = (BLOCK_ROWS // rows).bit_length() if rows <= BLOCK_ROWS // 8 else 1
    laws = {
        (level, source): binomial_weights((strings << level) * setting.n, rate, setting.n)
        for level in range(levels)
        for source, (strings, rate) in enumerate([(setting.lam, setting.chi), (rows, setting.q)])
    }
    # The kernel's binary search wants a power of two.
    width = 1 << (max(len(weights) for _, weights in laws.values()) - 1).bit_length()
    tables = CountTables(
        np.zeros((levels, 2), np.uint64), np.full((levels, 2, width), WORDS - 1, np.uint64)
    )
    for index, (least, weights) in laws.items():
        tables.least[index] = least
        tables.last_word[index][: len(weights)] = last_words(weights)
    return frozen(tables)


def last_words(weights: list[float]) -> list[int]:
    """Return, for each count, the greatest random word that stands for it or a smaller one."""
    # Whole numbers keep the far tail, which a running sum of floats would round away.
    sums = list(accumulate(int(weight / NEGLIGIBLE) for weight in weights))
    return [max(total * WORDS // sums[-1] - 1, 0) for total in sums]


def binomial_weights(bits: int, rate: float, n: int) -> tuple[int, list[float]]:
    """Return the lowest count that matters in Binomial(bits, rate/n), and weights from it on."""
    # Starting at the mode avoids (1 - p)^bits, which underflows for a large mean.
    least = most = min(bits, int((bits + 1) * rate / n))
    below, above = [1.0], [1.0]
    while least > 0 and below[-1] > NEGLIGIBLE:
        below.append(below[-1] * least / (bits - least + 1) * (n - rate) / rate)
        least -= 1
    while most < bits and above[-1] > NEGLIGIBLE:
        above.append(above[-1] * (bits - most) / (most + 1) * rate / (n - rate))
        most += 1
    return least, below[::-1] + above[1:]
