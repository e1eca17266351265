"""The distribution of the runtime: the share of runs that end within each budget."""

from collections.abc import Callable

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.analysis.summary import in_order, rows_by_point
from noisy_ea.model.setting import Setting
from noisy_ea.study.model import Experiment, Point, spread_budgets

# Without runs or a budget, the curve ends at MEANS times the exact mean, or at LARGEST_BUDGET.
MEANS, LARGEST_BUDGET = 10, 1e18

ExactChances = Callable[[Setting, list[int]], list[float]]


def distribution(
    experiment: Experiment, runs: DataFrame, exact: DataFrame, chances: ExactChances
) -> DataFrame:
    """Tabulate the simulated and the exact share of successes, for each setting and budget.

    The budgets are evenly spread on a logarithmic axis. `chances` computes the exact shares.
    """
    runs_of, exact_of = rows_by_point(runs, experiment), rows_by_point(exact, experiment)
    tables = []
    for point, own in runs_of.items():
        budgets = _budgets(point, own["evaluations"].tolist(), exact_of[point]["exact_mean"].item())
        table = DataFrame(point.columns() | {"budget": budgets, "runs": point.runs})
        table["success"] = table["exact_success"] = np.nan
        if point.runs:
            finished = np.sort(own.loc[own["censored"] == 0, "evaluations"])
            table["success"] = np.searchsorted(finished, budgets, side="right") / point.runs
        if point.setting.has_chain:
            table["exact_success"] = chances(point.setting, budgets)
        tables.append(table)
    # The columns of format 3, in which this table first appeared, keep their places.
    return in_order(concat(tables, ignore_index=True), since=4)


def _budgets(point: Point, evaluations: list[int], exact_mean: float) -> list[int]:
    """Return budgets from half the fastest run to twice the slowest, within the point's budget."""
    if evaluations:
        first, last = min(evaluations) / 2, 2.0 * max(evaluations)
    else:
        first = point.setting.evaluations_per_iteration / 2
        last = point.max_evaluations or MEANS * exact_mean
    last = min(max(last, 1), point.max_evaluations or LARGEST_BUDGET)
    return spread_budgets(min(max(first, 1), last), last)
