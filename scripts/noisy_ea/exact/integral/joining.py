"""Add the integral's time from the start to the cutoff to the chain's time from there on."""

import math
from dataclasses import replace
from typing import NamedTuple

from noisy_ea.exact.banded import widening, window
from noisy_ea.exact.banded.widening import BEYOND_FLOATS, MAX_WORK
from noisy_ea.exact.integral import given_start
from noisy_ea.exact.integral.quadrature import far_part
from noisy_ea.exact.runtime import Moments
from noisy_ea.model.setting import MAX_STORED_N, Setting

# The largest cutoff. The chain up to this distance takes a few seconds.
MAX_CUTOFF = 2**20


class Accuracy(NamedTuple):
    """The parameters that determine how many digits of a runtime are right."""

    least_n: int  # Below this n, solving the whole chain is just as fast.
    roughness: float  # The integral's relative error is below the square of this.
    unresolved: float  # For a given start, the tolerance of the quadrature.


NINE_DIGITS, FIVE_DIGITS = Accuracy(2**16, 8e-5, 1e-9), Accuracy(2**12, 1.5e-3, 1e-6)


def joined_moments(setting: Setting, accuracy: Accuracy) -> Moments | None:
    """Return the runtime's moments, or None if no cutoff makes the integral accurate enough."""
    start, reach = setting.start_distance, widening.reach_in_one_step(setting)
    most = min(setting.n // 4, MAX_CUTOFF, MAX_WORK // reach.work)
    far_setting = replace(setting, stop="accepted", start_distance=None)
    far = far_part(far_setting, reach, accuracy.roughness, most)
    may_have_barrier = far is None or far.cutoff > 1 / accuracy.roughness
    if may_have_barrier and widening.overflows_near(setting, window.NEAR):
        return BEYOND_FLOATS
    if far is None:
        is_last_hope = setting.n > MAX_STORED_N
        overflows = is_last_hope and widening.overflows_near(setting, MAX_CUTOFF // 16)
        return BEYOND_FLOATS if overflows else None
    mean, sd = widening.without_rounding_noise(*widening.near_optimum(setting, far.cutoff))
    if start is None:
        far_mean, far_variance = far.mean, far.variance
    elif start <= far.cutoff:
        return mean, sd
    else:
        panels = given_start.panels(far_setting, reach, far.cutoff, accuracy.unresolved)
        far_mean, far_variance = panels.up_to(math.log(start / far.cutoff))
    return mean + far_mean * setting.n, math.hypot(sd, math.sqrt(far_variance) * setting.n)
