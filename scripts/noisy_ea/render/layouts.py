"""How a table is shown to a reader. Its CSV has every column and row."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from pandas import DataFrame

TEXT, WHOLE, RATE = "", "whole", "rate"
RATIO, COUNT, EVALUATIONS, SCORE, P_VALUE = "#.4g", ".0f", ",.0f", "+.2f", ".2g"


class Column(NamedTuple):
    header: str
    number_format: str = TEXT


COLUMNS = {
    "n": Column("n", WHOLE),
    "lambda": Column("λ", WHOLE),
    "mu": Column("μ", WHOLE),
    "samples": Column("samples", WHOLE),
    "chi": Column("χ", RATE),
    "q": Column("q", RATE),
    "runs": Column("runs", COUNT),
    "censored": Column("censored", COUNT),
    "mean": Column("mean", EVALUATIONS),
    "half_interval": Column("±", EVALUATIONS),
    "sd": Column("sd", EVALUATIONS),
    "mean_at_least": Column("mean at least", EVALUATIONS),
    "median": Column("median", EVALUATIONS),
    "lower_quartile": Column("lower quartile", EVALUATIONS),
    "upper_quartile": Column("upper quartile", EVALUATIONS),
    "exact_mean": Column("exact mean", EVALUATIONS),
    "exact_sd": Column("exact sd", EVALUATIONS),
    "normalised": Column("T/(n ln n)", RATIO),
    "z": Column("z", SCORE),
    "points": Column("points", COUNT),
    "chi_squared": Column("χ²", ".1f"),
    "p": Column("p", P_VALUE),
}


class Layout(NamedTuple):
    """Columns are named in one string. A name that ends in ? is left out if it never varies."""

    caption: str
    keys: str  # They say which row it is.
    values: str
    columns: Mapping[str, tuple[str, str]] = {}  # Header and format, where COLUMNS has none.
    rows: Callable[[DataFrame], DataFrame] | None = None  # Picks those to show, if not all.

    def column(self, key: str) -> Column:
        if key in self.columns:
            return Column(*self.columns[key])
        return COLUMNS.get(key, Column(key.replace("_", " ")))


def _round_targets(table: DataFrame) -> DataFrame:
    """Those that lack no bit, or a power of two."""
    lacking = table["n"] - table["target"]
    return table[[int(bits).bit_count() <= 1 for bits in lacking]]


POINT = (
    "experiment algorithm selection? stop? noise? problem? reevaluate? mu? samples? chi? q? "
    "n lambda"
)
RUNTIMES = Layout(
    "Evaluations: simulated mean with its 95% interval, and the exact value",
    POINT,
    "runs censored mean half_interval sd mean_at_least median exact_mean exact_sd z method?",
)
FIXED_TARGET = Layout(
    "Evaluations until a parent's true fitness first reaches the target, 2^k or 0 below n",
    f"{POINT} target",
    "runs reached mean lower_quartile median upper_quartile",
    {"target": ("target", WHOLE), "reached": ("reached", COUNT)},
    _round_targets,
)
CLAIMS = Layout("Verdicts", "statement", "verdict evidence")
