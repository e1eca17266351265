"""Test three conclusions that the paper draws from its figures.

They are that plus and comma selection hardly differ, that the (1+1) EA is slower than the (1+λ) EA,
and that its runtime is super-polynomial. Each test returns True, False or None for "not tested",
together with its evidence in words.
"""

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import ALPHA, FEWEST_RUNS, critical_z, standard_error, upper_tail
from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.model.frames import Tables
from noisy_ea.pipeline.topic import Given, Topic
from noisy_ea.render.numbers import P_VALUE, RATIO
from noisy_ea.render.pages.prose import rounded
from noisy_ea.render.tables.layouts import Column, Layout

# "Hardly differ" is taken as means within 5%, a third of the runs' own spread in Figure 1.
MARGIN = 0.05
# Below this size, as in a quick look, growth is not judged.
BEYOND_THE_PAPER = 2048
SERIES = {
    "one_plus_one": {
        "sizes": "2^6..2^12",
        "q": 0.01,
        "exact_only": True,
        "algorithms": {"one_plus_one": {"selection": "plus", "lambda": 1}},
    }
}

Outcome = tuple[bool | None, str]


def contrast(comparison: DataFrame, experiment: str, first: str, second: str) -> DataFrame:
    """Return the ratio of two algorithms' runtimes, at each size where both were simulated."""
    points = comparison[comparison["experiment"] == experiment].dropna(subset="simulated_mean")
    error = standard_error(points["simulated_sd"], points["simulated_runs"])
    cost = points["lambda"].mask(points["selection"] == "plus", points["lambda"] + 1)
    points = points.assign(
        variance=(error / points["simulated_mean"]) ** 2,
        iterations=points["exact_mean"] / cost,
    )
    pairs = points[points["algorithm"] == first].merge(
        points[points["algorithm"] == second], on="n"
    )
    table = pairs[["n"]].assign(
        **{
            f"{source}_ratio": pairs[f"{source}_mean_x"] / pairs[f"{source}_mean_y"]
            for source in ("published", "simulated", "exact")
        },
        log_error=np.sqrt(pairs["variance_x"] + pairs["variance_y"]),
    )
    return table.assign(
        p_slower=upper_tail(np.log(table["simulated_ratio"]) / table["log_error"]),
        iterations_ratio=pairs["iterations_x"] / pairs["iterations_y"],
    )


def tabulate(given: Given) -> Tables:
    """Make the two tables of ratios, and the table of the (1+1) EA's growth."""
    comparison, growth = given.tables["comparison"], given.rows("one_plus_one")
    exponent = np.log(growth["exact_mean"]).diff() / np.log(growth["n"]).diff()
    return {
        "plus_over_comma": contrast(comparison, "figure1", "plus", "comma"),
        "one_plus_one_over_plus": contrast(comparison, "figure2", "one_plus_one", "plus"),
        "one_plus_one_growth": growth[["n", "q", "exact_mean"]].assign(exponent=exponent),
    }


def alike(ratios: DataFrame) -> Outcome:
    """Test whether plus and comma selection differ by less than the margin.

    Every exact ratio must lie within it, and so must the confidence interval of the simulated
    ratios' geometric mean.
    """
    if ratios["log_error"].isna().all():
        return None, f"This needs {FEWEST_RUNS} runs of both algorithms at a setting of the paper."
    centre = np.log(ratios["simulated_ratio"]).mean()
    half = critical_z(ALPHA) * np.sqrt((ratios["log_error"] ** 2).sum()) / len(ratios)
    low, high = np.expm1([centre - half, centre + half])
    exact = ratios["exact_ratio"] - 1
    evidence = (
        f"We allow a difference of {MARGIN:.0%}. The exact mean of the (1+λ) EA differs from that "
        f"of the (1,λ) EA by {exact.min():+.1%} to {exact.max():+.1%}. Our runs put the "
        f"average difference between {low:+.1%} and {high:+.1%}, with {1 - 2 * ALPHA:.0%} "
        "confidence."
    )
    if exact.abs().max() >= MARGIN or low >= MARGIN or high <= -MARGIN:
        return False, evidence
    if low > -MARGIN and high < MARGIN:
        return True, evidence
    return None, f"There are too few runs to tell. {evidence}"


def worse(ratios: DataFrame) -> Outcome:
    """Test whether the (1+1) EA is slower at every size, both exactly and in simulation.

    To confirm the claim all sizes must pass, which needs no correction of the level. To refute it
    one size suffices, so there the level is divided by their number.
    """
    if not (ratios["n"] == 64).any():
        return None, f"This needs {FEWEST_RUNS} runs of both algorithms in the paper's case n = 64."
    exact, p = ratios["exact_ratio"], ratios["p_slower"]
    evidence = (
        f"Its exact mean is {rounded(exact.iloc[0])} times that of the (1+λ) EA at n = 64, and "
        f"{rounded(exact.iloc[-1])} times at n = {ratios['n'].iloc[-1]:,}. Our runs show it to be "
        f"slower at {(p < ALPHA).sum()} of {len(p)} sizes."
    )
    if (exact <= 1).any() or (1 - p < ALPHA / len(p)).any():
        return False, evidence
    if (p < ALPHA).all():
        return True, evidence
    return None, f"There are too few runs to tell. {evidence}"


def superpolynomial(growth: DataFrame) -> Outcome:
    """Test whether the local exponent of n rises at every doubling, and each time by more.

    For a polynomial runtime, that exponent would settle at a constant.
    """
    if growth["n"].max() < BEYOND_THE_PAPER:
        return None, f"The sizes end at n = {growth['n'].max()}, and this needs {BEYOND_THE_PAPER}."
    exponents = growth["exponent"].dropna()
    rises = exponents.diff().dropna()
    return bool((rises > 0).all() and rises.is_monotonic_increasing), (
        f"The exact mean grows like n^{exponents.iloc[0]:.1f} at first, but like "
        f"n^{exponents.iloc[-1]:.1f} when n reaches {growth['n'].max():,}. For a polynomial, that "
        "exponent would settle."
    )


def _sizes(ratios: DataFrame) -> str:
    """Return the end of a claim's statement, which names the sizes that were run."""
    sizes = ratios["n"]
    if sizes.empty:
        return ""
    return f", for n = {' to '.join(f'{n:,}' for n in sorted({sizes.min(), sizes.max()}))}"


def verdicts(tables: Tables) -> list[Verdict]:
    """Return the verdicts on the three conclusions."""
    first, second = tables["plus_over_comma"], tables["one_plus_one_over_plus"]
    growth = tables["one_plus_one_growth"]
    return [
        Verdict(
            "plus_comma_alike",
            f"At q = 1, both algorithms hardly differ{_sizes(first)}",
            *alike(first),
        ),
        Verdict(
            "one_plus_one_worse",
            f"At q = 0.01, the (1+1) EA is slower{_sizes(second)}",
            *worse(second),
        ),
        Verdict(
            "one_plus_one_superpolynomial",
            "At q = 0.01, the (1+1) EA's runtime is super-polynomial",
            *superpolynomial(growth),
        ),
    ]


COLUMNS = {
    "published_ratio": Column("published", RATIO, "the ratio of the paper's mean evaluations"),
    "simulated_ratio": Column("simulated", RATIO, "that of our runs' means"),
    "exact_ratio": Column("exact", RATIO, "that of the exact means"),
    "iterations_ratio": Column("exact, in iterations", "#.5g", "that of the exact iterations"),
    "log_error": Column("relative error", ".3f", "the simulated ratio's standard error, over it"),
    "p_slower": Column("p (slower)", P_VALUE, "of the one-sided test that it is above 1"),
    "exponent": Column("local exponent", ".1f", "the power of n by which it grew since n/2"),
}
TOPIC = Topic(
    name="remarks",
    heading="The two experiments",
    series=SERIES,
    tabulate=tabulate,
    conclude=verdicts,
    tables={
        "plus_over_comma": Layout(
            "Plus against comma selection",
            "The runtime of plus over that of comma selection in the first experiment. They hardly "
            "differ if the ratio is within 5% of 1.",
            "n",
            "published_ratio simulated_ratio log_error exact_ratio iterations_ratio",
            COLUMNS,
            decides=("plus_comma_alike",),
        ),
        "one_plus_one_over_plus": Layout(
            "One offspring against several",
            "The runtime of the (1+1) EA over that of the (1+λ) EA in the second experiment. The "
            "paper says that it is above 1 from n = 64 on.",
            "n",
            "published_ratio simulated_ratio log_error p_slower exact_ratio",
            COLUMNS,
            decides=("one_plus_one_worse",),
        ),
        "one_plus_one_growth": Layout(
            "The growth of the (1+1) EA's runtime",
            "A polynomial's local exponent settles. If this one rises ever faster, the runtime "
            "looks super-polynomial.",
            "n",
            "q exact_mean exponent",
            COLUMNS,
            decides=("one_plus_one_superpolynomial",),
        ),
    },
)
