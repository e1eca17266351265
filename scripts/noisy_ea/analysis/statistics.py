"""The tests' fixed levels, and the few statistics that several tables use."""

import numpy as np
from numpy.typing import ArrayLike
from pandas import Series
from scipy import special

# Set before any result was seen. A true claim is rejected with at most this probability.
ALPHA = 0.01
CONFIDENCE = 0.95


def n_ln_n(n: Series) -> Series:
    return n * np.log(n)


def standard_error(sd: Series, runs: Series) -> Series:
    """Of the mean, from a deviation with divisor `runs`, as the paper reports it."""
    return sd / np.sqrt((runs - 1).where(runs > 1))


def half_interval(sd: Series, runs: Series) -> Series:
    """Half the width of Student's confidence interval for the mean."""
    return special.stdtrit(runs - 1, (1 + CONFIDENCE) / 2) * standard_error(sd, runs)


def chi_squared(z: Series) -> dict[str, float]:
    """One test of independent z-scores, which thereby allows for their number."""
    z = z.dropna()
    total = float((z**2).sum()) if len(z) else np.nan
    return {"points": len(z), "chi_squared": total, "p": special.chdtrc(len(z), total)}


def upper_tail(z: ArrayLike) -> np.ndarray:
    return special.ndtr(np.negative(z))


def critical_z(tail: float) -> float:
    return float(-special.ndtri(tail))
