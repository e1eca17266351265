"""The work that a simulation takes, and the limits on what can be simulated."""

from functools import lru_cache
from typing import assert_never

import numpy as np

from noisy_ea.model.abilities import READABLE_SIMULATOR, unsupported
from noisy_ea.model.scores import floats_suffice, scores
from noisy_ea.model.setting import MAX_STORED_N, Setting, short
from noisy_ea.support.errors import InputError

# The most evaluations plus flips in one iteration, which the tuned kernel holds in memory.
MAX_ITERATION_WORK = 2 * 10**7
MAX_POPULATION_BITS = 2**28
# Copying so many bits, or passing so many survivors, takes about as long as one flip.
BITS_PER_FLIP, SURVIVORS_PER_FLIP = 256, 16
# A user's function that evaluates one string at a time takes about as long as this many flips of
# the tuned kernel, for each string and for each of its bits.
PYTHON_WORK, PYTHON_WORK_PER_BIT = 4000, 3
# No run reaches this iteration, and compiled code can count to it.
ENDLESS = 2**62


def work_per_evaluation(setting: Setting) -> float:
    """Return the work of one evaluation in units of one bit flip, with 1 for the evaluation."""
    if setting.code:
        return PYTHON_WORK + PYTHON_WORK_PER_BIT * setting.n
    work = 1 + _mean_flips(setting) + setting.p * _noise_work(setting)
    if setting.mu > 1:
        copies = min(setting.mu, setting.lam) / setting.evaluations_per_iteration
        work += copies * setting.n / BITS_PER_FLIP + setting.mu / SURVIVORS_PER_FLIP
    return work


def _noise_work(setting: Setting) -> float:
    match setting.noise:
        case "bitwise" | "one-bit":
            return setting.q
        case "gaussian":
            return 1
        case _:
            assert_never(setting.noise)


@lru_cache(maxsize=64)
def _mean_flips(setting: Setting) -> float:
    """Return the mean number of bits that one mutation flips."""
    match setting.mutation:
        case "standard":
            return setting.chi
        case "one-bit":
            return 1
        case "heavy-tailed":
            alphas = np.arange(1.0, setting.n // 2 + 1)
            return float(np.average(alphas, weights=alphas**-setting.beta))
        case _:
            assert_never(setting.mutation)


def check_simulable(setting: Setting, max_evaluations: int | None) -> None:
    """Raise InputError if the setting is too large to simulate, or the budget too small."""
    if setting.n > MAX_STORED_N:
        raise InputError(
            f"n must be at most 2^24 to simulate, not {short(setting.n)}; "
            "ask for exact values only",
            "n",
        )
    if not setting.code:
        _check_built_in(setting, max_evaluations)
    elif not floats_suffice(setting):
        raise InputError("a function gets floats, which cannot hold this problem's values")


def _check_built_in(setting: Setting, max_evaluations: int | None) -> None:
    cost, values = setting.evaluations_per_iteration, setting.all_columns()
    if keys := unsupported(READABLE_SIMULATOR, values):
        raise InputError(f"no simulator can do {keys[0]} = {values[keys[0]]}", keys[0])
    if setting.mu * setting.n > MAX_POPULATION_BITS:
        raise InputError("mu * n must be at most 2^28 to simulate; lower one of them", "mu")
    if setting.is_plain and cost * work_per_evaluation(setting) > MAX_ITERATION_WORK:
        raise InputError(
            f"lambda * (1 + chi + q) must be at most {MAX_ITERATION_WORK:,} to simulate; "
            "lower one of them, or ask for exact values only",
            "lambda",
        )
    if cost * work_per_evaluation(setting) > 10 * MAX_ITERATION_WORK:
        raise InputError(
            "one iteration would take seconds, and could not be interrupted; "
            "lower lambda, mu or samples",
            "lambda",
        )
    if not floats_suffice(setting):
        scores(setting)  # Refuses values that it cannot add up.
    if max_evaluations is not None and not max_evaluations >= cost:
        raise InputError(
            f"max_evaluations must cover one iteration, {cost} evaluations, not {max_evaluations}",
            "max_evaluations",
        )
