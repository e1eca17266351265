"""The exact values of a fitness function that the user gives as a formula in ones, n and k."""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from pathlib import Path
from typing import NamedTuple

from noisy_ea.model.arithmetic import exact
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.arithmetic.intervals import Term, UndecidedError, as_float, compare
from noisy_ea.support import caches
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PACKAGE

# A table of this size takes up to a minute.
MAX_N = 2**16
# From this size on a table takes seconds, so it is kept on disk for other processes.
LARGE_N = 2**12
# Tables and figures show a fitness with so many digits.
DIGITS = 11


class Table(NamedTuple):
    """The distinct values of a fitness function, and which number of ones has which value."""

    values: tuple[Term, ...]  # The distinct values, in ascending order.
    ranks: tuple[int, ...]  # For each number of ones, the index of its value.
    shown: tuple[float, ...]  # For each value, the number that stands for it in outputs.

    def indistinct(self, rank: int) -> str:
        """Describe the values of this rank and the next, for an error message."""
        return _pair(self.ranks.index(rank), self.ranks.index(rank + 1), self.values[rank])


@lru_cache(maxsize=64)
def formula_table(problem: str, n: int, k: float | None) -> Table:
    """Evaluate the formula exactly for each number of ones, or raise InputError."""
    if n > MAX_N:
        raise InputError(f"n must be at most {MAX_N} if the problem is a formula", "n")
    if n < LARGE_N:
        return _table(problem, n, k)

    def build() -> Table:
        print(
            f"Working out the problem exactly at n = {n:,}. That takes time, once.", file=sys.stderr
        )
        return _table(problem, n, k)

    code = [Path(__file__), *sorted(PACKAGE.glob("model/arithmetic/*.py"))]
    return caches.kept("problems", (problem, n, k), code, build)


def _table(problem: str, n: int, k: float | None) -> Table:
    by_ones = [_value(Formula(problem), ones, n, k) for ones in range(n + 1)]

    def order(a: Term, b: Term) -> int:
        try:
            return compare(a, b)
        except UndecidedError:
            pair = _pair(by_ones.index(a), by_ones.index(b), a)
            raise InputError(
                f"problem has {pair} that 1,200 digits do not tell apart", "problem"
            ) from None

    values = tuple(sorted(dict.fromkeys(by_ones), key=cmp_to_key(order)))
    rank = {value: place for place, value in enumerate(values)}
    return Table(values, tuple(rank[value] for value in by_ones), _shown(values))


def _pair(ones: int, other: int, value: Term) -> str:
    first, second = sorted((ones, other))
    return f"two values near {as_float(value) + 0:.6g}, at ones = {first} and ones = {second},"


def _value(formula: Formula, ones: int, n: int, k: float | None) -> Term:
    """Return the formula's exact value at this number of ones, or raise InputError."""
    variables = {"ones": Fraction(ones), "n": Fraction(n), "k": _as_meant(k or 0)}
    try:
        return exact.value_of_problem(formula.tree, variables)
    except UndecidedError as error:
        problem = f"needs more than 1,200 digits to tell {error}"
    except OverflowError:
        problem = "has a value beyond 1e300"
    except (ZeroDivisionError, ValueError):
        problem = f"has no finite value: {formula.text}"
    place = f"ones = {ones}, n = {n}" + ("" if k is None else f", k = {k}")
    raise InputError(f"problem {problem} at {place}", "problem")


@lru_cache(maxsize=64)
def _as_meant(k: float) -> Fraction:
    """Return k as the fraction that the user probably meant, such as 1/3 for 0.333…."""
    simple = Fraction(k).limit_denominator(10**6)
    return simple if math.isclose(simple, k, rel_tol=1e-15) else Fraction(repr(k))


def _shown(values: Sequence[Term]) -> tuple[float, ...]:
    """Return the numbers that outputs show: rounded, unless two would then be equal."""
    full = [
        int(v) if isinstance(v, Fraction) and v.denominator == 1 else as_float(v) for v in values
    ]
    short = tuple(map(rounded, full))
    return short if len(set(short)) == len(short) else tuple(full)


def rounded(value: float) -> float:
    """Round to DIGITS significant digits, but leave an int as it is."""
    return value if isinstance(value, int) else float(f"{value:.{DIGITS}g}")
