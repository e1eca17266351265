"""The kurtosis of the runtime, which determines how much a sample's deviation varies."""

from math import comb

import numpy as np
from scipy.linalg import solve_banded

from noisy_ea.exact.banded import one_start, window
from noisy_ea.model.setting import Setting


def exact_kurtosis(setting: Setting) -> float:
    """Return the runtime's kurtosis, which is 3 for a normal law and 9 for an exponential one.

    Use it only for means below about 1e9 iterations: it solves the chain by plain Gaussian
    elimination, which loses about as many digits as the mean has.
    """
    start = one_start.start_law(setting.n, window.farthest_start(setting.n))[:0:-1]
    top = len(start)
    reach = window.reach_within(setting, window.log_usual_iterations(setting))
    steps = np.concatenate(
        [chunk.parent for chunk in window.steps_in_chunks(setting, top, 0, reach)]
    )
    width = reach.mutation
    # The bands of I - P, where P is the transition matrix. Row i is the distance top - i, and a
    # step beyond the top counts as staying.
    bands = np.zeros((2 * width + 1, top))
    for progress in (*range(-width, 0), *range(1, width + 1)):
        landing = np.arange(top) + progress
        chance = np.where(landing >= 0, steps[:, width + progress], 0)
        bands[width] += chance
        inside = (landing >= 0) & (landing < top)
        bands[width - progress, landing[inside]] = -chance[inside]

    # P times the k-th moment is the expectation of (T - 1)^k.
    moments = [np.ones(top)]
    for k in range(1, 5):
        known = sum((-1) ** (k - j + 1) * comb(k, j) * moments[j] for j in range(k))
        moments.append(solve_banded((width, width), bands, known))
    m1, m2, m3, m4 = (start @ moment for moment in moments[1:])
    return float((m4 - 4 * m3 * m1 + 6 * m2 * m1**2 - 3 * m1**4) / (m2 - m1**2) ** 2)
