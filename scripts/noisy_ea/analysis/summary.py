"""Runs summarised by setting, and set beside the exact values."""

from dataclasses import fields

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import half_interval, n_ln_n
from noisy_ea.setting import Setting

POINT = ["experiment", "algorithm", "n", "lambda"]


def summarise(runs: DataFrame) -> DataFrame:
    """Mean and standard deviation (divisor: the number of runs), raw and divided by n ln n.

    Where a run is censored both are left empty, and `mean_at_least` bounds the sample's mean.
    """
    groups = runs.groupby(POINT, sort=False)
    evaluations = groups["evaluations"]
    censored = groups["censored"].sum()
    summary = DataFrame(
        {
            "runs": evaluations.size(),
            "mean": evaluations.mean().where(censored == 0),
            "sd": evaluations.std(ddof=0).where(censored == 0),
        }
    ).reset_index()
    return summary.assign(
        mean_normalised=summary["mean"] / n_ln_n(summary["n"]),
        sd_normalised=summary["sd"] / n_ln_n(summary["n"]),
        fastest=evaluations.min().to_numpy(),
        censored=censored.to_numpy(),
        mean_at_least=evaluations.mean().where(censored > 0).to_numpy(),
    )


def runtimes(points: DataFrame, summary: DataFrame) -> DataFrame:
    """Each point's setting, exact and simulated runtime, and the z-score between the two."""
    table = points.merge(summary, on=POINT, how="left")
    table[["runs", "censored"]] = table[["runs", "censored"]].fillna(0).astype(int)
    return table.assign(
        half_interval=half_interval(table["sd"], table["runs"]),
        z=(table["mean"] - table["exact_mean"]) / table["exact_sd"] * np.sqrt(table["runs"]),
    )


def part(points: DataFrame, purpose: str) -> DataFrame:
    """The experiments whose name starts with this word. The rest of the name becomes `series`."""
    chosen = points[points["experiment"].str.split().str[0] == purpose]
    return chosen.assign(series=chosen["experiment"].str.removeprefix(purpose).str.strip())


def settings_of(points: DataFrame) -> list[Setting]:
    rows = points.rename(columns={"lambda": "lam"})[[field.name for field in fields(Setting)]]
    return [Setting(**row) for row in rows.to_dict("records")]
