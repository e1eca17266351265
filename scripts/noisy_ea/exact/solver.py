"""The exact runtime, drift, chance of success and fitness, each by the method that suits it.

| folder        | method's name      | serves                                                  |
|---------------|--------------------|---------------------------------------------------------|
| banded/       | chain              | OneMax with standard mutation and p = 1, for n up to    |
|               |                    | 2^24; its chance of success for n above 1000            |
| integral/     | chain and integral | the same runtimes for n from 2^16 to 2^1000, if the     |
|               |                    | drift is smooth and positive far from the optimum       |
| dense/        | dense chain        | any function of the number of ones, and its chance of   |
|               |                    | success, for n up to 1000                               |
| stored_value/ | stored-value chain | OneMax as in banded/, but with a parent that keeps its  |
|               |                    | noisy value instead of being evaluated again            |

In one case two methods share a value: if the banded chain finds a deviation below a thousandth
of the mean, and n is at most 1000, the dense chain supplies the deviation. The name is "chain".

`model/abilities.py` lists the keys that each method understands.
"""

from collections.abc import Sequence
from functools import lru_cache
from numbers import Real

from noisy_ea.exact.banded import success, widening
from noisy_ea.exact.banded.laws import banded_drift
from noisy_ea.exact.dense import hitting_time
from noisy_ea.exact.integral.joining import (
    FIVE_DIGITS,
    MAX_CUTOFF,
    NINE_DIGITS,
    Accuracy,
    joined_moments,
)
from noisy_ea.exact.limits import check_has_chain, check_solvable, last_step_is_in_range
from noisy_ea.exact.runtime import (
    CHAIN,
    DENSE,
    INTEGRAL,
    STORED_VALUE,
    AccuracyError,
    Floats,
    Moments,
    Runtime,
)
from noisy_ea.exact.stored_value.moments import stored_value_moments
from noisy_ea.model.setting import MAX_STORED_N, MAX_SUCCESS_N, Setting, short
from noisy_ea.support.errors import InputError

# Budgets are limited, because each doubling costs one more product of two matrices.
MAX_BUDGET = 1e100
# A deviation below this share of the mean has lost digits in the banded chain.
SMALL_DEVIATION = 1e-3


def exact_runtime(setting: Setting) -> Runtime:
    """Return the mean and the standard deviation of the setting's runtime.

    Up to n = 2^24 their relative errors are about 1e-9 at most. Beyond that size they are 1e-5 and
    1e-3. Without re-evaluation, the deviation is NaN where its error cannot be bounded. Raise
    InputError if no method can solve the setting.
    """
    return runtime_to(NINE_DIGITS if setting.n <= MAX_STORED_N else FIVE_DIGITS, setting)


def quick_mean(setting: Setting) -> float:
    """Return the mean evaluations to five digits, for searches that solve many settings."""
    return runtime_to(FIVE_DIGITS, setting).mean_evaluations


@lru_cache(maxsize=4096)
def runtime_to(accuracy: Accuracy, setting: Setting) -> Runtime:
    """Return the setting's runtime to the given accuracy, or raise InputError."""
    try:
        (mean, sd), method = _choose_and_solve(accuracy, setting)
    except AccuracyError as error:
        reason = f"no value can be trusted at n = {short(setting.n)}: {error}"
        raise InputError(reason, "n") from None
    # Only five digits are right, but the first nine are the same on every processor. Cutting the
    # rest keeps the outputs' bytes alike, and adds no error that matters.
    if method == INTEGRAL and accuracy is FIVE_DIGITS:
        mean, sd = float(f"{mean:.9g}"), float(f"{sd:.9g}")
    cost = setting.evaluations_per_iteration
    return Runtime(mean, sd, mean * cost, sd * cost, method)


def _choose_and_solve(accuracy: Accuracy, setting: Setting) -> tuple[Moments, str]:
    """Choose a solver, and return its moments and its name."""
    if setting.has_stored_value_chain:
        return stored_value_moments(setting), STORED_VALUE
    check_solvable(setting)
    if not setting.has_banded_chain:
        return hitting_time.dense_moments(setting), DENSE
    if setting.start_distance == 0:
        return (0.0, 0.0), CHAIN
    may_join = setting.n >= accuracy.least_n and last_step_is_in_range(setting)
    if may_join and (moments := joined_moments(setting, accuracy)):
        return moments, INTEGRAL
    if setting.n > MAX_STORED_N:
        raise AccuracyError(
            f"the drift is not clearly positive at all distances beyond {MAX_CUTOFF:,}. Raise "
            "lambda, lower q, or keep n within 2^24"
        )
    try:
        mean, sd = widening.whole_chain(setting)
    except AccuracyError:
        if not setting.has_dense_chain:
            raise
        return hitting_time.dense_moments(setting), DENSE
    if sd < SMALL_DEVIATION * mean and setting.has_dense_chain:
        return (mean, hitting_time.dense_moments(setting)[1]), CHAIN
    return widening.without_rounding_noise(mean, sd), CHAIN


def exact_success(setting: Setting, max_evaluations: float) -> float:
    """Return the probability that a run finds the optimum within this many evaluations."""
    return success_within(setting, [_checked_budget(max_evaluations)])[0]


def exact_fitness(setting: Setting, max_evaluations: float) -> float:
    """Return the parent's expected true fitness after this many evaluations.

    Only whole iterations count, and a run that has finished stays at the optimum.
    """
    return fitness_at(setting, [_checked_budget(max_evaluations)])[0]


def _checked_budget(max_evaluations: float) -> int:
    is_number = isinstance(max_evaluations, Real) and not isinstance(max_evaluations, bool)
    if not (is_number and 0 <= max_evaluations <= MAX_BUDGET):
        raise InputError(
            f"max_evaluations must be a number from 0 to 1e100, not {max_evaluations!r}",
            "max_evaluations",
        )
    return int(max_evaluations)


def success_within(setting: Setting, budgets: Sequence[int]) -> list[float]:
    """Return, for each budget of evaluations, the probability that a run ends within it."""
    iterations = _iterations_to_follow(setting, budgets, "chance of success")
    if setting.has_dense_chain:
        return hitting_time.chances_within(setting, iterations)
    if not success.is_affordable(setting, max(iterations)):
        runtime = exact_runtime(setting)
        all_ended = runtime.mean_iterations + success.DEVIATIONS_TO_END * runtime.sd_iterations
        if not success.is_affordable(setting, all_ended):
            raise success.too_long("chance of success", max(iterations))
    return success.banded_chances_within(setting, iterations)


def fitness_at(setting: Setting, budgets: Sequence[int]) -> list[float]:
    """Return, for each budget of evaluations, the parent's expected true fitness by then."""
    if setting.stops_when_sampled:
        raise InputError("the exact fitness needs stop = accepted", "stop")
    iterations = _iterations_to_follow(setting, budgets, "fitness")
    if setting.has_dense_chain:
        return hitting_time.fitness_after(setting, iterations)
    return success.banded_fitness_after(setting, iterations)


def _iterations_to_follow(setting: Setting, budgets: Sequence[int], quantity: str) -> list[int]:
    """Return the whole iterations in each budget, or raise InputError if the law is unknown."""
    check_has_chain(setting)
    iterations = [budget // setting.evaluations_per_iteration for budget in budgets]
    if setting.n > MAX_SUCCESS_N:
        raise InputError(f"the exact {quantity} needs n up to 2^18, not {short(setting.n)}", "n")
    return iterations


def exact_drift(setting: Setting) -> Floats:
    """Return the expected progress of one iteration at each distance from 0 to n.

    The distance is the parent's number of zeros, and progress is its decrease. At an optimum the
    run has ended, so the value there is 0.
    """
    if not setting.has_banded_chain:
        check_solvable(setting)
        return hitting_time.dense_drift(setting)
    return banded_drift(setting)
