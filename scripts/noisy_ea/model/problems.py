"""The fitness functions. Each depends only on a count: of all ones, or of the leading ones."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache

from noisy_ea.model.arithmetic.formula import VARIABLES, Formula
from noisy_ea.model.formula_table import formula_table
from noisy_ea.support.errors import InputError, likely_meant

DECIMAL = re.compile(r"(?<![\w.])(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d{1,4})?(?![\w.])")


def jump(ones: int, n: int, k: float) -> float:
    """Return Jump's fitness, which falls in the last k - 1 steps before the optimum."""
    return ones + k if ones <= n - k or ones == n else n - ones


def cliff(ones: int, n: int, k: float) -> float:
    """Return Cliff's fitness, which drops like a cliff once a string has more than n - k ones."""
    return ones if ones <= n - k else ones - k + 1 / 2


def plateau(ones: int, n: int, k: float) -> float:
    """Return Plateau's fitness, which is constant from n - k ones to just before the optimum."""
    return n if ones == n else min(ones, n - k)


# For these, the count is the fitness.
COUNTS = ("onemax", "leadingones")
WITH_K: dict[str, Callable[[int, int, float], float]] = {
    "jump": jump,
    "cliff": cliff,
    "plateau": plateau,
}
NAMES = (*COUNTS, *WITH_K)


@lru_cache(maxsize=256)
def read_problem(typed: str) -> str:
    """Return a problem's name or formula in its standard spelling, or raise InputError."""
    letters = re.sub(r"[\s_-]", "", typed.lower())
    if letters in NAMES:
        return letters
    choices = f"use {', '.join(NAMES)}, or a formula in ones, n and k"
    if letters.isalnum() and not re.search(r"\b(ones|n|k)\b", typed.lower()):
        meant = likely_meant(letters, NAMES)
        raise InputError(f"cannot be {typed!r}; {f'write {meant} instead' if meant else choices}")
    formula = Formula.parse(
        DECIMAL.sub(_in_full, typed.lower().replace("−", "-")), VARIABLES["problem"]
    )
    if "ones" not in formula.variables:
        raise InputError(f"cannot be {typed!r}, which does not depend on ones; {choices}")
    # A spreadsheet would try to compute a cell that starts with a sign.
    return f"({formula.text})" if formula.text[0] in "+-" else formula.text


def _in_full(decimal: re.Match) -> str:
    """Rewrite a decimal that has too many digits for a float as an integer times a power of 10."""
    typed = Decimal(decimal[0])
    if typed == Decimal(repr(float(typed))):
        return decimal[0]
    _, digits, exponent = typed.as_tuple()
    return f"({''.join(map(str, digits))} * 10^({exponent}))"


def takes_k(problem: str) -> bool:
    """Return whether the problem, given by its name or formula, has the parameter k."""
    if problem in NAMES:
        return problem in WITH_K
    return "k" in Formula(problem).variables


@lru_cache(maxsize=64)
def fitness_table(problem: str, n: int, k: float | None) -> Sequence[float]:
    """Return the fitness for each count from 0 to n.

    A formula's values are rounded here, so use `ranks` to compare them.
    """
    if problem in COUNTS:
        return range(n + 1)
    if problem in WITH_K:
        assert k is not None
        return tuple(WITH_K[problem](ones, n, k) for ones in range(n + 1))
    table = formula_table(problem, n, k)
    return tuple(table.shown[rank] for rank in table.ranks)


def levels(problem: str, n: int, k: float | None) -> Sequence[float]:
    """Return the distinct values of the fitness, in ascending order."""
    if problem not in NAMES:
        return formula_table(problem, n, k).shown
    table = fitness_table(problem, n, k)
    return table if problem in COUNTS else sorted(set(table))


def ranks(problem: str, n: int, k: float | None) -> Sequence[int]:
    """Return, for each count from 0 to n, the index of its fitness in `levels`."""
    if problem not in NAMES:
        return formula_table(problem, n, k).ranks
    if problem in COUNTS:
        return range(n + 1)
    rank = {level: place for place, level in enumerate(levels(problem, n, k))}
    return [rank[value] for value in fitness_table(problem, n, k)]
