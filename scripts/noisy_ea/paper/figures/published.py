"""Read the paper's 28 plotted points, add exact values, and infer how the authors counted."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from pandas import DataFrame, Series

from noisy_ea import exact
from noisy_ea.analysis.statistics import ALPHA, chi_squared, n_ln_n
from noisy_ea.model.frames import Tables, read_csv
from noisy_ea.model.keys import CHOICES
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.topic import Given, Scope, Topic
from noisy_ea.render.numbers import COUNT, TEXT
from noisy_ea.render.tables.layouts import Column, Layout
from noisy_ea.study.model import Experiment
from noisy_ea.support.locations import RESOURCES

SETTING = ["selection", "n", "lambda", "chi", "q"]
# The relative rounding error of a published number, after the authors' arithmetic and ours.
PRECISION = 1e-14
# With a larger absolute error, a wrong convention would pass over 2% of the time, so we skip it.
MOST_ERROR = 0.01
# More digits would differ from one processor to the next.
KURTOSIS_DIGITS = 3
KURTOSIS = Column("exact kurtosis", ".1f", "3 for a normal runtime, and 9 for an exponential one")


@cache
def points() -> DataFrame:
    """Return the published points in evaluations, with a row for each stopping rule."""
    table = read_csv(RESOURCES / "published.csv")
    scale = n_ln_n(table["n"]).where(table.pop("unit") != "evaluations", 1)
    table = table.assign(mean=table["mean"] * scale, sd=table["sd"] * scale)
    return table.merge(DataFrame({"stop": CHOICES["stop"]}), how="cross")


def settings(table: DataFrame) -> list[Setting]:
    """Return the setting of each row of a table of published points."""
    return [Setting(*row) for row in table[[*SETTING, "stop"]].itertuples(index=False)]


def title(experiment: Experiment) -> str | None:
    """Return "Figure 1" or "Figure 2" if the experiment has a setting of that figure, or None."""
    own = {point.setting for point in experiment.points}
    for name, label in (("figure2", "Figure 2"), ("figure1", "Figure 1")):
        if own & set(settings(points()[points()["experiment"] == name])):
            return label
    return None


def papers_settings() -> list[Setting]:
    """Return the settings of the 28 points, under the stopping rule that their data fit."""
    return settings(points().query("stop == 'accepted'"))


def also_solves(_scope: Scope) -> list[Setting]:
    """Return the published settings, which are solved whatever the user's study is."""
    return settings(points())


def tabulate(given: Given) -> Tables:
    """Make the table of the published points and the table of the conventions."""
    chosen = settings(points())
    simulated = {point.setting for point in given.studied if point.runs}
    table = points().assign(
        noise="bitwise",
        problem="onemax",
        exact_mean=[given.mean(setting) for setting in chosen],
        exact_sd=[given.solve(setting).sd_evaluations for setting in chosen],
        kurtosis=[
            round(exact.exact_kurtosis(setting), KURTOSIS_DIGITS)
            if setting in simulated
            else np.nan
            for setting in chosen
        ],
    )
    return {"published": table, "conventions": conventions(table)}


def conventions(published: DataFrame) -> DataFrame:
    """Test each way to count, round and stop that the paper leaves open against its numbers."""
    return DataFrame(
        [*_whole_number_rows(published.query("stop == 'accepted'")), *_stop(published)]
    )


def _whole_number_rows(points: DataFrame) -> Iterator[dict]:
    """Yield a row for each way to count and round, with whether the published numbers fit it.

    A run takes a whole number of iterations. So under the right convention, a published mean and
    deviation give a whole sum of iterations and a whole sum of squares.
    """
    runs, lam, plus = points["runs"], points["lambda"], points["selection"] == "plus"
    total, cost = points["mean"] * runs, lam.mask(plus, lam + 1)
    in_figure1 = points["experiment"] == "figure1"  # Only there is the rounding of λ in doubt.

    def squares(divisor: Series) -> Series:
        return (divisor * points["sd"] ** 2 + runs * points["mean"] ** 2) / cost**2

    for question, candidate, values in (
        ("rounding of λ", "down", (total / cost)[in_figure1]),
        ("rounding of λ", "up", (total / (cost + 1))[in_figure1]),
        ("counting", "λ for comma, λ + 1 for plus", total / cost),
        ("counting", "λ for both", total / lam),
        ("counting", "as the first, and the initial evaluation", (total - runs) / cost),
        ("deviation", "divisor: runs", squares(runs)),
        ("deviation", "divisor: runs − 1", squares(runs - 1)),
    ):
        testable = values[values * PRECISION < MOST_ERROR]
        whole = (testable - testable.round()).abs() <= testable * PRECISION
        yield {
            "question": question,
            "candidate": candidate,
            "evidence": f"whole numbers at {whole.sum()} of {len(whole)} testable points",
            "fits": bool(whole.all()),
        }


def _stop(published: DataFrame) -> Iterator[dict]:
    """Yield a row for each stopping rule, with a test of the published against the exact means."""
    for stop, points in published.groupby("stop"):
        error = points["exact_sd"] / np.sqrt(points["runs"])
        test = chi_squared((points["mean"] - points["exact_mean"]) / error)
        yield {
            "question": "stopping rule",
            "candidate": stop,
            "evidence": "χ² = {chi_squared:.1f} on {points} points, p = {p:.2g}".format(**test),
            "fits": bool(test["p"] >= ALPHA),
            "p": float(f"{test['p']:.3g}"),
        }


TOPIC = Topic(
    name="published",
    heading="The two experiments",
    also_solves=also_solves,
    replicates=papers_settings,
    tabulate=tabulate,
    tables={
        "published": Layout(
            "The paper's points",
            "The 28 points that the paper plots, which are the authors' data. Each stands twice, "
            "with the exact values under either stopping rule.",
            "experiment algorithm selection n lambda chi q stop",
            "runs mean sd exact_mean exact_sd kurtosis",
            {"kurtosis": KURTOSIS, "runs": Column("runs", COUNT, "the authors' number of runs")},
            forms=("csv",),
        ),
        "conventions": Layout(
            "The conventions behind the paper's data",
            "The paper leaves some conventions open, and its numbers settle them. A run takes a "
            "whole number of iterations. So under the right convention, each published mean and "
            "deviation gives a whole number for the sum of the iterations and of their squares. "
            "The stopping rule is tested against the exact means.",
            "question",
            "fits candidate evidence",
            {
                "question": Column("question", TEXT, "what the paper leaves open"),
                "fits": Column("fits", TEXT, "whether the published numbers allow this answer"),
                "candidate": Column("candidate", TEXT, "one possible answer"),
                "evidence": Column("evidence", TEXT, "what the numbers give under it"),
            },
        ),
    },
)
