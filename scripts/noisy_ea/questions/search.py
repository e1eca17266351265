"""Searches over λ, on a runtime that falls to its least value and then rises."""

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


def best_lambda(mean: Mean, grid: Sequence[int]) -> int:
    i = grid.index(min(grid, key=mean))
    around = grid[max(i - 1, 0) : i + 2]
    return bisect_left(range(around[-1]), True, around[0], key=lambda k: mean(k + 1) > mean(k))


def smallest_lambda(mean: Mean, best: int) -> int:
    return bisect_left(
        range(best), True, 1, key=lambda k: mean(k) <= TOLERATED_SLOWDOWN * mean(best)
    )


def threshold_row(setting: Setting, clean_copy: float, mean: Callable[[Setting], float]) -> dict:
    """The smallest λ that will do, beside the guess from the chance of a clean copy."""

    def at(lam: int) -> float:
        return mean(replace(setting, lam=lam))

    log_n, guess = math.log(setting.n), threshold_constant(clean_copy)
    grid = np.geomspace(guess * log_n / 4, 2 * guess * log_n, 7)
    smallest = smallest_lambda(at, min((math.ceil(lam) for lam in grid), key=at))
    found = {"smallest_lambda": smallest, "smallest_over_ln_n": smallest / log_n}
    row = {"selection": setting.selection, "chi": setting.chi, "q": setting.q, "n": setting.n}
    return row | found | {"limit": guess, "over_limit": smallest / log_n / guess}


def gap(thresholds: DataFrame) -> float:
    """The largest relative distance to the limit, at the largest size."""
    return (thresholds[thresholds["n"] == thresholds["n"].max()]["over_limit"] - 1).abs().max()


COLUMNS = {
    "smallest_lambda": Column("smallest λ", ".0f", "whose exact runtime is within twice the best"),
    "smallest_over_ln_n": Column("smallest λ/ln n", ".2f", "that λ over ln n"),
    "over_limit": Column("ratio", ".3f", "the smallest λ/ln n over that limit"),
}
