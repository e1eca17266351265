"""The exact runtime and drift of a setting, each by the method that suits its size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from numbers import Real
from typing import NamedTuple

import numpy as np

from noisy_ea.exact import dense, far_starts, widening, window
from noisy_ea.exact.integral import far_part
from noisy_ea.exact.reach import Reach
from noisy_ea.exact.runtime import CHAIN, DENSE, INTEGRAL, Moments, Runtime, UnvouchedError
from noisy_ea.exact.transitions import Floats, Steps, progress_axis
from noisy_ea.exact.widening import BEYOND_FLOATS, MAX_WORK
from noisy_ea.model.setting import MAX_DENSE_N, MAX_STORED_N, Setting, short
from noisy_ea.support.errors import InputError

# The chain of the method for large n ends here at the latest, after a few seconds.
MAX_JOINT = 2**20
# Each doubling of a budget costs a product of two matrices.
MAX_BUDGET = 1e100
# A smaller probability has lost more than a tenth of its digits.
LOG_SMALLEST = -1027 * math.log(2)
# The chain's deviation has a rounding error of up to this share of the mean.
ROUNDING = 1e-12
# Below this share of the mean, the dense chain is asked for a deviation with all its digits.
SMALL_DEVIATION = 1e-3


class Accuracy(NamedTuple):
    least_n: int  # Below this, the whole chain is as quick.
    roughness: float  # The integral's relative error is below the square of this.
    unresolved: float  # From a given start, the share that a panel's last terms may have.


NINE_DIGITS, FIVE_DIGITS = Accuracy(2**16, 8e-5, 1e-9), Accuracy(2**12, 1.5e-3, 1e-6)


def exact_runtime(setting: Setting) -> Runtime:
    """The mean and standard deviation of the runtime.

    Up to n = 2^24 their relative errors are about 1e-9 at most, and beyond it 1e-5 and 1e-3.
    """
    return runtime_to(NINE_DIGITS if setting.n <= MAX_STORED_N else FIVE_DIGITS, setting)


def quick_mean(setting: Setting) -> float:
    """Mean evaluations to five digits at any n, for searches that need many of them."""
    return runtime_to(FIVE_DIGITS, setting).mean_evaluations


@lru_cache(maxsize=4096)
def runtime_to(accuracy: Accuracy, setting: Setting) -> Runtime:
    check_solvable(setting)
    try:
        (mean, sd), method = _solve(accuracy, setting)
    except UnvouchedError as error:
        reason = f"no value can be trusted at n = {short(setting.n)}: {error}"
        raise InputError(reason, "n") from None
    if method == INTEGRAL and accuracy is FIVE_DIGITS:  # Further digits vary with the processor.
        mean, sd = float(f"{mean:.9g}"), float(f"{sd:.9g}")
    cost = setting.evaluations_per_iteration
    return Runtime(mean, sd, mean * cost, sd * cost, method)


def _solve(accuracy: Accuracy, setting: Setting) -> tuple[Moments, str]:
    """With the name of the method that vouches for them."""
    if not setting.has_banded_chain:
        return dense.moments(setting), DENSE
    if setting.start_distance == 0:
        return (0.0, 0.0), CHAIN
    may_join = setting.n >= accuracy.least_n and _last_step_is_in_range(setting)
    if may_join and (moments := _joined(setting, accuracy)):
        return moments, INTEGRAL
    if setting.n > MAX_STORED_N:
        raise UnvouchedError(
            f"the drift is not clearly positive at all distances beyond {MAX_JOINT:,}. Raise "
            "lambda, lower q, or keep n within 2^24"
        )
    try:
        mean, sd = widening.whole_chain(setting)
    except UnvouchedError:
        if not setting.has_dense_chain:
            raise
        return dense.moments(setting), DENSE
    if sd < SMALL_DEVIATION * mean and setting.has_dense_chain:
        return (mean, dense.moments(setting)[1]), CHAIN
    return _without_rounding(mean, sd), CHAIN


def _without_rounding(mean: float, sd: float) -> Moments:
    return mean, 0.0 if sd < ROUNDING * mean else sd


def _joined(setting: Setting, accuracy: Accuracy) -> Moments | None:
    """The chain near the optimum, and the integral beyond. None if they cannot be joined."""
    start, reach = setting.start_distance, widening.reach_in_one_step(setting)
    most = min(setting.n // 4, MAX_JOINT, MAX_WORK // reach.work)
    far_setting = replace(setting, stop="accepted", start_distance=None)
    far = far_part(far_setting, reach, accuracy.roughness, most)
    may_have_barrier = far is None or far.joint > 1 / accuracy.roughness
    if may_have_barrier and widening.overflows_near(setting, window.NEAR):
        return BEYOND_FLOATS
    if far is None:
        is_last_hope = setting.n > MAX_STORED_N
        overflows = is_last_hope and widening.overflows_near(setting, MAX_JOINT // 16)
        return BEYOND_FLOATS if overflows else None
    mean, sd = _without_rounding(*widening.near_optimum(setting, far.joint))
    if start is None:
        far_mean, far_variance = far.mean, far.variance
    elif start <= far.joint:
        return mean, sd
    else:
        panels = far_starts.panels(far_setting, reach, far.joint, accuracy.unresolved)
        far_mean, far_variance = panels.up_to(math.log(start / far.joint))
    return mean + far_mean * setting.n, math.hypot(sd, math.sqrt(far_variance) * setting.n)


def _last_step_is_in_range(setting: Setting) -> bool:
    """Whether floats hold the chance that an offspring flips the last zero, and nothing else."""
    chi, q = setting.chi, setting.q
    return math.log(chi) - chi - q - math.log(setting.n) >= LOG_SMALLEST


def exact_success(setting: Setting, max_evaluations: float) -> float:
    """The chance that a run with this budget is not censored."""
    is_number = isinstance(max_evaluations, Real) and not isinstance(max_evaluations, bool)
    if not (is_number and 0 <= max_evaluations <= MAX_BUDGET):
        raise InputError(
            f"max_evaluations must be a number from 0 to 1e100, not {max_evaluations!r}",
            "max_evaluations",
        )
    return success_within(setting, [int(max_evaluations)])[0]


def success_within(setting: Setting, budgets: Sequence[int]) -> list[float]:
    _check_chain(setting)
    if not setting.has_dense_chain:
        raise InputError(
            f"the exact chance of success needs n up to {MAX_DENSE_N}, not {short(setting.n)}", "n"
        )
    cost = setting.evaluations_per_iteration
    return dense.chances_within(setting, [budget // cost for budget in budgets])


def exact_drift(setting: Setting) -> Floats:
    """The expected decrease of the distance to the string of ones, at distances 0 to n."""
    if not setting.has_banded_chain:
        check_solvable(setting)
        return dense.drift(setting)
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
    return window.chunks(setting, setting.n, 0, _ample_reach(setting), posterior)


def laws_at_distance(setting: Setting, distance: int) -> Steps:
    return next(window.chunks(setting, distance, distance - 1, _ample_reach(setting)))


def _ample_reach(setting: Setting) -> Reach:
    """A reach with some to spare, for the laws' tails."""
    check_solvable(setting)
    log_length = min(window.log_usual_iterations(setting), math.log(1e100))
    return window.reach_within(setting, math.log(1e16) + log_length)


def expected_progress(laws: Floats) -> Floats:
    return (laws * progress_axis(laws)).sum(axis=1)


def _check_chain(setting: Setting) -> None:
    if setting.lacks:
        raise InputError(f"exact values need {setting.lacks}; simulate this setting instead")


def check_solvable(setting: Setting) -> None:
    n, chi, q = setting.n, setting.chi, setting.q
    _check_chain(setting)
    if not setting.has_banded_chain:
        return
    if n > MAX_STORED_N:
        if not _last_step_is_in_range(setting):
            raise InputError(
                f"at chi = {chi:g}, q = {q:g} and n = {short(n)}, the chance of the last step is "
                "below floating point; lower n, or bring chi and q closer to 1",
                "n",
            )
        return
    reach = window.reach_within(setting, window.log_usual_iterations(setting))
    if window.farthest_start(n) * reach.work > MAX_WORK:
        raise InputError(
            f"chi = {chi:g} and q = {q:g} flip too many bits at n = {n} "
            "for the exact solver; lower one of the three",
            "chi" if chi > q else "q",
        )
