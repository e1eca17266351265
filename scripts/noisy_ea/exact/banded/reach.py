"""The reach of the chain: the largest number of simultaneous bit flips that it considers."""

import math
from typing import NamedTuple

from noisy_ea.model.abilities import no_law_for
from noisy_ea.model.setting import Setting


class Reach(NamedTuple):
    """The most bits that the chain lets one mutation, and the noise on one evaluation, flip."""

    mutation: int
    noise: int

    @property
    def work(self) -> int:
        """Return the number of multiplications that the law at one distance takes."""
        return 7 * self.mutation**2 + 8 * self.mutation * self.noise + self.noise**2


def reach_for(setting: Setting, log_neglected: float) -> Reach:
    """Return a reach that an iteration exceeds with probability below exp(log_neglected)."""
    log_tail = log_neglected - math.log(2 * setting.evaluations_per_iteration)
    match setting.noise:
        case "bitwise":
            noise = most_flips(setting.n, setting.q, log_tail)
        case "one-bit":
            noise = 1
        case _:
            raise no_law_for("noise", setting.noise)
    return Reach(most_flips(setting.n, setting.chi, log_tail), noise)


def most_flips(bits: int, mean: float, log_tail: float) -> int:
    """Return a count that a binomial variable exceeds with probability below exp(log_tail)."""
    if mean == 0:
        return 0
    k = math.ceil(mean) + 1
    while k <= bits and _log_tail(mean, k) > log_tail:
        k += 1
    return k - 1


def _log_tail(mean: float, k: int) -> float:
    """Return the logarithm of an upper bound on the chance of k or more flips."""
    chernoff = k * (1 + math.log(mean) - math.log(k)) - mean
    union = k * math.log(mean) - math.lgamma(k + 1)
    return min(chernoff, union)
