"""The exact runtime and drift of a setting."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from noisy_ea import interrupt
from noisy_ea.errors import InputError
from noisy_ea.exact.elimination import Sweep
from noisy_ea.exact.transitions import Floats, Reach, Steps, fill_binomial, reach_for, steps_from
from noisy_ea.setting import Setting

# The chance that a whole run ever flips more bits at once than the chain allows for.
LOG_NEGLECTED = math.log(1e-11)
# A barrier this wide that is crossed within floating point is so gentle that small steps cross it.
NEAR = 2048
# In multiplications: a chunk takes a fraction of a second, and the most takes some minutes.
CHUNK_WORK = 10**8
MAX_WORK = 3 * 10**11


@dataclass(frozen=True)
class Runtime:
    """Moments of the runtime from a uniform start. A value beyond floating point is `inf`."""

    mean_iterations: float
    sd_iterations: float
    mean_evaluations: float
    sd_evaluations: float


@lru_cache(maxsize=4096)
def exact_runtime(setting: Setting) -> Runtime:
    """The mean and standard deviation of the runtime, to a relative error below 1e-9."""
    check_solvable(setting)
    # The longer a run, the rarer the jumps that matter. So guess a length, and verify it.
    guess = _usual_iterations(setting)
    far = _reach(setting, guess)
    mean, sd = _solve(setting, far, far, tick=1.0)
    while mean > guess and guess < sys.float_info.max:
        guess = min(1e3 * mean, sys.float_info.max)
        mean, sd = _solve(setting, far, _reach(setting, guess), tick=1e-3 / math.sqrt(guess))
    cost = setting.evaluations_per_iteration
    return Runtime(mean, sd, mean * cost, sd * cost)


def exact_drift(setting: Setting) -> Floats:
    """The expected decrease of the distance in one iteration, at distances 0 to n."""
    drift = np.zeros(setting.n + 1)
    for steps in all_steps(setting):
        drift[steps.distances] = expected_progress(steps.parent)
    return drift


def all_steps(setting: Setting, posterior: bool = False) -> Iterator[Steps]:
    """The laws at distances n down to 1, in chunks, with reach to spare for their tails."""
    check_solvable(setting)
    reach = _reach(setting, 1e15 * _usual_iterations(setting))
    return _chunks(setting, setting.n, 0, reach, posterior)


def progress_axis(laws: Floats) -> Floats:
    reach = laws.shape[1] // 2
    return np.arange(-reach, reach + 1.0)


def expected_progress(laws: Floats) -> Floats:
    return (laws * progress_axis(laws)).sum(axis=1)


def check_solvable(setting: Setting) -> None:
    if not setting.has_chain:
        raise InputError(f"exact values exist for onemax only, not {setting.problem}", "problem")
    if _top(setting.n) * _work(_reach(setting, _usual_iterations(setting))) > MAX_WORK:
        raise InputError(
            f"chi = {setting.chi:g} and q = {setting.q:g} flip too many bits at n = {setting.n} "
            "for the exact solver; lower one of the three",
            "chi" if setting.chi > setting.q else "q",
        )


def _usual_iterations(setting: Setting) -> float:
    """More than an algorithm needs that copes with the noise."""
    return min(10 * setting.n * math.log(setting.n) / min(setting.chi, 1), 1e100)


def _reach(setting: Setting, iterations: float) -> Reach:
    return reach_for(setting, LOG_NEGLECTED - math.log(iterations))


def _top(n: int) -> int:
    """A start beyond this distance has a probability below exp(-800), by Hoeffding's bound."""
    return min(n, math.ceil(n / 2 + 20 * math.sqrt(n)))


def _work(reach: Reach) -> int:
    """Multiplications for one distance."""
    return 7 * reach.mutation**2 + 8 * reach.mutation * reach.noise + reach.noise**2


def _chunks(
    setting: Setting, top: int, bottom: int, reach: Reach, posterior: bool = False
) -> Iterator[Steps]:
    size = min(max(CHUNK_WORK // _work(reach), 16), 2048)
    for first in range(top, bottom, -size):
        interrupt.checkpoint()
        yield steps_from(setting, first, min(size, first - bottom), reach, posterior)


def _solve(setting: Setting, far: Reach, near: Reach, tick: float) -> tuple[float, float]:
    top = _top(setting.n)
    start = np.empty(top + 1)
    fill_binomial(setting.n, 1.0, 2, start)
    sweep = Sweep(tick)
    for first, bottom, reach in ((top, NEAR, far), (min(top, NEAR), 0, near)):
        for steps in _chunks(setting, first, bottom, reach):
            sweep.descend(steps.parent, start[steps.distances])
            if sweep.overflowed:
                return math.inf, math.inf
    return sweep.finish(start[0])
