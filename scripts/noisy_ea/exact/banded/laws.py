"""The laws of one iteration, for those who study the chain's steps and not its runtime."""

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
    laws = all_steps(setting)
    drift = np.zeros(setting.n + 1)
    for steps in laws:
        drift[steps.distances] = expected_progress(steps.parent)
    return drift


def all_steps(setting: Setting, posterior: bool = False) -> Iterator[Steps]:
    """The laws at distances n down to 1, in chunks."""
    if setting.n > MAX_STORED_N:
        raise InputError(
            f"n must be at most 2^24 for the drift at every distance, not {short(setting.n)}", "n"
        )
    return window.steps_in_chunks(setting, setting.n, 0, _ample_reach(setting), posterior)


def laws_at_distance(setting: Setting, distance: int) -> Steps:
    return next(window.steps_in_chunks(setting, distance, distance - 1, _ample_reach(setting)))


def _ample_reach(setting: Setting) -> Reach:
    """A reach with some to spare, for the laws' tails."""
    check_solvable(setting)
    log_length = min(window.log_usual_iterations(setting), math.log(1e100))
    return window.reach_within(setting, math.log(1e16) + log_length)


def expected_progress(laws: Floats) -> Floats:
    return (laws * progress_axis(laws)).sum(axis=1)
