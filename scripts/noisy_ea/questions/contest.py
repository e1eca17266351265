"""Compare two mean runtimes, and say so if the runs cannot tell which is smaller."""

import math
from typing import NamedTuple

from pandas import DataFrame

from noisy_ea.analysis.statistics import ALPHA, WRONG_BY, critical_z
from noisy_ea.render.numbers import RATIO, TEXT, cell
from noisy_ea.render.tables.layouts import Column

FASTER, SLOWER, ALIKE, UNKNOWN = "faster", "slower", "within 10%", "cannot tell"
# The words before a ratio, by whether the first and the second mean have censored runs.
LIMITS = {
    (False, False): None,
    (True, False): "at least",
    (False, True): "at most",
    (True, True): "both censored:",
}
COLUMNS = {
    "ratio": Column("ratio of means", "g", "the first mean evaluations over the second"),
    "ratio_low": Column("99% from", RATIO, "the lower end of its interval, if all runs finished"),
    "ratio_high": Column("99% to", RATIO, "the upper end"),
    "outcome": Column("outcome", TEXT, "what that says of the first"),
}


class Mean(NamedTuple):
    """A mean runtime, either simulated or exact."""

    value: float
    error: float  # The standard error; 0 for an exact value, and NaN if there is none.
    censored: bool  # Whether some runs hit their budget, so that the value is only a lower bound.


def contest(first: Mean, second: Mean) -> dict[str, object]:
    """Return the ratio of the first mean to the second, its 99% interval, and the outcome.

    The interval is the normal one for the logarithm of the ratio.
    """
    # A sample's mean that has no standard error says nothing, so it gives no ratio.
    is_known = not math.isnan(first.error + second.error)
    ratio = first.value / second.value if is_known else math.nan
    spread = math.hypot(first.error / first.value, second.error / second.value)
    factor = math.exp(critical_z(ALPHA / 2) * spread)
    low, high = ratio / factor, ratio * factor
    if high < 1 and not first.censored:
        outcome = FASTER
    elif low > 1 and not second.censored:
        outcome = SLOWER
    elif low > 1 - WRONG_BY and high < 1 + WRONG_BY and not (first.censored or second.censored):
        outcome = ALIKE
    else:
        outcome = UNKNOWN
    if first.censored or second.censored:  # Then the ratio is only a bound, and has no interval.
        low = high = math.nan
    limit = LIMITS[first.censored, second.censored] if is_known else None
    return {
        "ratio": ratio,
        "ratio_low": low,
        "ratio_high": high,
        "outcome": outcome,
        "limit": limit,
    }


def with_limits(table: DataFrame) -> DataFrame:
    """Format the ratios for a reader, with "at least" or "at most" where runs were censored."""
    rows = zip(table["limit"].fillna(""), table["ratio"], strict=True)
    return table.assign(ratio=[f"{limit} {cell(ratio, RATIO)}".strip() for limit, ratio in rows])


def simulated_mean(row: dict) -> Mean:
    """Return the mean in a row of the table that `medians.medians` makes."""
    return Mean(row["least_mean"], row["error"], censored=row["success"] < 1)
