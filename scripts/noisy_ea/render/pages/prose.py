"""Format numbers for use in sentences."""

import math

from noisy_ea.render.numbers import cell

WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def rounded(value: float, digits: int = 2) -> str:
    """Round to significant digits, as in 1.7, 610, 12,000 or 5.4e6."""
    value = float(f"{value:.{digits}g}")
    if not 1e-3 <= abs(value) < 1e6:
        return cell(value, f"#.{digits}g").replace(".e", "e")
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    return f"{value:,.{decimals}f}"


def whole(value: float) -> str:
    return f"{value:,.0f}"


def percent(share: float, digits: int = 2) -> str:
    return f"{rounded(100 * share, digits)}%"


def percent_at_most(share: float, digits: int = 1) -> str:
    """Format a share as a percentage that is rounded up, so that "at most" stays true."""
    share = share if share > 1e-5 else 1e-5  # The solver's accuracy.
    unit = 10 ** (math.floor(math.log10(share)) - digits + 1)
    return percent(math.ceil(round(share / unit, 9)) * unit, digits)


def miss_at_most(share: float) -> str:
    """Format an upper bound on a formula's relative error, alike for tables and texts."""
    return percent_at_most(share, 2) if share < 10 else "over 1,000%"


def power_of_two(n: int) -> str:
    """Write n as a power of two, such as 2^10."""
    return f"2^{math.log2(n):g}"


def in_words(count: int) -> str:
    """Spell out a count up to ten, and give a larger one in digits."""
    return WORDS[count] if count < len(WORDS) else whole(count)
