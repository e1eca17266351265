"""Search for the best λ, and for the smallest good one.

The searches assume that the runtime first falls and then rises as λ grows.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from pandas import DataFrame

from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import threshold_constant
from noisy_ea.render.tables.layouts import Column

TOLERATED_SLOWDOWN = 2
# A limit is named only if the largest size comes this close to it.
CLOSE = 0.05

Mean = Callable[[int], float]


def first_lambda(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Bisect for the first λ from `low` on that meets a condition. Return `high` if none does."""
    return bisect_left(range(high), True, lo=low, key=holds)


def best_lambda(mean: Mean, grid: Sequence[int]) -> int:
    """Return the λ with the least mean, by bisection around the best value on the grid."""
    i = grid.index(min(grid, key=mean))
    around = grid[max(i - 1, 0) : i + 2]

    def rises_after(lam: int) -> bool:
        return mean(lam + 1) > mean(lam)

    return first_lambda(rises_after, around[0], around[-1])


def smallest_lambda(mean: Mean, best: int) -> int:
    """Return the smallest λ whose mean is at most TOLERATED_SLOWDOWN times that of `best`."""
    return first_lambda(lambda lam: mean(lam) <= TOLERATED_SLOWDOWN * mean(best), 1, best)


def threshold_row(setting: Setting, clean_copy: float, mean: Callable[[Setting], float]) -> dict:
    """Return a table's row with the smallest good λ, and the value that theory suggests.

    `clean_copy` is the chance that neither mutation nor noise flips any bit of an offspring.
    """

    def at(lam: int) -> float:
        return mean(replace(setting, lam=lam))

    log_n, guess = math.log(setting.n), threshold_constant(clean_copy)
    grid = np.geomspace(guess * log_n / 4, 2 * guess * log_n, 7)
    smallest = smallest_lambda(at, min((math.ceil(lam) for lam in grid), key=at))
    found = {"smallest_lambda": smallest, "smallest_over_ln_n": smallest / log_n}
    row = {"selection": setting.selection, "chi": setting.chi, "q": setting.q, "n": setting.n}
    return row | found | {"limit": guess, "over_limit": smallest / log_n / guess}


def gap(thresholds: DataFrame) -> float:
    """Return the largest relative gap between the smallest λ and its limit, at the largest n."""
    return (thresholds[thresholds["n"] == thresholds["n"].max()]["over_limit"] - 1).abs().max()


COLUMNS = {
    "smallest_lambda": Column("smallest λ", ".0f", "whose exact runtime is within twice the best"),
    "smallest_over_ln_n": Column("smallest λ/ln n", ".2f", "that λ over ln n"),
    "over_limit": Column("ratio", ".3f", "the smallest λ/ln n over that limit"),
}
