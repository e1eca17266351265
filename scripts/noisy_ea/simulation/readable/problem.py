"""The problem. A string's count of ones, or of leading ones, follows each flip."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noisy_ea.jit import inlined
from noisy_ea.setting import Setting


class Problem(NamedTuple):
    leading: bool  # Whether only the leading ones count.
    fitness: NDArray[np.float64]  # By count,
    rank: NDArray[np.int64]  # and its place among all the values, from 0
    top: int  # to this, which the optima have.


@lru_cache(maxsize=8)
def problem_of(setting: Setting) -> Problem:
    fitness = np.fromiter(setting.fitness_table(), float)
    levels, rank = np.unique(fitness, return_inverse=True)
    return Problem(setting.problem == "leadingones", fitness, rank, len(levels) - 1)


@inlined
def flip(problem: Problem, x: NDArray, bits: NDArray, count: int) -> int:
    """Flip these bits of a string with this count, and return its new one."""
    for bit in bits:
        x[bit] ^= 1
        if problem.leading:
            count = min(count, bit)
        else:
            count += 1 if x[bit] else -1
    while problem.leading and count < x.size and x[count]:
        count += 1
    return count


@inlined
def flip_back(x: NDArray, bits: NDArray) -> None:
    for bit in bits:
        x[bit] ^= 1


@inlined
def best_rank(problem: Problem, counts: NDArray) -> int:
    best = 0
    for count in counts:
        best = max(best, int(problem.rank[count]))
    return best
