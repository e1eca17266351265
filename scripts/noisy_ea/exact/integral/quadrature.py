"""The time spent far from the optimum, as an integral over the logarithm of the distance.

Let m1, m2 and m3 be the moments of one iteration's progress at distance d. Where these change
little within a step, the expected time f(d) is smooth, and m1 f' - m2 f''/2 + ... = 1. So f' = (1 -
ε) / m1, with ε = m2 m1' / (2 m1²), up to a relative error of order ε². The variance solves the same
equation, with the variance of f after one step in place of the 1.

The range of ln d is cut into intervals, called panels, and Gauss's rule integrates each. The
integral ends at the cutoff, below which ε is too large and the banded chain takes over.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import hermite_e, legendre, polynomial

from noisy_ea.exact.banded.reach import Reach
from noisy_ea.exact.banded.transitions import laws_at, progress_axis
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting
from noisy_ea.support import interrupt

NODES, WEIGHTS = legendre.leggauss(12)
NORMAL_SCORES, NORMAL_WEIGHTS = hermite_e.hermegauss(6)
# These matrices turn a panel's values at the nodes into its Legendre series, and into its
# derivative at the nodes.
TO_SERIES = np.linalg.inv(legendre.legvander(NODES, len(NODES) - 1))
TO_DERIVATIVE = legendre.legvander(NODES, len(NODES) - 2) @ legendre.legder(TO_SERIES)
# This one gives a power series, which keeps its digits very close to the panel's middle.
TO_POWERS = np.linalg.inv(polynomial.polyvander(NODES, len(NODES) - 1))
# A panel is halved while the last terms of its series exceed this share of the integral. The error
# of Gauss's rule is far smaller than that.
UNRESOLVED = 1e-7
MAX_PANELS = 400
# Panels are computed in batches of this many multiplications, which fit the processor's cache.
WORK_AT_ONCE = 10**6
# The half width, in ln d, of the panel around n/2. A wider one would not resolve the drift at a
# large λ, and a narrower one would give an inaccurate slope.
START_WIDTH = 0.02


class Far(NamedTuple):
    """The time from a uniform start to the cutoff, in units of n iterations."""

    cutoff: int
    mean: float
    variance: float


class Densities(NamedTuple):
    """The integrands per unit of ln d, with a row for each panel and a column for each node."""

    time: Floats
    variance: Floats
    roughness: Floats  # At least |ε|, and infinite where the drift is not positive.


@lru_cache(maxsize=16)
def far_part(setting: Setting, reach: Reach, roughness: float, most: int) -> Far | None:
    """Find the smallest cutoff beyond which |ε| stays below `roughness`, and integrate to it.

    Return None if no cutoff up to the distance `most` will do.
    """
    cutoff = 2 ** math.ceil(math.log2(0.51 / roughness))
    while cutoff <= most:
        edges = first_edges(math.log(setting.n / (2 * cutoff)))
        while True:
            half = np.diff(edges) / 2
            logs = math.log(cutoff) + (edges[:-1] + half)[:, None] + half[:, None] * NODES
            densities = densities_at(setting, reach, logs, half)
            rough = logs[~(densities.roughness <= roughness)]
            if rough.size:
                cutoff = max(2 * cutoff, 2 ** math.ceil(rough.max() / math.log(2)))
                break
            mean = half @ densities.time @ WEIGHTS
            tails = np.abs(densities.time @ TO_SERIES[-2:].T).sum(axis=1)
            unresolved = half * tails > UNRESOLVED * mean
            if not unresolved.any():
                later, spread = _start_spread(setting, reach)
                variance = half @ densities.variance @ WEIGHTS
                return Far(cutoff, float(mean + later), float(variance + spread))
            if len(half) > MAX_PANELS:
                return None
            edges = np.union1d(edges, (edges[:-1] + half)[unresolved])
    return None


def first_edges(length: float) -> Floats:
    """Return the panels' first edges on a range of this length, narrowest at both ends.

    In the middle the integrand d / drift is either flat or negligible.
    """
    offsets = 1.6 ** np.arange(15) - 1
    offsets = offsets[offsets < length / 2]
    return np.union1d(offsets, length - offsets)


def densities_at(setting: Setting, reach: Reach, logs: Floats, half: Floats) -> Densities:
    """Return the integrands at the nodes `logs`, of panels whose half widths are `half`."""
    interrupt.checkpoint()
    d = np.exp(logs)
    at_once = max(1, WORK_AT_ONCE // (d[0].size * reach.work))
    parts = np.split(d, range(at_once, len(d), at_once))
    laws = np.concatenate([laws_at(setting, part.ravel(), reach) for part in parts])
    laws = laws.reshape(*d.shape, -1)
    progress = progress_axis(laws)
    m1, m2, m3 = ((laws * progress**power).sum(axis=-1) for power in (1, 2, 3))
    spread = (laws * (progress - m1[..., None]) ** 2).sum(axis=-1)

    def derivative(values: Floats) -> Floats:
        return values @ TO_DERIVATIVE.T / half[:, None]

    with np.errstate(all="ignore"):  # A drift that is not positive ends as NaN in `roughness`.
        time = d / float(setting.n) / m1
        growth = 1 - derivative(np.log(time))  # The derivative of ln m1.
        step = m2 / m1 / (2 * d)
        epsilon = step * growth
        leading = time**2 * (spread / m1) / d
        variance = (
            leading * (1 - 2 * epsilon)
            + time**2 * growth * (m3 / m1 - m2) / d / d
            + step * (derivative(leading) - leading)
        )
        return Densities(time * (1 - epsilon), variance, step * np.maximum(np.abs(growth), 1))


def _start_spread(setting: Setting, reach: Reach) -> tuple[float, float]:
    """Return what a uniform start adds to the mean and the variance of a start at n/2."""
    width = max(START_WIDTH, 4 / math.sqrt(setting.n))  # It must hold the start's spread.
    logs = math.log(setting.n / 2) + width * NODES[None]
    densities = densities_at(setting, reach, logs, np.array([width]))
    weights = NORMAL_WEIGHTS / NORMAL_WEIGHTS.sum()
    starts = np.log1p(NORMAL_SCORES / math.sqrt(setting.n)) / width
    time, variance = (
        width * polynomial.polyval(starts, polynomial.polyint(TO_POWERS @ values[0]))
        for values in densities[:2]
    )
    later = weights @ time
    return float(later), float(weights @ (variance + (time - later) ** 2))
