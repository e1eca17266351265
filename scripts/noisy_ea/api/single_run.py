"""`simulate`, which may ask the solver whether a run can end: the simulators themselves may not."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache

from noisy_ea.exact.solver import quick_mean
from noisy_ea.model.setting import Setting
from noisy_ea.simulation.results import Run
from noisy_ea.simulation.runner import run_once
from noisy_ea.study.model import default_budget
from noisy_ea.support.errors import InputError

# Evaluations. After about a second a run is priced, and months of it count as never.
PATIENCE, NEVER = 10**8, 1e15
# What has no price is given up at this many times the budget that a study would give it.
DEFAULT_BUDGETS = 100


def simulate(
    setting: Setting, seed: int = 0, run: int = 0, max_evaluations: int | None = None
) -> Run:
    """Run number `run` of the setting. The result depends on the arguments and nothing else."""

    def watch(evaluations: int) -> None:
        if max_evaluations is None and evaluations > PATIENCE:
            _check_hope(setting, evaluations)

    return run_once(setting, seed, run, max_evaluations, watch=watch).run


def _check_hope(setting: Setting, evaluations: int) -> None:
    if setting.is_plain or setting.has_chain:
        if (expected := _expected_evaluations(setting)) <= NEVER:
            return
        cost = f"{expected:.2g}" if math.isfinite(expected) else "more than 1e308"
        where = "on OneMax " if setting.problem == "leadingones" else ""
        reason = f"{where}this algorithm is expected to take {cost}"
    elif evaluations < DEFAULT_BUDGETS * default_budget(setting):
        return
    else:
        reason = "its cost cannot be estimated"
    raise InputError(
        f"the run is not done after {evaluations:.2g} evaluations, and may never be: {reason}. "
        "Give max_evaluations to go on",
        "max_evaluations",
    )


@cache
def _expected_evaluations(setting: Setting) -> float:
    """LeadingOnes has no price of its own, but suffers more from noise than OneMax."""
    if setting.problem == "leadingones":
        setting = replace(setting, problem="onemax")
    with suppress(InputError):
        return quick_mean(setting)
    return 0
