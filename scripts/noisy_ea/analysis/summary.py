"""Summarise the runs of each setting, and set the summary beside the exact values."""

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import half_interval, n_ln_n, share_interval
from noisy_ea.model.keys import KEYS, key_of_column
from noisy_ea.model.setting import Setting
from noisy_ea.model.traps import never_ends
from noisy_ea.study.model import Experiment, Point

LEADING = ["experiment", "algorithm", "n", "lambda"]
REST_OF_SETTING = [key for key in KEYS if key not in LEADING]
POINT = [*LEADING, *REST_OF_SETTING]
MEASURED = [
    "runs",
    "mean",
    "sd",
    "mean_normalised",
    "sd_normalised",
    "fastest",
    "censored",
    "mean_at_least",
]
QUARTILES = {"median": 0.5, "lower_quartile": 0.25, "upper_quartile": 0.75}
# The format of output folders that added each column. Those not named are older than format 3.
ADDED = {
    "success": 3,
    "success_low": 3,
    "success_high": 3,
    "exact_success": 3,
    "series": 5,
    "study_seed": 5,
    "mean_over_normalise": 5,
    "heavy_tail": 6,
    "code": 7,
}


def _code_column(table: DataFrame) -> list[str]:
    """Return the name of the column of users' functions, if the table has one."""
    return ["code"] if "code" in table else []


def summarise(runs: DataFrame) -> DataFrame:
    """Return a row for each setting, with the mean, deviation and quartiles of its evaluations.

    The deviation's divisor is the number of runs. Mean and deviation are also given divided by n ln
    n. If a run is censored, both are left empty, and `mean_at_least` is a lower bound on the
    sample's mean.
    """
    # An empty table has no types.
    runs = runs.astype({"evaluations": "int64", "censored": "int64"})
    # A quartile is known if it does not depend on how long the censored runs would have taken.
    longer = runs["evaluations"].mask(runs["censored"] == 1, 2 * runs["evaluations"] + 1)
    code = _code_column(runs)
    groups = runs.assign(longer=longer).groupby([*POINT, *code], sort=False, dropna=False)
    evaluations = groups["evaluations"]
    censored = groups["censored"].sum()
    summary = DataFrame(
        {
            "runs": evaluations.size(),
            "mean": evaluations.mean().where(censored == 0),
            "sd": evaluations.std(ddof=0).where(censored == 0),
            "fastest": evaluations.min(),
            "censored": censored,
            "mean_at_least": evaluations.mean().where(censored > 0),
            "success": (evaluations.size() - censored) / evaluations.size(),
        }
    )
    for name, share in QUARTILES.items():
        quartile = evaluations.quantile(share)
        summary[name] = quartile.where(quartile == groups["longer"].quantile(share))
    summary = summary.reset_index()
    for name in ("mean", "sd"):
        summary[f"{name}_normalised"] = summary[name] / n_ln_n(summary["n"])
    return in_order(summary[[*LEADING, *MEASURED, *REST_OF_SETTING, *QUARTILES, "success", *code]])


def runtimes(points: DataFrame, summary: DataFrame) -> DataFrame:
    """Join the exact values in `points` with the summary, and add z-scores and intervals."""
    summary = summary.drop(columns=_code_column(summary))  # `points` has it too.
    table = points.merge(summary.astype(points[POINT].dtypes), on=POINT, how="left")
    measured = summary.columns.difference(POINT)
    table[measured] = table[measured].astype(float)
    table[["runs", "censored"]] = table[["runs", "censored"]].fillna(0).astype(int)
    low, high = share_interval(table["runs"] - table["censored"], table["runs"])
    z = (table["mean"] - table["exact_mean"]) / table["exact_sd"] * np.sqrt(table["runs"])
    heavy = has_heavy_tail(table)
    table = table.assign(
        half_interval=half_interval(table["sd"], table["runs"]).mask(heavy),
        z=z.mask(heavy),
        heavy_tail=heavy,
        success_low=low,
        success_high=high,
    )
    return in_order(table)


def has_heavy_tail(runtimes: DataFrame) -> Series:
    """Return for each row whether a rare run may be so long that a sample's mean misleads.

    A parent that is not evaluated again can keep a value that is far too good, unless the noise
    flips just one bit. It then takes very long to replace. Only a known exact deviation that is at
    most the mean, as for an exponential runtime, clears such a setting.
    """
    is_noisy = (runtimes["q"] > 0) & (runtimes["p"] > 0)
    keeps_luck = ~runtimes["reevaluate"].astype(bool) & is_noisy & (runtimes["noise"] != "one-bit")
    return keeps_luck & ~(runtimes["exact_sd"] <= runtimes["exact_mean"])


def in_order(table: DataFrame, since: int = 3) -> DataFrame:
    """Move the columns that were added in format `since` or later to the right, oldest first.

    Released columns thereby keep their positions, for programs that read them by position.
    """
    later = [*KEYS, *ADDED]

    def place(column: str) -> tuple[int, int]:
        key = key_of_column(column)
        name, added = (key.name, key.since) if key else (column, ADDED.get(column, 0))
        return (added, later.index(name)) if added >= since else (0, 0)

    return table[sorted(table.columns, key=place)]


def settings_of(points: DataFrame) -> list[Setting]:
    """Return the setting of each row."""
    keys = points[[*KEYS, *_code_column(points)]].astype(object)
    return [Setting.from_columns(row) for row in keys.where(keys.notna(), None).to_dict("records")]


def endless(runtimes: DataFrame) -> Series:
    """Return, for each row, whether the exact mean is truly infinite and not just too large."""
    found = np.isinf(runtimes["exact_mean"])
    found[found] = np.array([never_ends(s) for s in settings_of(runtimes[found])], bool)
    return found


def rows_by_point(table: DataFrame, experiment: Experiment) -> dict[Point, DataFrame]:
    """Split the experiment's rows by point. A point that the table lacks gets an empty frame."""
    rows = table[table["experiment"] == experiment.name]
    firsts = rows.drop_duplicates(POINT)
    names = zip(firsts["algorithm"], settings_of(firsts), strict=True)
    groups = (group for _, group in rows.groupby(POINT, sort=False, dropna=False))
    found = dict(zip(names, groups, strict=True))
    return {p: found.get((p.algorithm, p.setting), rows.head(0)) for p in experiment.points}
