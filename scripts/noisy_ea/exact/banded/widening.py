"""Solve the banded chain on a window, and widen the window until its error is negligible.

A window (see `window.py`) leaves out far distances and very long steps. The true chain and the
window's chain move alike until a run leaves the window. Leaving changes the run's time by at most
about the longest time from any start, which the solution itself provides. That gives a bound on the
error.
"""

import math
from collections.abc import Callable

from noisy_ea.exact.banded import each_start, one_start
from noisy_ea.exact.banded.elimination import SMALLEST
from noisy_ea.exact.banded.reach import Reach, most_flips, reach_for
from noisy_ea.exact.banded.window import (
    LOG_CAP,
    LOG_NEGLECTED,
    NEAR,
    Solution,
    Window,
    farthest_start,
    log_usual_iterations,
    reach_within,
)
from noisy_ea.exact.runtime import AccuracyError, Moments
from noisy_ea.model.setting import Setting

# The most multiplications for one window. They take some minutes.
MAX_WORK = 3 * 10**11
# A window widens by factors of exp(LOG_STEP), so that settings which differ only in their start use
# the same windows.
LOG_STEP = 8
# The chain's deviation has a rounding error of up to this share of the mean.
DEVIATION_ERROR = 1e-12
BEYOND_FLOATS = math.inf, math.inf


def whole_chain(setting: Setting) -> Moments:
    """Return the runtime's moments from the setting's start, using every distance that matters."""
    start, uniform = setting.start_distance, setting.from_uniform_start()
    highest = farthest_start(setting.n) if start is None or 2 * start <= setting.n else setting.n

    def window_for(log_near: float, log_far: float, highest: int) -> Window:
        near, far = reach_within(setting, log_near), reach_within(setting, log_far)
        # Where mutation or noise flips most bits, this takes in every distance.
        top = min(setting.n, highest + far.mutation + far.noise)
        if top <= NEAR and log_far < log_near:
            return window_for(log_near, log_near, highest)
        return Window(top, near, log_near, far, log_far)

    log_near = log_far = min(log_usual_iterations(setting), LOG_CAP)
    while True:
        window = window_for(log_near, log_far, highest)
        solution = _solve_window(uniform, window, start)
        if window.is_widest and math.isinf(solution.mean):
            return BEYOND_FLOATS
        log_needed = _log_length_to_cover(solution)
        if math.isinf(log_needed) and not window.is_widest:
            if overflows_near(setting, min(NEAR, setting.n // 4)):
                return BEYOND_FLOATS
            log_near = log_far = LOG_CAP
        elif log_needed + math.log(SMALLEST * setting.lam) > LOG_NEGLECTED:
            raise AccuracyError("a chance that is below floating point may decide it")
        elif log_needed > log_near:
            log_near = _rounded_up(log_needed)
        elif _stays_inside(solution):
            return solution.mean, solution.sd
        else:  # Use the near reach everywhere, and all distances: then no run leaves the window.
            log_far, highest = log_near, setting.n


def near_optimum(setting: Setting, edge: int) -> Moments:
    """Return the moments from the setting's start or from the distance `edge`, if that is closer.

    The window ends an eighth beyond `edge`, so the values are lower bounds if runs stray that far.
    Flips beyond the reach change each step's chance only by a rounding error. The exception is a
    long jump towards the optimum, which may spare a run its whole wait, so the reach is widened
    until such jumps are negligible too.
    """
    start, uniform = setting.start_distance, setting.from_uniform_start()
    least, log_length = reach_in_one_step(setting), min(log_usual_iterations(setting), LOG_CAP)
    highest = edge + edge // 8

    def reach_for_length(log_length: float) -> Reach:
        log_tail = LOG_NEGLECTED - min(log_length, LOG_CAP) - math.log(setting.lam)
        gained = most_flips(highest, setting.chi * (highest / setting.n), log_tail)
        return least._replace(mutation=max(least.mutation, gained))

    while True:
        reach = reach_for_length(log_length)
        window = Window(highest + reach.mutation, reach, log_length, reach, log_length)
        if start is None:
            solution = _solve_window(uniform, window, edge, one_start.solve_from_start)
        else:
            solution = _solve_window(uniform, window, min(start, edge))
        if window.is_widest and math.isinf(solution.mean):
            return BEYOND_FLOATS
        is_finite = math.isfinite(solution.log_longest + solution.sd)
        if is_finite and reach_for_length(solution.log_longest).mutation <= reach.mutation:
            return solution.mean, solution.sd
        if window.is_widest:
            raise AccuracyError("a trap that is beyond floating point may decide it")
        log_length = _rounded_up(max(solution.log_longest, log_length + 1))


def overflows_near(setting: Setting, edge: int) -> bool:
    """Return whether the time from the distance `edge` is already too large for a float.

    That time is a lower bound on the runtime from further away.
    """
    if 4 * edge > setting.n or 2 * max(reach_in_one_step(setting)) > edge:
        return False
    try:
        return math.isinf(near_optimum(setting, edge)[0])
    except AccuracyError:
        return False


def without_rounding_noise(mean: float, sd: float) -> Moments:
    """Return the moments, with 0 for a deviation that is smaller than its rounding error."""
    return mean, 0.0 if sd < DEVIATION_ERROR * mean else sd


def reach_in_one_step(setting: Setting) -> Reach:
    """Return a reach that neglects 1e-15 times the chance that an offspring has no flip at all."""
    return reach_for(setting, math.log(1e-15) - setting.chi - setting.q)


def _solve_window(
    setting: Setting,
    window: Window,
    start: int | None,
    from_distance: Callable[[Setting, Window, int], Solution] = each_start.solve_from_all_starts,
) -> Solution:
    """Solve one window, or raise AccuracyError if that would take too long."""
    if window.top * window.far.work > MAX_WORK:
        raise AccuracyError("the jumps that matter are too many to add up")
    return (
        one_start.solve_from_start(setting, window)
        if start is None
        else from_distance(setting, window, start)
    )


def _log_length_to_cover(solution: Solution) -> float:
    """Return the logarithm of the run length in which the omitted steps must be rare.

    If they are rare in a run of that length, they change the runtime's mean square negligibly.
    """
    if math.isinf(solution.log_longest) or math.isinf(solution.mean):
        return math.inf
    return 2 * solution.log_longest - math.log(solution.mean)


def _stays_inside(solution: Solution) -> bool:
    """Return whether runs leave the window so rarely that the mean square is unaffected."""
    log_weight = 2 * (solution.log_longest - math.log(solution.mean))
    return solution.events == 0 or math.log(solution.events) + log_weight <= LOG_NEGLECTED


def _rounded_up(log_length: float) -> float:
    """Round up to a multiple of LOG_STEP, but not beyond LOG_CAP."""
    return min(LOG_STEP * math.ceil(min(log_length, LOG_CAP) / LOG_STEP), LOG_CAP)
