"""The paper's 28 points: published against simulated against exact."""

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, chi_squared, n_ln_n

SETTING = ["experiment", "selection", "n", "lambda", "chi", "q"]
TESTS = {
    "z_published_exact": "published against exact means",
    "z_simulated_exact": "simulated against exact means",
    "z_simulated_published": "simulated against published means",
    "z_sd_published_exact": "published against exact deviations",
    "z_sd_simulated_exact": "simulated against exact deviations",
}
# An exponential runtime's. Every sum of waiting times has less, so the test errs on the safe side.
MOST_KURTOSIS = 9


def in_evaluations(published: DataFrame) -> DataFrame:
    scale = n_ln_n(published["n"]).where(published["unit"] != "evaluations", 1)
    return published.drop(columns="unit").assign(
        mean=published["mean"] * scale, sd=published["sd"] * scale
    )


def compare(published: DataFrame, runtimes: DataFrame) -> DataFrame:
    """A row per published point. Only a finished simulation of its very setting is compared.

    `published` has a row for each stopping rule. The exact values follow the simulation's rule.
    """
    comparable = runtimes.query("noise == 'bitwise' and problem == 'onemax'").dropna(subset="mean")
    measured = ["runs", "mean", "sd"]
    simulated = comparable.drop_duplicates(SETTING)[[*SETTING, "stop", *measured]].rename(
        columns={name: f"simulated_{name}" for name in measured} | {"stop": "rule"}
    )
    table = published.rename(columns={name: f"published_{name}" for name in measured})
    table = table.merge(simulated, on=SETTING, how="left")
    table = table[table["stop"] == table.pop("rule").fillna("accepted")].reset_index(drop=True)

    # Under the hypothesis both samples have the exact deviation, which beats either estimate.
    def z(first: str, second: str, variance: Series) -> Series:
        return (table[first] - table[second]) / table["exact_sd"] / np.sqrt(variance)

    ours, theirs = 1 / table["simulated_runs"], 1 / table["published_runs"]
    return table.assign(
        z_published_exact=z("published_mean", "exact_mean", theirs),
        z_simulated_exact=z("simulated_mean", "exact_mean", ours),
        z_simulated_published=z("simulated_mean", "published_mean", ours + theirs),
        z_sd_published_exact=z("published_sd", "exact_sd", theirs * (MOST_KURTOSIS - 1) / 4),
        z_sd_simulated_exact=z("simulated_sd", "exact_sd", ours * (MOST_KURTOSIS - 1) / 4),
    )


def overall_tests(comparison: DataFrame) -> DataFrame:
    """χ² tests over the simulated points. A figure's tests share ALPHA equally (Bonferroni)."""
    simulated = comparison.dropna(subset="simulated_mean")
    scopes = [*simulated.groupby("experiment"), ("both", simulated)]
    tests = DataFrame(
        {"figure": figure, "test": name} | chi_squared(points[column])
        for figure, points in scopes
        for column, name in TESTS.items()
    )
    tests["level"] = ALPHA / len(TESTS)
    return tests.assign(passed=tests["p"] >= tests["level"]).query("points > 0")
