"""The fitness function. It depends on a string's count: its ones, or its leading ones."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.scores import DIGIT_BITS, scores
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen
from noisy_ea.support.jit import inlined

BASE = 2.0**DIGIT_BITS


class Problem(NamedTuple):
    """A fitness function as a table by count, in types that numba can compile."""

    leading: bool  # Whether only the leading ones count.
    # A row for each count, of digits in base BASE with the most significant first. A row has one
    # digit, unless a formula needs more than a float holds.
    fitness: NDArray[np.float64]
    slack: float  # Values that differ by no more than this are a tie.
    rank: NDArray[np.int64]  # For each count, the index of its fitness among the sorted values.
    top: int  # The highest rank, which the optima have.


@lru_cache(maxsize=8)
def problem_of(setting: Setting) -> Problem:
    """Build the table of the setting's fitness function."""
    digits, _, slack = scores(setting)
    fitness = np.column_stack([np.fromiter(place, float) for place in digits])
    rank = np.fromiter(setting.ranks(), np.int64)
    leading = setting.problem == "leadingones"
    return frozen(Problem(leading, fitness, float(slack), rank, int(rank.max())))


@inlined
def exceeds(problem: Problem, value: NDArray, other: NDArray) -> bool:
    """Return whether one value is larger than the other. Both are arrays of digits."""
    # Rounding does no harm: by the time it occurs, later digits cannot change the sign.
    difference = value[0] - other[0]
    for place in range(1, value.size):
        difference = difference * BASE + (value[place] - other[place])
    return difference > problem.slack


@inlined
def flip(problem: Problem, x: NDArray, bits: NDArray, count: int) -> int:
    """Flip these bits of x, whose count is `count`, and return its new count."""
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
    """Undo `flip`, by flipping the same bits again."""
    for bit in bits:
        x[bit] ^= 1


@inlined
def best_rank(problem: Problem, counts: NDArray) -> int:
    """Return the highest rank of the fitness among strings with these counts."""
    best = 0
    for count in counts:
        best = max(best, int(problem.rank[count]))
    return best
