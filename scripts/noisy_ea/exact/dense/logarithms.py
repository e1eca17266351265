"""Arithmetic on arrays of logarithms, for chances and times beyond the range of floats."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from noisy_ea.exact.runtime import Floats
from noisy_ea.support import interrupt, jit

entry = jit.entry(fastmath={"contract"})

# A term this far below the largest changes no digit of a sum.
LOG_NEGLIGIBLE = -45.0


def log(values: Floats) -> Floats:
    """Return the logarithms, with -inf for 0 and without a warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def log_sum(logs: Floats, axis: int = -1) -> Floats:
    """Return the logarithm of the sum of exp(logs) along an axis."""
    return np.logaddexp.reduce(logs, axis=axis)


def log_gap(a: Floats, b: Floats) -> Floats:
    """Return the logarithm of |exp(a) - exp(b)|."""
    return np.maximum(a, b) + log(-np.expm1(-np.abs(a - b)))


def _matmul_of_logs(left: Floats, right: Floats) -> Floats:
    product, columns = np.empty((len(left), right.shape[1])), np.ascontiguousarray(right.T)
    for row, result in zip(np.ascontiguousarray(left), product, strict=True):
        interrupt.checkpoint()
        _row_times_columns(row, columns, result)
    return product


@entry
def _row_times_columns(row: Floats, columns: Floats, result: Floats) -> None:
    for j in range(len(columns)):
        column, largest, total = columns[j], -math.inf, 0.0
        for k in range(row.size):
            largest = max(largest, row[k] + column[k])
        for k in range(row.size):
            below = row[k] + column[k] - largest
            if below > LOG_NEGLIGIBLE:
                total += math.exp(below)
        result[j] = largest + math.log(total)


class Arithmetic(NamedTuple):
    """The operations of the steps that take time n³, either on floats or on their logarithms."""

    from_logs: Callable[[Floats], Floats]
    to_logs: Callable[[Floats], Floats]
    add: np.ufunc
    multiply: np.ufunc
    divide: np.ufunc
    matmul: Callable[[Floats, Floats], Floats]

    def log_matmul(self, left: Floats, right: Floats) -> Floats:
        """Multiply two matrices. The arguments and the result are logarithms."""
        return self.to_logs(self.matmul(self.from_logs(left), self.from_logs(right)))


FLOATS = Arithmetic(np.exp, log, np.add, np.multiply, np.divide, np.matmul)
# This is some ten times as slow as FLOATS.
LOGARITHMS = Arithmetic(np.array, np.array, np.logaddexp, np.add, np.subtract, _matmul_of_logs)
