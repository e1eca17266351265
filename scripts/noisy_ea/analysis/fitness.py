"""The true fitness of the best current parent over time, which shows where runs stall."""

from collections.abc import Callable, Sequence

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.analysis.summary import QUARTILES, in_order
from noisy_ea.model.setting import Setting
from noisy_ea.simulation.results import Record
from noisy_ea.study.model import Experiment, Point


def fitness_over_time(
    experiment: Experiment,
    records: Callable[[Point], Sequence[Record]],
    exact: Callable[[Setting, list[int]], list[float]],
) -> DataFrame:
    """Tabulate the simulated and the exact fitness, for each setting and budget.

    `records` reads a point's runs, and `exact` computes the exact means.
    """
    tables = []
    for point in experiment.points:
        table = DataFrame(point.columns() | {"budget": point.fitness_at})
        table[["mean", *QUARTILES, "exact_mean"]] = np.nan
        if point.runs:
            levels = np.array(point.setting.levels(), float)
            fitness = levels[np.array([record.ranks for record in records(point)])]
            table["mean"] = fitness.mean(axis=0)
            for name, share in QUARTILES.items():
                table[name] = np.quantile(fitness, share, axis=0)
        if point.setting.has_chain:
            table["exact_mean"] = exact(point.setting, point.fitness_at)
        tables.append(table)
    return in_order(concat(tables, ignore_index=True), since=7)
