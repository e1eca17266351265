"""Choose the settings at which Theorem 3 is tested.

The study's seed draws most of them, so that we cannot have picked convenient ones.
"""

import math
import random
from itertools import product

from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import BOTH, lemma12_constant

SIZE, CHAIN_SIZE = 64, 32
SMALLEST_EXPONENT, LARGEST_EXPONENT = 14, 1000
# Up to here the solver takes the whole chain, and no integral.
LARGEST_CHAIN_EXPONENT = 15
LEAST_CHI, MOST_CHI, MOST_Q = 1 / 4, 3, 2
MOST_LAMBDA = 2**200
# λ's place on a log scale is a uniform number to this power: half lie in the lowest 3%.
LOWER_END_WEIGHT = 5


def draw_grid(seed: int) -> list[Setting]:
    """Draw settings from the whole range of the test, up to n = 2^1000."""
    return _draw(random.Random(f"theorem3 {seed}"), SIZE, LARGEST_EXPONENT)


def draw_chain_grid(seed: int) -> list[Setting]:
    """Draw settings that are small enough for the solver to solve the Markov chain in full.

    At larger sizes it integrates 1/drift, as our formula does, so they are weaker evidence.
    """
    return _draw(random.Random(f"theorem3 chain {seed}"), CHAIN_SIZE, LARGEST_CHAIN_EXPONENT)


def corners() -> list[Setting]:
    """Return settings with extreme χ, q and λ at the smallest n, where the formula is weakest."""
    n = 2**SMALLEST_EXPONENT
    return [
        Setting(selection, n, lam, chi, q)
        for selection, chi, q in product(BOTH, (LEAST_CHI, MOST_CHI), (0, MOST_Q / 2, MOST_Q))
        for lam in _lambda_range(n, chi, q)
    ]


def _draw(chance: random.Random, count: int, largest_exponent: int) -> list[Setting]:
    """Draw a Latin hypercube of `count` settings.

    The range of each of n, χ, q and λ is cut into `count` parts, and each part is used once.
    """
    sizes, chis, qs, lambdas = (_one_in_each_part(chance, count) for _ in range(4))
    # Whatever the seed, both ends of the sizes are in.
    sizes[sizes.index(min(sizes))], sizes[sizes.index(max(sizes))] = 0, 1
    grid = []
    for i in range(count):
        n = 2 ** round(_between(SMALLEST_EXPONENT, largest_exponent, sizes[i]))
        chi = round(_between(LEAST_CHI, MOST_CHI, chis[i]), 2)
        # One in eight has no noise, and one in eight a noise that fades.
        q = {0: 0.0, 1: 1 / n}.get(i // 2 % 8, round(MOST_Q * qs[i], 2))
        least, most = _lambda_range(n, chi, q)
        lam = _between(least, most, lambdas[i] ** LOWER_END_WEIGHT)
        grid.append(Setting(BOTH[i % 2], n, min(max(_three_digits(lam), least), most), chi, q))
    return sorted(grid, key=lambda setting: (setting.n, setting))


def _lambda_range(n: int, chi: float, q: float) -> tuple[int, int]:
    """Return the least λ that the theorem covers, and the largest that we test."""
    return math.ceil(lemma12_constant(chi, q) * math.log(n)), min(n**2, MOST_LAMBDA)


def _one_in_each_part(chance: random.Random, count: int) -> list[float]:
    """Draw a number from each of `count` equal parts of [0, 1), in random order.

    This uses only `random()`, which alone gives the same values in every version of Python.
    """
    order = sorted(range(count), key=lambda _: chance.random())
    return [(part + chance.random()) / count for part in order]


def _between(low: float, high: float, share: float) -> float:
    """Return the point that lies this share of the way from low to high on a logarithmic scale."""
    return low * (high / low) ** share


def _three_digits(value: float) -> int:
    """Round to three significant digits, since further ones would depend on the processor."""
    unit = 10 ** max(len(str(int(value))) - 3, 0)
    return round(value / unit) * unit
