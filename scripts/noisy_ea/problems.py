"""The problems. Each is a table of the fitness by the number of ones, or of leading ones."""

import difflib
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from noisy_ea.arithmetic.formula import VARIABLES, Formula
from noisy_ea.errors import InputError

# A formula is worked out for each number of ones, which takes about a second at this size.
MAX_FORMULA_N = 2**16
# The sum of a million samples must stay finite.
MAX_FITNESS = 1e300
# Fractions that agree in so many digits are a tie, which rounding must not decide.
DIGITS = 11


def jump(ones: int, n: int, k: float) -> float:
    return ones + k if ones <= n - k or ones == n else n - ones


def cliff(ones: int, n: int, k: float) -> float:
    return ones if ones <= n - k else ones - k + 1 / 2


def plateau(ones: int, n: int, k: float) -> float:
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
    """A name or a formula, in one spelling."""
    letters = re.sub(r"[\s_-]", "", typed.lower())
    if letters in NAMES:
        return letters
    choices = f"use {', '.join(NAMES)}, or a formula in ones, n and k"
    if letters.isalnum() and not re.search(r"\b(ones|n|k)\b", typed.lower()):
        close = difflib.get_close_matches(letters, NAMES, n=1)
        raise InputError(
            f"cannot be {typed!r}; {f'write {close[0]} instead' if close else choices}"
        )
    formula = Formula.parse(typed, VARIABLES["problem"])
    if "ones" not in formula.variables:
        raise InputError(f"cannot be {typed!r}, which does not depend on ones; {choices}")
    # A spreadsheet would try to compute a cell that starts with a sign.
    return f"({formula.text})" if formula.text[0] in "+-" else formula.text


def takes_k(problem: str) -> bool:
    if problem in NAMES:
        return problem in WITH_K
    return "k" in Formula(problem).variables


@lru_cache(maxsize=64)
def fitness_table(problem: str, n: int, k: float | None) -> Sequence[float]:
    """For each count from 0 to n."""
    if problem in COUNTS:
        return range(n + 1)
    if problem in WITH_K:
        assert k is not None
        return [WITH_K[problem](ones, n, k) for ones in range(n + 1)]
    if n > MAX_FORMULA_N:
        raise InputError(f"n must be at most {MAX_FORMULA_N} if the problem is a formula", "n")
    numbers: dict[str, float] = {"n": n} if k is None else {"n": n, "k": k}
    table = [_value(Formula(problem), ones, numbers) for ones in range(n + 1)]
    if len(set(map(float, table))) < len(set(table)):
        raise InputError(f"problem has values at n = {n} that no float tells apart", "problem")
    return table


def levels(problem: str, n: int, k: float | None) -> Sequence[float]:
    """The values of the fitness, ascending. A string's rank is the place of its own among them."""
    table = fitness_table(problem, n, k)
    return table if problem in COUNTS else sorted(set(table))


def _value(formula: Formula, ones: int, numbers: dict[str, float]) -> float:
    place = ", ".join(f"{name} = {value}" for name, value in {"ones": ones, **numbers}.items())
    try:
        value = formula(ones=ones, **numbers)
    except InputError as error:
        raise InputError(f"problem {error} at {place}", "problem") from None
    if abs(value) > MAX_FITNESS:
        raise InputError(f"problem has a value beyond 1e300 at {place}", "problem")
    return value if isinstance(value, int) else float(f"{value:.{DIGITS}g}")
