"""The integral of `quadrature.py` from a given start distance, instead of a uniform start.

One set of panels covers all distances beyond the cutoff, so a study that varies the start computes
the integrands only once.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from noisy_ea.exact.banded.reach import Reach
from noisy_ea.exact.integral.quadrature import NODES, TO_SERIES, WEIGHTS, densities_at, first_edges
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

# The smallest half width of a panel, in ln d. A narrower one gives an inaccurate slope.
NARROWEST = 0.02


class Panels(NamedTuple):
    """The integrands of the mean and the variance, from the cutoff out to the distance n."""

    edges: Floats  # In ln(d / cutoff).
    # Both are per unit of ln d, with a row for each panel and a column for each node.
    time: Floats
    variance: Floats

    def up_to(self, log_distance: float) -> tuple[float, float]:
        """Return the mean and the variance of the time from a distance d down to the cutoff.

        `log_distance` is ln(d / cutoff). The time is in units of n iterations.
        """
        half = np.diff(self.edges) / 2
        last = min(int(np.searchsorted(self.edges, log_distance, "right")), len(half)) - 1
        within = (log_distance - self.edges[last]) / half[last] - 1

        def integral(density: Floats) -> float:
            part = legendre.legval(within, legendre.legint(TO_SERIES @ density[last], lbnd=-1))
            return float(half[:last] @ density[:last] @ WEIGHTS + half[last] * part)

        return integral(self.time), max(integral(self.variance), 0)


@lru_cache(maxsize=4)
def panels(setting: Setting, reach: Reach, cutoff: int, unresolved: float) -> Panels:
    """Build the panels, and halve each until it is accurate enough for a start within it.

    A panel's error may be the share `unresolved` of the time that follows such a start.
    """
    edges = first_edges(math.log(setting.n / cutoff))
    known: dict[tuple[float, float], tuple[Floats, Floats]] = {}
    while True:
        ends, half = list(pairwise(edges)), np.diff(edges) / 2
        middles = edges[:-1] + half
        new = [i for i, panel in enumerate(ends) if panel not in known]
        logs = math.log(cutoff) + middles[new, None] + half[new, None] * NODES
        densities = densities_at(setting, reach, logs, half[new])
        for i, time, variance in zip(new, densities.time, densities.variance, strict=True):
            known[ends[i]] = time, variance
        time, variance = (np.array([known[panel][j] for panel in ends]) for j in (0, 1))

        # At least about this much time follows a start in each panel. For the first one, the
        # density at the cutoff stands in for the time that is spent below the cutoff.
        after = np.append(time[0, 0], half[:-1] * (time[:-1] @ WEIGHTS)).cumsum()
        # The last two terms of a panel's series estimate its error.
        tails = np.abs(time @ TO_SERIES[-2:].T).sum(axis=1)
        coarse = (half * tails > unresolved * after) & (half > NARROWEST)
        if not coarse.any():
            return frozen(Panels(edges, time, variance))
        edges = np.union1d(edges, middles[coarse])
