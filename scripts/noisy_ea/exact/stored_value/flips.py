"""The chances that mutation or noise changes the distance to the optimum by a given amount.

They are logarithms, since a chance far below floating point can still matter here: the rarer a
lucky evaluation is, the longer it holds up the run.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from noisy_ea.exact.banded.reach import most_flips
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.abilities import no_law_for
from noisy_ea.model.setting import Setting

# Flips that cancel each other are left out once they change a chance by less than this share.
LOG_NEGLECTED = math.log(1e-17)


def log_noise(setting: Setting, distances: Floats, longest: int) -> Floats:
    """Return the same table as `log_flips`, for the apparent change that noise causes."""
    n, q = setting.n, setting.q
    match setting.noise:
        case "bitwise":
            return log_flips(n, q, distances, longest)
        case "one-bit":
            logs = np.full((len(distances), 2 * longest + 1), -np.inf)
            logs[:, longest - 1] = math.log(q) + np.log(distances / n)
            logs[:, longest] = np.log1p(-q)
            logs[:, longest + 1] = math.log(q) + np.log((n - distances) / n)
            return logs
        case _:
            raise no_law_for("noise", setting.noise)


def log_flips(n: int, rate: float, distances: Floats, longest: int) -> Floats:
    """Return the log chance of each change of the distance, if bits flip with chance rate/n.

    There is a row for each distance, and a column for each change from -longest to longest.
    """
    cancelling = most_flips(n, rate, LOG_NEGLECTED)
    zeros, ones = (
        _log_binomials(bits, n, rate, longest + cancelling) for bits in (distances, n - distances)
    )
    nearer, further = _log_excess(zeros, ones, longest), _log_excess(ones, zeros, longest)
    return np.hstack([nearer[:, :0:-1], further])


def log_pattern(n: int, rate: float, flipped: Floats, spared: Floats) -> Floats:
    """Return the log chance that so many given bits flip, and that so many others do not."""
    log_flipped = flipped * (math.log(rate) - math.log(n))  # rate/n itself could underflow.
    if rate > n / 2:  # Here n - rate is exact, whereas 1 - rate/n would cancel.
        return log_flipped + special.xlogy(spared, (n - rate) / n)
    return log_flipped + spared * math.log1p(-rate / n)


def log_sum(logs: Floats) -> Floats:
    """Return the logarithm of the sum of exp(logs) over the last axis.

    This takes a fraction of the time of `np.logaddexp.reduce` and of SciPy's `logsumexp`.
    """
    largest = logs.max(axis=-1, initial=-1e300, keepdims=True)
    return np.log(np.exp(logs - largest).sum(axis=-1)) + largest[..., 0]


def _log_binomials(bits: Floats, n: int, rate: float, most: int) -> Floats:
    """Return the log chance that 0 to `most` bits flip, with a row for each number of bits."""
    flips, bits = np.arange(most + 1.0), bits[:, None]
    ways = np.zeros((len(bits), most + 1))
    ways[:, 1:] = np.log((bits - flips[:-1]).clip(min=0) / flips[1:]).cumsum(axis=1)
    return ways + log_pattern(n, rate, flips, (bits - flips).clip(min=0))


def _log_excess(more: Floats, fewer: Floats, longest: int) -> Floats:
    """Return the log chance that one count exceeds another by 0 to `longest`, from their laws."""
    ahead = sliding_window_view(more, more.shape[1] - longest, axis=1)
    return log_sum(ahead + fewer[:, None, : ahead.shape[2]])
