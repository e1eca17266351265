"""The numbers that a simulator uses in place of a fitness function's exact values.

A user's formula may have values that floats would merge, or put in the wrong order. The simulator
must compare these values, add up several samples of them, and add Gaussian noise to them. Where
floats do all that correctly, it uses floats. Otherwise it uses ranks, or long integers that are
split into several digits of base 2^32.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, assert_never

from noisy_ea.model.arithmetic import exact
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.arithmetic.intervals import UndecidedError, as_float, bracket, magnitude
from noisy_ea.model.formula_table import Table, formula_table, rounded
from noisy_ea.model.problems import NAMES
from noisy_ea.model.setting import Setting
from noisy_ea.support.errors import InputError

# A float holds the sum of a million such digits exactly.
DIGIT_BITS = 32
MOST_BITS = 3800
# Values without a common denominator are kept to so many bits below their smallest gap.
SPARE_BITS = 128
# Under Gaussian noise, a rounding error up to this share of the deviation is of no account.
UNNOTICED = 1e-6


class Scores(NamedTuple):
    """The fitness of each number of ones, in the form that the readable simulator uses."""

    digits: Sequence[Sequence[float]]  # digits[i][count] is the i-th digit, the highest first.
    deviation: float  # The deviation of Gaussian noise, which is added to the last digit.
    slack: float = 0  # Two sums tie if they differ by no more than this.


def scores(setting: Setting) -> Scores:
    """Return the setting's fitness values in a form that the simulator can compare exactly."""
    if setting.problem in NAMES:
        return Scores([setting.fitness_table()], setting.q)
    if floats_suffice(setting):
        return Scores([_in_floats(setting.problem, setting.n, setting.k)], setting.q)
    return _exact_scores(setting)


def floats_keep_order(setting: Setting) -> bool:
    """Return whether the formula, evaluated in floats, ranks all strings correctly."""
    if setting.problem in NAMES:
        return True
    floats = _in_floats(setting.problem, setting.n, setting.k)
    rank = {value: place for place, value in enumerate(sorted(set(floats)))}
    return tuple(map(rank.get, floats)) == setting.ranks()


@lru_cache(maxsize=256)
def floats_suffice(setting: Setting) -> bool:
    """Return whether floats preserve the order, the ties and the sums of the fitness values."""
    if setting.problem in NAMES:
        return True
    if not floats_keep_order(setting):
        return False
    values = formula_table(setting.problem, setting.n, setting.k).values
    floats = sorted(set(_in_floats(setting.problem, setting.n, setting.k)))
    largest_sum = setting.samples * max(map(abs, floats))
    if _has_gaussian_noise(setting):
        error = max(abs(a - as_float(b)) for a, b in zip(floats, values, strict=True))
        if error + math.ulp(largest_sum) > UNNOTICED * setting.q:
            return False
        if setting.p == 1:  # Noise is added to every value, so there are no ties to preserve.
            return True
    if setting.samples == 1:
        return True
    if setting.is_noise_free:  # All samples are equal, so the sums only have to keep their order.
        return all(b - a > 2 * setting.samples * math.ulp(max(-a, b)) for a, b in pairwise(floats))
    fractions = tuple(map(Fraction, floats))
    finest = max(fraction.denominator for fraction in fractions)
    return fractions == values and Fraction(largest_sum) * finest <= 2**53


@lru_cache(maxsize=64)
def _in_floats(problem: str, n: int, k: float | None) -> tuple[float, ...]:
    """Return the formula's values computed in floats, or an empty tuple if that fails."""
    formula = Formula(problem)
    try:
        return tuple(
            float(rounded(formula.unchecked(ones=ones, n=n, k=k or 0))) for ones in range(n + 1)
        )
    except (InputError, OverflowError):
        return ()


def _has_gaussian_noise(setting: Setting) -> bool:
    match setting.noise:
        case "gaussian":
            return not setting.is_noise_free
        case "bitwise" | "one-bit":
            return False
        case _:
            assert_never(setting.noise)


@lru_cache(maxsize=8)
def _exact_scores(setting: Setting) -> Scores:
    """Return scores for a formula that floats get wrong: ranks, or else long integers."""
    table = formula_table(setting.problem, setting.n, setting.k)
    gaussian = _has_gaussian_noise(setting)
    if not gaussian and (setting.samples == 1 or setting.is_noise_free):
        return Scores((table.ranks,), 0)

    if unit := _common_unit(table):
        wholes, slack = [int(value / unit) for value in table.values], 0  # type: ignore[operator]
    else:
        unit, wholes = _finely_rounded(table)
        slack = 2 * setting.samples
    above_least = [wholes[rank] - wholes[0] for rank in table.ranks]
    shifts = reversed(range(0, max(above_least).bit_length() + 1, DIGIT_BITS))
    digits = tuple(tuple((w >> shift) % 2**DIGIT_BITS for w in above_least) for shift in shifts)
    if not gaussian:
        return Scores(digits, 0, slack)

    # The noise gets a digit of its own, so that no large value can round it away.
    deviation = Fraction(setting.q) / unit * 2**DIGIT_BITS
    if not 1e-300 < deviation < 1e300:
        raise InputError("q is out of all proportion to the problem's values", "q")
    return Scores((*digits, (0,) * (setting.n + 1)), float(deviation), slack * 2**DIGIT_BITS)


def _common_unit(table: Table) -> Fraction | None:
    """Return a fraction of which each value is a whole multiple.

    Return None if a value is irrational, or if the denominator grows beyond MOST_BITS bits.
    """
    denominator = 1
    for value in table.values:
        if not isinstance(value, Fraction) or denominator.bit_length() > MOST_BITS:
            return None
        denominator = math.lcm(denominator, value.denominator)
    return Fraction(1, denominator)


def _finely_rounded(table: Table) -> tuple[Fraction, list[int]]:
    """Return a tiny unit, and each value as a whole number of units, off by less than one."""
    closest = 0
    try:
        gaps = [magnitude(exact.subtract(b, a)) for a, b in pairwise(table.values)] or [0]
        closest = gaps.index(min(gaps))
        if max(gaps) - min(gaps) <= MOST_BITS and min(gaps) > -MOST_BITS:
            unit = Fraction(2) ** (min(gaps) - SPARE_BITS)
            lows = (bracket(exact.divide(value, unit), 1 / 2)[0] for value in table.values)
            return unit, list(map(round, lows))
    except UndecidedError:
        pass
    raise InputError(
        f"the problem has {table.indistinct(closest)} that are too close to add samples or "
        "Gaussian noise to them",
        "problem",
    )
