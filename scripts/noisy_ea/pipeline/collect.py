"""Collect the stored runs and the exact values of a study into data frames."""

from collections.abc import Sequence

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import in_order
from noisy_ea.model.frames import with_key_types
from noisy_ea.model.keys import KEYS
from noisy_ea.pipeline.runs import StoredRuns
from noisy_ea.pipeline.solved import Solved
from noisy_ea.study.model import Point

COUNTS = ["seed", "iterations", "evaluations", "censored"]
# The columns that a table begins with. The others follow in the order of their release.
RUN_COLUMNS = [
    *("experiment", "algorithm", "n", "seed", "lambda"),
    *("iterations", "evaluations", "censored"),
]
EXACT_COLUMNS = [
    *("experiment", "algorithm", "selection", "n", "lambda", "chi", "q", "stop", "noise"),
    *("problem", "exact_mean", "exact_sd", "mu", "reevaluate", "samples", "method"),
]


def point_table(points: Sequence[Point]) -> DataFrame:
    """Return a row for each point, with its names and its setting."""
    rows = [point.columns() for point in points]
    columns = ["experiment", "algorithm", *KEYS]
    if any(point.setting.code for point in points):
        columns.append("code")
    return with_key_types(DataFrame(rows, columns=columns, dtype=object))


def collect_runs(points: Sequence[Point], stored: StoredRuns) -> DataFrame:
    """Return a row for each run of these points, as in results/runs.csv."""
    points = [point for point in points if point.runs]
    counts = [
        (number, run.iterations, run.evaluations, run.censored)
        for point in points
        for number, (run, *_) in enumerate(stored.of(point))
    ]
    table = point_table(points)
    table = table.loc[table.index.repeat([point.runs for point in points])].reset_index(drop=True)
    table[COUNTS] = np.array(counts, np.int64).reshape(-1, len(COUNTS))
    return table[[*RUN_COLUMNS, *table.columns.drop(RUN_COLUMNS)]]


def collect_exact(points: Sequence[Point], solved: Solved) -> DataFrame:
    """Return a row for each point, with its exact evaluations if a solver has them."""
    values = [solved.runtime_if_known(point.setting) for point in points]
    table = point_table(points).assign(
        exact_mean=[value.mean_evaluations if value else np.nan for value in values],
        exact_sd=[value.sd_evaluations if value else np.nan for value in values],
    )
    table["method"] = [value.method if value else None for value in values]
    table["exact_success"] = [_exact_success(point, solved) for point in points]
    return in_order(table[[*EXACT_COLUMNS, *table.columns.drop(EXACT_COLUMNS)]])


def _exact_success(point: Point, solved: Solved) -> float:
    """Return the exact chance to end within the point's budget, or NaN.

    Beyond the dense chain it takes seconds, so there it is computed only if a figure shows it.
    """
    is_wanted = point.setting.has_dense_chain or point.shows_success
    if point.max_evaluations is None or not is_wanted:
        return np.nan
    return solved.success(point.setting, [point.max_evaluations])[0]
