"""Rank tests between the algorithms of an experiment."""

import numpy as np
from numpy.typing import NDArray
from pandas import DataFrame, notna

from noisy_ea.analysis.statistics import ALPHA
from noisy_ea.analysis.summary import in_order, rows_by_point
from noisy_ea.model.frames import with_key_types
from noisy_ea.model.keys import KEYS
from noisy_ea.study.model import Experiment, Point
from noisy_ea.study.pairs import pairs_of


def compare_algorithms(experiment: Experiment, runs: DataFrame) -> DataFrame:
    """Test each pair of points, and correct the p-values for their number by Holm's method."""
    runs_of = rows_by_point(runs, experiment)
    pairs = list(pairs_of(experiment))
    tests = DataFrame(rank_test(runs_of[a], runs_of[b]) for a, b in pairs)
    tests["p_holm"] = holm(tests["p_value"].to_numpy())
    ahead = np.where(tests["a_faster"] > 1 / 2, "A", "B")
    tests["faster"] = np.where(tests["p_holm"] < ALPHA, ahead, "cannot tell")
    table = DataFrame([_side_by_side(a, b) for a, b in pairs], dtype=object).join(tests)
    return in_order(with_key_types(table), since=4)


def rank_test(a: DataFrame, b: DataFrame) -> dict[str, float]:
    """Apply the two-sided Mann–Whitney test to the evaluations. Censored runs tie for last."""
    from scipy.stats import mannwhitneyu  # It takes half a second to load.

    # Default budgets differ. Beyond the lower one, nobody knows which of two runs is faster.
    limit = min(_known_up_to(a), _known_up_to(b))
    times_a, times_b = (_times(runs, limit) for runs in (a, b))
    test = mannwhitneyu(times_b, times_a)
    return {
        "runs": len(a),
        "censored_a": np.isinf(times_a).sum(),
        "censored_b": np.isinf(times_b).sum(),
        "a_faster": test.statistic / (len(a) * len(b)),  # Vargha and Delaney's effect size.
        "p_value": np.nan_to_num(test.pvalue, nan=1),  # It is NaN if all runs tie.
    }


def _known_up_to(runs: DataFrame) -> float:
    """Return the evaluations that every censored run exceeds, or inf if none is censored."""
    censored = runs[runs["censored"] == 1]
    if censored.empty:
        return np.inf
    if notna(censored.iloc[0].get("code")):  # A function's censored run has its whole budget.
        return censored["evaluations"].iloc[0]
    evaluations, iterations = censored.iloc[0][["evaluations", "iterations"]]
    return evaluations + evaluations // iterations - 1


def _times(runs: DataFrame, limit: float) -> NDArray[np.float64]:
    """Return each run's evaluations, with inf for a run that did not end within the limit."""
    finished = (runs["censored"] == 0) & (runs["evaluations"] <= limit)
    return np.where(finished, runs["evaluations"], np.inf)


def holm(p_values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Apply Holm's correction. SciPy has only corrections for the false discovery rate."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return corrected.clip(max=1)


def _side_by_side(a: Point, b: Point) -> dict:
    """Return a row with both settings, whose keys get the suffixes _a and _b."""
    row = {"experiment": a.experiment, "algorithm_a": a.algorithm, "algorithm_b": b.algorithm}
    ours, theirs = a.setting.all_columns(), b.setting.all_columns()
    row["n"] = ours["n"]
    for key in (key for key in KEYS if key != "n"):
        row[f"{key}_a"], row[f"{key}_b"] = ours[key], theirs[key]
    return row
