"""The law of one iteration of the banded chain, for the drift and for checking the lemmas."""

import math
from collections.abc import Iterator

import numpy as np

from noisy_ea.exact.banded import window
from noisy_ea.exact.banded.reach import Reach
from noisy_ea.exact.banded.transitions import Steps, progress_axis
from noisy_ea.exact.limits import check_solvable
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import MAX_STORED_N, Setting, short
from noisy_ea.support.errors import InputError


def banded_drift(setting: Setting) -> Floats:
    """Return the expected progress of one iteration at each distance from 0 to n."""
    laws = all_steps(setting)
    drift = np.zeros(setting.n + 1)
    for steps in laws:
        drift[steps.distances] = expected_progress(steps.parent)
    return drift


def all_steps(setting: Setting, posterior: bool = False) -> Iterator[Steps]:
    """Return the laws of one iteration at the distances from n down to 1, in chunks.

    With `posterior`, each chunk also has its field `true_given_noisy` filled in.
    """
    if setting.n > MAX_STORED_N:
        raise InputError(
            f"n must be at most 2^24 for the drift at every distance, not {short(setting.n)}", "n"
        )
    return window.steps_in_chunks(setting, setting.n, 0, _ample_reach(setting), posterior)


def laws_at_distance(setting: Setting, distance: int) -> Steps:
    """Return the laws of one iteration at a single distance."""
    return next(window.steps_in_chunks(setting, distance, distance - 1, _ample_reach(setting)))


def _ample_reach(setting: Setting) -> Reach:
    """Return a reach that is wider than a runtime needs, so that the laws keep their tails."""
    check_solvable(setting)
    log_length = min(window.log_usual_iterations(setting), math.log(1e100))
    return window.reach_within(setting, math.log(1e16) + log_length)


def expected_progress(laws: Floats) -> Floats:
    """Return the mean of each row's law."""
    return (laws * progress_axis(laws)).sum(axis=1)
