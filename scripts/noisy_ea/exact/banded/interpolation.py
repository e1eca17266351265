"""The laws of one iteration over a long stretch of distances, interpolated from a few.

Away from the optimum, the logarithm of each step's chance is a smooth function of the distance. A
Chebyshev series gives it up to rounding, and the size of the series' last terms shows whether it
has converged.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from noisy_ea.exact.banded.reach import Reach
from noisy_ea.exact.banded.transitions import laws_at
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import Setting

NODES = chebyshev.chebpts1(40)
TO_SERIES = np.linalg.inv(chebyshev.chebvander(NODES, len(NODES) - 1))
# A series has converged if its last terms are below this, which is near the rounding error.
UNRESOLVED = 1e-13


class Stretch(NamedTuple):
    """A Chebyshev series for the distances from middle - half to middle + half."""

    middle: float
    half: float
    kept: NDArray[np.bool_]  # For each step, whether it is likely enough to count.
    series: Floats  # A column of coefficients for each step that is kept.

    def laws(self, distances: NDArray[np.int64]) -> Floats:
        """Return the law of the parent's progress at each distance, as a row."""
        terms = chebyshev.chebvander((distances - self.middle) / self.half, len(NODES) - 1)
        laws = np.zeros((len(distances), len(self.kept)))
        laws[:, self.kept] = np.exp(terms @ self.series)
        return laws


def stretch_of(
    setting: Setting, top: int, bottom: int, reach: Reach, neglected: float
) -> Stretch | None:
    """Fit a series to the distances from `bottom` to `top`, or return None if none fits.

    The steps that it leaves out have a total chance below `neglected`.
    """
    middle, half = (top + bottom) / 2, (top - bottom) / 2
    laws = laws_at(setting, middle + half * NODES, reach)
    likeliest, negligible = laws.max(axis=0), neglected / laws.shape[1]
    kept = likeliest > negligible
    if not (laws[:, kept] > 0).all():
        return None
    series = TO_SERIES @ np.log(laws[:, kept])
    errors = abs(series[-2:]).max(axis=0)
    is_settled = (errors <= UNRESOLVED) | (errors * likeliest[kept] <= negligible)
    return Stretch(middle, half, kept, series) if is_settled.all() else None
