"""Summarise simulated settings by their medians, which are known as long as most runs finish."""

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import median_interval
from noisy_ea.analysis.summary import POINT
from noisy_ea.model.keys import KEYS
from noisy_ea.pipeline.topic import Given
from noisy_ea.render.numbers import EVALUATIONS
from noisy_ea.render.tables.layouts import Column

COLUMNS = {
    "success": Column("finished", ".1%", "the share of runs that ended within the budget"),
    "median_low": Column("95% from", EVALUATIONS, "the lower end of the median's interval"),
    "median_high": Column("95% to", EVALUATIONS, "its upper end, if that is within the budget"),
    "least_mean": Column(
        "mean, at least", EVALUATIONS, "the mean evaluations; a stopped run counts as its budget"
    ),
    "error": Column("standard error", EVALUATIONS, "that of the mean"),
    "slowest": Column("slowest run", EVALUATIONS, "its evaluations"),
}
# The questions vary none of the keys that were added in format 3 or later.
SETTING = [key for key in POINT if key not in KEYS or KEYS[key].since < 3]
VALUES = "runs success median median_low median_high budget"


def medians(given: Given, *experiments: str) -> DataFrame:
    """Return a row for each setting of these experiments, with its median and a mean.

    An end of the median's interval is empty if it lies beyond the budget.
    """
    runs = given.runs[given.runs["experiment"].isin(experiments)]
    times = runs.assign(time=runs["evaluations"].where(runs["censored"] == 0, np.inf))
    ends = [median_interval(group["time"]) for _, group in times.groupby(SETTING, sort=False)]
    budgets = {
        (point.experiment, point.algorithm, point.setting): point.max_evaluations
        for name in experiments
        for curve in given.curves(name)
        for point in curve.points
    }
    table = given.rows(*experiments).reset_index(drop=True)
    table[["median_low", "median_high"]] = np.where(np.isinf(ends), np.nan, ends)
    table["budget"] = list(budgets.values())
    # A censored run counts as its budget, which makes these means lower bounds.
    evaluations = runs.groupby(SETTING, sort=False)["evaluations"]
    table["least_mean"], table["error"] = (
        evaluations.mean().to_numpy(),
        evaluations.sem().to_numpy(),
    )
    table.loc[table["heavy_tail"], ["least_mean", "error"]] = np.nan
    table["slowest"] = evaluations.max().to_numpy()
    return table[[*SETTING, *VALUES.split(), "least_mean", "error", "slowest", "exact_mean"]]


def fastest(table: DataFrame, by: list[str]) -> DataFrame:
    """Return each group's row with the least median, or else with the most finished runs."""
    ranked = table.sort_values(["median", "success"], ascending=[True, False], kind="stable")
    return ranked.drop_duplicates(by).sort_index()
