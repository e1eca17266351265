"""The jobs' files as data frames."""

from collections.abc import Sequence

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import LEADING, REST_OF_SETTING
from noisy_ea.pipeline.runs import records_of
from noisy_ea.pipeline.solved import solved
from noisy_ea.setting import KEYS, PLAIN
from noisy_ea.study.model import Point

COUNTS = ["seed", "iterations", "evaluations", "censored"]


def point_table(points: Sequence[Point]) -> DataFrame:
    table = DataFrame([point.columns() for point in points], columns=[*LEADING[:2], *KEYS])
    return table.astype({"chi": float, "q": float})


def collect_runs(points: Sequence[Point], seed: int) -> DataFrame:
    points = [point for point in points if point.runs]
    counts = [
        (number, run.iterations, run.evaluations, run.censored)
        for point in points
        for number, (run, _) in enumerate(records_of(point, seed))
    ]
    table = point_table(points)
    table = table.loc[table.index.repeat([point.runs for point in points])].reset_index(drop=True)
    table[COUNTS] = np.array(counts, np.int64).reshape(-1, len(COUNTS))
    return table[["experiment", "algorithm", "n", "seed", "lambda", *COUNTS[1:], *REST_OF_SETTING]]


def collect_exact(points: Sequence[Point]) -> DataFrame:
    """Each point's setting, with exact evaluations where there is a chain."""
    values = [solved(point.setting) if point.setting.has_chain else None for point in points]
    table = point_table(points).assign(
        exact_mean=[value.mean_evaluations if value else np.nan for value in values],
        exact_sd=[value.sd_evaluations if value else np.nan for value in values],
    )
    in_order = [*table.columns.drop(list(PLAIN)), *PLAIN]
    return table[in_order].assign(method=[value and value.method for value in values])
