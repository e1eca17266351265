"""The level and power of our statistical tests, and the statistics that several tables use."""

import numpy as np
from numpy.typing import ArrayLike
from pandas import Series
from scipy import special

# A true claim is rejected with at most this probability.
ALPHA = 0.01
CONFIDENCE = 0.95
# A passed test counts only if it had the chance POWER to detect that all runtimes are off by the
# share WRONG_BY.
POWER, WRONG_BY = 0.8, 0.1
# With fewer runs, a mean is too far from normal for a z-score.
FEWEST_RUNS = 10


def n_ln_n(n: Series) -> Series:
    size = n.astype(float)
    return size * np.log(size)


def standard_error(sd: Series, runs: Series) -> Series:
    """Return the standard error of the mean, from a deviation with the divisor `runs`.

    That is the divisor with which the paper reports its deviations.
    """
    return sd / np.sqrt((runs - 1).where(runs > 1))


def half_interval(sd: Series, runs: Series) -> Series:
    """Return half the width of Student's confidence interval for the mean."""
    return special.stdtrit(runs - 1, (1 + CONFIDENCE) / 2) * standard_error(sd, runs)


def share_interval(successes: Series, runs: Series) -> tuple[Series, Series]:
    """Return the Clopper–Pearson interval for a share, which holds even if no run succeeds."""
    tail, failures = (1 - CONFIDENCE) / 2, runs - successes
    low = special.betaincinv(successes, failures + 1, tail).where(successes > 0, 0)
    high = special.betaincinv(successes + 1, failures, 1 - tail).where(failures > 0, 1)
    return low.where(runs > 0), high.where(runs > 0)


def median_interval(sample: ArrayLike) -> tuple[float, float]:
    """Return two order statistics that enclose the median, whatever the distribution.

    They do so with a probability of at least CONFIDENCE.
    """
    values = np.sort(sample)
    below = special.bdtr(np.arange(len(values)), len(values), 0.5)
    rank = int((below <= (1 - CONFIDENCE) / 2).sum())
    if rank == 0:  # Too few runs for any bound.
        return 0, np.inf
    return values[rank - 1], values[-rank]


def deviation_z(sd: Series, runs: Series, exact_sd: Series, kurtosis: Series) -> Series:
    """Return the z-score of a sample's deviation, with the divisor `runs`, against the exact one.

    It uses the exact variance of a sample's variance, which depends on the kurtosis.
    """
    spread = kurtosis / runs - (runs - 3) / (runs * (runs - 1))
    return (sd * np.sqrt(runs / (runs - 1)) / exact_sd - 1) / np.sqrt(spread / 4)


def chi_squared(z: Series) -> dict[str, float]:
    """Combine independent z-scores into one χ² test. Return their number, χ² and the p-value."""
    z = z.dropna()
    total = float((z**2).sum()) if len(z) else np.nan
    return {"points": len(z), "chi_squared": total, "p": special.chdtrc(len(z), total)}


def power(shifts: ArrayLike, level: float) -> float:
    """Return the chance that `chi_squared` rejects at this level, given shifted z-scores."""
    squares = np.square(shifts)
    if not squares.size:
        return 0.0
    critical = special.chdtri(squares.size, level)
    return float(1 - special.chndtr(critical, squares.size, min(squares.sum(), 1e6)))


def noticed_shift(points: int, level: float) -> float:
    """Return the Euclidean length of shifts that `chi_squared` detects with the chance POWER."""
    return float(np.sqrt(special.chndtrinc(special.chdtri(points, level), points, 1 - POWER)))


def upper_tail(z: ArrayLike) -> np.ndarray:
    """Return the chance that a standard normal variable exceeds z."""
    return special.ndtr(np.negative(z))


def critical_z(tail: float) -> float:
    """Return the value that a standard normal variable exceeds with the chance `tail`."""
    return float(-special.ndtri(tail))
