"""What a solver gives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

CHAIN, INTEGRAL, DENSE = "chain", "chain and integral", "dense chain"

Floats = NDArray[np.float64]
Moments = tuple[float, float]  # The mean and the standard deviation, in iterations.


class AccuracyError(Exception):
    """A solver cannot show that its value is right. The message says why."""


@dataclass(frozen=True)
class Runtime:
    """Moments of the runtime. A value beyond floating point is `inf`."""

    mean_iterations: float
    sd_iterations: float
    mean_evaluations: float
    sd_evaluations: float
    method: str = CHAIN
