"""Layouts, which say how a table is shown to a reader. Its CSV file has every column and row."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from pandas import DataFrame

from noisy_ea.analysis.summary import endless
from noisy_ea.analysis.verdicts import SELF_CHECK
from noisy_ea.model.keys import KEYS, Kind
from noisy_ea.render.forms import TABLE_FORMS
from noisy_ea.render.numbers import (
    COUNT,
    EVALUATIONS,
    P_VALUE,
    RATE,
    RATIO,
    SCORE,
    SHARE,
    TEXT,
    WHOLE,
)

HALF_INTERVAL = "95% CI (±)"


class Column(NamedTuple):
    """A column's header, the format of its numbers, and its explanation below the table."""

    header: str
    number_format: str
    meaning: str
    needs_header: bool = False  # Whether a heading that states the value must name the column too.


_FORMATS = {Kind.WHOLE: WHOLE, Kind.REAL: RATE}
# The columns that several tables have.
COLUMNS = {
    name: Column(key.symbol, _FORMATS.get(key.kind, TEXT), key.meaning)
    for name, key in KEYS.items()
} | {
    "experiment": Column("experiment", TEXT, "its name in the study file"),
    "algorithm": Column("algorithm", TEXT, "its name within the experiment"),
    "budget": Column("budget", EVALUATIONS, "the evaluations after which a run is stopped"),
    "runs": Column("runs", COUNT, "the number of simulated runs"),
    "censored": Column("censored", COUNT, "the runs that were stopped at their budget"),
    "mean": Column("mean", EVALUATIONS, "the runs' mean evaluations"),
    "half_interval": Column(HALF_INTERVAL, EVALUATIONS, "half the mean's 95% confidence interval"),
    "heavy_tail": Column(
        "no CI because",
        TEXT,
        "without re-evaluation, a rare run is stuck for very long. The mean and the deviation of "
        "a sample are then unreliable, so read the median or the exact mean",
    ),
    "sd": Column(
        "sd",
        EVALUATIONS,
        "the runs' standard deviation. As in the paper, it divides by the number of runs, and not "
        "by one less",
    ),
    "mean_at_least": Column(
        "mean at least", EVALUATIONS, "the mean if each censored run counts as its budget"
    ),
    "median": Column("median", EVALUATIONS, "the evaluations within which half the runs end"),
    "exact_mean": Column("exact mean", EVALUATIONS, "the expected evaluations, by a Markov chain"),
    "exact_sd": Column("exact sd", EVALUATIONS, "their standard deviation, by the same chain"),
    "normalised": Column("T/(n ln n)", RATIO, "the exact mean evaluations T, over n ln n"),
    "z": Column("z", SCORE, "the simulated minus the exact value, in standard errors"),
    "method": Column(
        "method",
        TEXT,
        "the Markov chain that gave the exact value. With an integral, its part far from the "
        "optimum was approximated",
    ),
}
CHI_SQUARED_TEST = {
    "points": Column("points", COUNT, "the settings that the test covers"),
    "chi_squared": Column("χ²", ".1f", "the sum of their squared differences in standard errors"),
    "p": Column("p", P_VALUE, "the chance of so large a sum if the two sides truly agree"),
}


class Layout(NamedTuple):
    """A table's title and caption, and the columns that it shows.

    `keys` and `values` list the columns' names, separated by spaces. A column whose name ends in ?
    is left out if it never varies.
    """

    title: str
    caption: str  # In whole sentences. The columns explain themselves.
    keys: str  # The columns that identify a row.
    values: str
    columns: Mapping[str, Column] = {}  # Columns that COLUMNS lacks, or that differ here.
    rows: Callable[[DataFrame], DataFrame] | None = None  # Selects or rewords the rows.
    decides: tuple[str, ...] = ()  # The claims whose verdicts rest on it.
    forms: tuple[str, ...] = TABLE_FORMS

    def column(self, key: str) -> Column:
        return self.columns[key] if key in self.columns else COLUMNS[key]

    @property
    def names(self) -> list[str]:
        """Return the names of all the columns that the table may show."""
        return [name.removesuffix("?") for name in f"{self.keys} {self.values}".split()]


def _in_words(runtimes: DataFrame) -> DataFrame:
    """Write "infinite" for a mean that truly is, and "heavy tail" where runs have one."""
    infinite = endless(runtimes)
    exact = {
        key: runtimes[key].astype(object).mask(infinite, "infinite")
        for key in ("exact_mean", "exact_sd")
    }
    heavy = runtimes["heavy_tail"] & (runtimes["runs"] > 0)
    return runtimes.assign(**exact, heavy_tail=heavy.map({True: "heavy tail"}))


def _briefly(runtimes: DataFrame) -> DataFrame:
    """Prepare the rows for a terminal, which has room for the median only where it is needed."""
    return _in_words(runtimes).assign(median=runtimes["median"].where(runtimes["heavy_tail"]))


_LEADING = (
    *("selection", "stop", "noise", "problem", "mutation", "reevaluate"),
    *("k", "beta", "p", "mu", "samples", "chi", "q"),
)
_OPTIONAL = [*_LEADING, *(key for key in KEYS if key not in (*_LEADING, "n", "lambda"))]
POINT = " ".join(["experiment algorithm", *(f"{key}?" for key in _OPTIONAL), "n lambda"])
BRIEF_POINT = POINT.replace("experiment", "experiment?")
SHARES = {
    "success": Column("success", SHARE, "the share of runs that end within their budget"),
    "success_low": Column("95% from", SHARE, "the lower end of its confidence interval"),
    "success_high": Column("95% to", SHARE, "the upper end of that interval"),
    "exact_success": Column("exact success", SHARE, "the exact chance to end within the budget"),
}
RUNTIMES = Layout(
    "Simulated and exact runtimes",
    "The evaluations until the optimum is found, for each setting of the study. Our check of "
    "ourselves holds the simulated means against the exact ones.",
    POINT,
    "runs censored mean half_interval heavy_tail sd mean_at_least median exact_mean exact_sd z "
    "method? success success_low success_high exact_success",
    SHARES,
    _in_words,
    decides=(SELF_CHECK,),
)
BRIEF_RUNTIMES = RUNTIMES._replace(
    keys=BRIEF_POINT,
    values="runs mean half_interval heavy_tail mean_at_least median exact_mean success "
    "exact_success",
    rows=_briefly,
)
DISTRIBUTION = Layout(
    "The distribution of the runtime",
    "The share of runs that end within a budget, at up to 100 budgets for each setting.",
    f"{POINT} budget",
    "runs success exact_success",
    SHARES,
    forms=("csv",),
)
FITNESS = Layout(
    "The fitness over time",
    "The true fitness of the best current parent, at up to 100 budgets for each setting. Only "
    "whole iterations count, and a finished run stays at the optimum.",
    f"{POINT} budget",
    "mean median lower_quartile upper_quartile exact_mean",
    {
        "budget": Column("budget", EVALUATIONS, "the evaluations so far"),
        "mean": Column("mean", RATIO, "the runs' mean fitness"),
        "median": Column("median", RATIO, "half the runs have at most this fitness"),
        "lower_quartile": Column("lower quartile", RATIO, "a quarter have at most this"),
        "upper_quartile": Column("upper quartile", RATIO, "three quarters have at most this"),
        "exact_mean": Column("exact mean", RATIO, "the expected fitness, by a Markov chain"),
    },
    forms=("csv",),
)
