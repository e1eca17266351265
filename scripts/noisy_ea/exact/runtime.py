"""The result of a solver, and the error that it raises when it has none."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

CHAIN, INTEGRAL, DENSE = "chain", "chain and integral", "dense chain"
STORED_VALUE = "stored-value chain"

Floats = NDArray[np.float64]
Moments = tuple[float, float]  # The mean and the standard deviation, in iterations.


class AccuracyError(Exception):
    """A solver cannot bound the error of its value. The message says why."""


@dataclass(frozen=True)
class Runtime:
    """The mean and standard deviation of a runtime, and the method that computed them.

    A value that is too large for a float is `inf`. A deviation that is not known is NaN.
    """

    mean_iterations: float
    sd_iterations: float
    mean_evaluations: float
    sd_evaluations: float
    method: str = CHAIN
