"""The public function `simulate`, which refuses to go on with a run that may never end.

It asks the solver about that, which the simulators themselves must not import.
"""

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

# After PATIENCE evaluations, about a second, a run's cost is estimated. NEVER would take months.
PATIENCE, NEVER = 10**8, 1e15
# A run of unknown cost is given up at this many times the default budget of a study.
DEFAULT_BUDGETS = 100


def simulate(
    setting: Setting, seed: int = 0, run: int = 0, max_evaluations: int | None = None
) -> Run:
    """Simulate run number `run` of the setting. The result depends on the arguments alone.

    With `max_evaluations`, a longer run is stopped and marked as censored. Without it, a run that
    may never end raises InputError.
    """

    def watch(evaluations: int) -> None:
        if max_evaluations is None and evaluations > PATIENCE:
            _check_hope(setting, evaluations)

    return run_once(setting, seed, run, max_evaluations, watch=watch).run


def _check_hope(setting: Setting, evaluations: int) -> None:
    """Raise InputError if a run that has taken this many evaluations may never end."""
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
    """Return the exact mean evaluations, or 0 if the solver refuses the setting.

    LeadingOnes has no exact value. It gets that of OneMax, which suffers less from noise.
    """
    if setting.problem == "leadingones":
        setting = replace(setting, problem="onemax")
    with suppress(InputError):
        return quick_mean(setting)
    return 0
