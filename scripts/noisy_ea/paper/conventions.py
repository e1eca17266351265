"""What the published numbers say about the choices that the paper's text leaves open."""

from collections.abc import Iterator

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, chi_squared

# What rounding leaves of a double after the authors' arithmetic and ours.
PRECISION = 1e-14
# A number is not tested where its rounding error lets a wrong candidate pass more than 2% of times.
MOST_ERROR = 0.01


def conventions(published: DataFrame) -> DataFrame:
    """A row for each candidate answer. `published` has a row for each stopping rule."""
    return DataFrame(
        [*_whole_number_rows(published.query("stop == 'accepted'")), *_stop(published)]
    )


def _whole_number_rows(points: DataFrame) -> Iterator[dict]:
    """Iterations are whole, so their sum and their sum of squares must be."""
    runs, lam, plus = points["runs"], points["lambda"], points["selection"] == "plus"
    total, cost = points["mean"] * runs, lam + plus
    rounded = points["experiment"] == "figure1"  # Of Figure 2 the paper only ever says "down".

    def squares(divisor: Series) -> Series:
        return (divisor * points["sd"] ** 2 + runs * points["mean"] ** 2) / cost**2

    for question, candidate, values in (
        ("rounding of λ", "down", (total / cost)[rounded]),
        ("rounding of λ", "up", (total / (cost + 1))[rounded]),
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
    for stop, points in published.groupby("stop"):
        error = points["exact_sd"] / np.sqrt(points["runs"])
        test = chi_squared((points["mean"] - points["exact_mean"]) / error)
        yield {
            "question": "stopping rule",
            "candidate": stop,
            "evidence": "χ² = {chi_squared:.1f} on {points} points, p = {p:.2g}".format(**test),
            "fits": bool(test["p"] >= ALPHA),
        }
