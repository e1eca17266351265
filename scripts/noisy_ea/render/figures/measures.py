"""Choose what an experiment's figure shows, and compute the height of each of its marks."""

from typing import NamedTuple

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.summary import has_heavy_tail, settings_of
from noisy_ea.render.labels import divided
from noisy_ea.study.model import Curve, Experiment

# Values that span more than this factor get a logarithmic axis.
LINEAR_RANGE = 10
# TeX's arithmetic has a narrow range.
LOWEST_LINEAR, HIGHEST_LINEAR = 1e-6, 1e6
# Over hundreds of doublings of n, raw runtimes would all lie on one line.
LARGEST_RAW_SIZE = 2**40
SUCCESS, EXACT_SUCCESS = "Share of runs that succeed", "Exact chance of success"
# For each kind of error bar, its column, its words in a caption, and those in a legend.
BARS = {
    "sd": ("sd", "mean and standard deviation", "mean ± sd"),
    "ci": ("half_interval", "mean and its 95% interval", "mean, 95% CI"),
}
# Under a heavy tail, these marks and their columns replace the mean and its error bar.
QUARTILES = {
    "heavy_low": "lower_quartile",
    "heavy_median": "median",
    "heavy_high": "upper_quartile",
}


class Measure(NamedTuple):
    """The heights of a figure's marks, and the texts that explain them."""

    marks: DataFrame  # A row for each setting, and a column for each kind of mark.
    unit: Series | float  # The evaluations that a height of 1 stands for.
    label: str
    log: bool
    # The legend's words for the error bars and for the exact values.
    bars: str
    exact: str = "exact mean"


def rows_of(experiment: Experiment, runtimes: DataFrame) -> DataFrame:
    """Return the experiment's rows, indexed by algorithm and setting.

    They gain the column `budget`, which is filled in along each curve that has a censored run.
    """
    rows = runtimes[runtimes["experiment"] == experiment.name]
    rows.index = list(zip(rows["algorithm"], settings_of(rows), strict=True))
    budgets: dict[tuple, int | None] = {}
    for curve in experiment.curves:
        if along(rows, curve)["censored"].any():
            budgets |= {(p.algorithm, p.setting): p.max_evaluations for p in curve.points}
    return rows.assign(
        budget=Series([budgets.get(point) for point in rows.index], rows.index, float)
    )


def along(rows: DataFrame, curve: Curve) -> DataFrame:
    """Return the rows for the curve's points, in their order."""
    return rows.loc[[(point.algorithm, point.setting) for point in curve.points]]


def marks_along(marks: DataFrame, curve: Curve) -> DataFrame:
    """Return a curve's marks. Its exact values form a line if two are finite, or stand alone."""
    own = along(marks, curve)
    finite = np.isfinite(own["exact"])
    in_line = finite & (finite.sum() > 1)
    return own.assign(exact_line=own["exact"].where(in_line), exact_mark=own["exact"].mask(in_line))


def measure(experiment: Experiment, rows: DataFrame) -> Measure:
    """Compute the marks from the experiment's rows, as `rows_of` returns them."""
    shown = _success(rows) if experiment.y == "success" else _runtime(experiment, rows)
    if rows["runs"].any():
        return shown
    if experiment.y == "success":
        return shown._replace(label=EXACT_SUCCESS)
    return shown._replace(label=f"Exact {shown.label[0].lower()}{shown.label[1:]}")


def _success(rows: DataFrame) -> Measure:
    """Return the marks for the share of runs that succeed."""
    marks = DataFrame(
        {
            "exact": rows["exact_success"],
            "mean": rows["success"],
            "top": rows["success_high"],
            "bottom": rows["success_low"],
            "bottom_cap": rows["success_low"],
        }
    ).assign(**dict.fromkeys(["median", "budget", "hopeless", *QUARTILES], np.nan))
    return Measure(marks, 1, SUCCESS, False, "95% interval", "exact chance")


def _runtime(experiment: Experiment, rows: DataFrame) -> Measure:
    """Return the marks for the runtime: raw, divided by n ln n, or divided by `normalise`."""
    settings = [setting for _, setting in rows.index]
    quantity, unit = "Runtime", Series(1.0, rows.index)
    if experiment.y == "iterations":
        quantity = "Iterations"
        unit *= [float(setting.evaluations_per_iteration) for setting in settings]

    if experiment.normalise:
        divisor = Series([experiment.divisor(setting) for setting in settings], rows.index)
        means = rows["exact_mean"].fillna(rows["mean"]) / unit / divisor
        label = divided(quantity, experiment)
        log = _is_logarithmic(experiment.plot, means, rows)
    else:
        divisor = n_ln_n(rows["n"])
        label = rf"{quantity} $/\,(n\,\ln n)$"
        means = rows["exact_mean"] / unit / divisor
        log = _is_logarithmic(experiment.plot, means, rows)
        if not _is_over_n_ln_n(experiment, means, rows):
            label = quantity if experiment.y == "iterations" else "Runtime (evaluations)"
            divisor, log = Series(1.0, rows.index), True
    column, _, bars = BARS[experiment.error_bars]
    marks = _marks(rows, rows[column], log)
    return Measure(marks.div(unit, axis=0).div(divisor, axis=0), unit * divisor, label, log, bars)


def _is_over_n_ln_n(experiment: Experiment, relative: Series, rows: DataFrame) -> bool:
    """Return whether to divide by n ln n. `relative` has the exact means so divided."""
    if experiment.plot != "auto":
        return experiment.plot == "normalised"
    is_natural = experiment.y == "evaluations" and (rows["problem"] == "onemax").all()
    return (is_natural and _is_narrow(relative, rows)) or rows["n"].max() > LARGEST_RAW_SIZE


def _is_logarithmic(plot: str, means: Series, rows: DataFrame) -> bool:
    highest = means[np.isfinite(means)].max()
    if plot == "raw" or highest > HIGHEST_LINEAR or highest < LOWEST_LINEAR:
        return True
    return plot == "auto" and not _is_narrow(means, rows)


def _is_narrow(means: Series, rows: DataFrame) -> bool:
    """Return whether all means are known, and close enough together for a linear axis."""
    all_known = np.isfinite(means).all() and not rows["censored"].any()
    return all_known and means.max() / LINEAR_RANGE <= means.min()


def _marks(rows: DataFrame, spread: Series, log: bool) -> DataFrame:
    """Return the height of each kind of mark, or NaN where a setting has no such mark."""
    heavy, censored = has_heavy_tail(rows), rows["censored"] > 0
    mean = rows["mean"].mask(heavy)
    quartiles = rows.reindex(columns=list(QUARTILES.values()))  # Format 1 lacks these columns.
    low = mean - spread
    # Where the spread nears the mean, the bar ends at the fastest run, without a cap.
    cut = (low < mean / 10) & (low < rows["fastest"]) if log else low < 0
    return DataFrame(
        {
            "exact": rows["exact_mean"],
            "mean": mean,
            "top": mean + spread,
            "bottom": low.mask(cut, rows["fastest"]),
            "bottom_cap": low.mask(cut),
            "median": rows["median"].where(censored & ~heavy),
            "budget": rows["budget"],
            "hopeless": rows["budget"].where(censored & rows["median"].isna()),
        }
        | {mark: quartiles[column].where(heavy) for mark, column in QUARTILES.items()}
    )
