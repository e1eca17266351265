"""The tests' levels and power, and the few statistics that several tables use."""

import numpy as np
from numpy.typing import ArrayLike
from pandas import Series
from scipy import special

# A true claim is rejected with at most this probability.
ALPHA = 0.01
CONFIDENCE = 0.95
# A test counts only if it would notice, this often, runtimes that are all off by this much.
POWER, WRONG_BY = 0.8, 0.1
# With fewer runs, a mean is too far from normal for a z-score.
FEWEST_RUNS = 10


def n_ln_n(n: Series) -> Series:
    size = n.astype(float)
    return size * np.log(size)


def standard_error(sd: Series, runs: Series) -> Series:
    """Of the mean, from a deviation with divisor `runs`, as the paper reports it."""
    return sd / np.sqrt((runs - 1).where(runs > 1))


def half_interval(sd: Series, runs: Series) -> Series:
    """Half the width of Student's confidence interval for the mean."""
    return special.stdtrit(runs - 1, (1 + CONFIDENCE) / 2) * standard_error(sd, runs)


def share_interval(successes: Series, runs: Series) -> tuple[Series, Series]:
    """Clopper and Pearson's, which holds with at least CONFIDENCE even if no run succeeds."""
    tail, failures = (1 - CONFIDENCE) / 2, runs - successes
    low = special.betaincinv(successes, failures + 1, tail).where(successes > 0, 0)
    high = special.betaincinv(successes + 1, failures, 1 - tail).where(failures > 0, 1)
    return low.where(runs > 0), high.where(runs > 0)


def median_interval(sample: ArrayLike) -> tuple[float, float]:
    """Two order statistics that enclose the median with at least CONFIDENCE, whatever the law."""
    values = np.sort(sample)
    below = special.bdtr(np.arange(len(values)), len(values), 0.5)
    rank = int((below <= (1 - CONFIDENCE) / 2).sum())
    if rank == 0:  # Too few runs for any bound.
        return 0, np.inf
    return values[rank - 1], values[-rank]


def deviation_z(sd: Series, runs: Series, exact_sd: Series, kurtosis: Series) -> Series:
    """For a deviation with divisor `runs`, from the exact variance of a sample's variance."""
    spread = kurtosis / runs - (runs - 3) / (runs * (runs - 1))
    return (sd * np.sqrt(runs / (runs - 1)) / exact_sd - 1) / np.sqrt(spread / 4)


def chi_squared(z: Series) -> dict[str, float]:
    """One test of independent z-scores, which thereby allows for their number."""
    z = z.dropna()
    total = float((z**2).sum()) if len(z) else np.nan
    return {"points": len(z), "chi_squared": total, "p": special.chdtrc(len(z), total)}


def power(shifts: ArrayLike, level: float) -> float:
    """How often that test fails if the z-scores are off by these amounts."""
    squares = np.square(shifts)
    if not squares.size:
        return 0.0
    critical = special.chdtri(squares.size, level)
    return float(1 - special.chndtr(critical, squares.size, min(squares.sum(), 1e6)))


def noticed_shift(points: int, level: float) -> float:
    """The length of the vector of shifts that the test notices with probability POWER."""
    return float(np.sqrt(special.chndtrinc(special.chdtri(points, level), points, 1 - POWER)))


def upper_tail(z: ArrayLike) -> np.ndarray:
    return special.ndtr(np.negative(z))


def critical_z(tail: float) -> float:
    return float(-special.ndtri(tail))
