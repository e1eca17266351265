"""How small may λ be on OneMax, and which λ is best? All values here are exact."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import Selection
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import BOTH, chance_to_lose, threshold_constant
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.questions import search
from noisy_ea.questions.question import Facts, Question
from noisy_ea.render.numbers import COUNT, TEXT
from noisy_ea.render.tables.layouts import Column, Layout

GRID = sorted({round(lam) for lam in np.geomspace(1, 256, 17)})
SERIES = {
    "lambda_map": {
        "exact_only": True,
        "sizes": [2**k for k in (6, 8, 10, 12, 14)],
        "q": [0, 0.01, 0.1, 0.5, 1, 2],
        "x": "lambda",
        "algorithms": {selection: {"selection": selection, "lambda": GRID} for selection in BOTH},
    }
}
APPROACH: tuple[tuple[Selection, float, float], ...] = (
    ("comma", 1, 1),
    ("plus", 1, 1),
    ("comma", 1, 0),
    ("comma", 1, 2),
    ("comma", 0.5, 1),
    ("comma", 2, 0.5),
)
APPROACH_SIZES = (2**6, 2**10, 2**32, 2**64, 2**250, 2**1000)
FAINT_SIZES = (2**8, 2**50, 2**100)
FAINTEST = "1/√n"


def scan(setting: Setting, grid: list[int], solve: Callable[[Setting], float]) -> DataFrame:
    """Tabulate the runtime on the grid, and at each λ that the searches of `search.py` try."""
    means: dict[int, float] = {}

    def mean(lam: int) -> float:
        means[lam] = solve(replace(setting, lam=lam))
        return means[lam]

    search.smallest_lambda(mean, search.best_lambda(mean, grid))
    table = DataFrame(
        {"selection": setting.selection, "q": setting.q, "n": setting.n, "lambda": lam}
        | {"on_grid": lam in grid, "exact_mean": means[lam]}
        for lam in sorted(means)
    )
    return table.assign(normalised=table["exact_mean"] / n_ln_n(table["n"]))


def best_lambdas(scans: DataFrame) -> DataFrame:
    """Tabulate the best λ of each scan, and the smallest one within twice the best runtime."""
    rows = []
    for (selection, q, n), one in scans.groupby(["selection", "q", "n"]):
        best = one.loc[one["normalised"].idxmin()]
        enough = one["normalised"] <= search.TOLERATED_SLOWDOWN * best["normalised"]
        smallest = one["lambda"][enough].min()
        rows.append(
            {"selection": selection, "q": q, "n": n}
            | {"best_lambda": best["lambda"], "normalised": best["normalised"]}
            | {"smallest_lambda": smallest, "smallest_over_ln_n": smallest / np.log(n)}
        )
    return DataFrame(rows)


def least_for_quadratic_time(setting: Setting, solve: Callable[[Setting], float]) -> int:
    """Return the smallest λ with at most n² expected evaluations.

    The search ends at the theoretical threshold for λ, which is always enough.
    """

    def is_enough(lam: int) -> bool:
        return solve(replace(setting, lam=lam)) <= setting.n**2

    threshold = threshold_constant(math.exp(-setting.chi - setting.q)) * math.log(setting.n)
    return search.first_lambda(is_enough, 1, math.ceil(threshold))


def faint_noise(given: Given) -> DataFrame:
    """Tabulate how many fewer offspring plus selection needs than comma selection."""
    rows = []
    for level in ("1", "0.01", FAINTEST):
        for n in (n for n in FAINT_SIZES if n <= given.largest):
            q = n**-0.5 if level == FAINTEST else float(level)
            plus, comma = (Setting(selection, n, 1, q=q) for selection in BOTH)
            least = {s.selection: least_for_quadratic_time(s, given.mean) for s in (comma, plus)}
            predicted = math.log(chance_to_lose(plus)) * threshold_constant(math.exp(-1 - q))
            gap = {"gap": least["plus"] - least["comma"], "predicted": predicted}
            rows.append({"noise_level": level, "n": n, "q": q} | least | gap)
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    """Return this question's tables by name, from exact values."""
    curves = given.curves("lambda_map")
    scans = concat([scan(c.points[0].setting, GRID, given.mean) for c in curves], ignore_index=True)
    approach = DataFrame(
        search.threshold_row(Setting(selection, n, 1, chi, q), math.exp(-chi - q), given.mean)
        for selection, chi, q in APPROACH
        for n in APPROACH_SIZES
        if n <= given.largest
    )
    return {
        "lambda_map": scans,
        "best_lambda": best_lambdas(scans),
        "lambda_threshold": approach,
        "lambda_faint_noise": faint_noise(given),
    }


def _at_largest(faint: DataFrame) -> DataFrame:
    """Return the rows of the largest n, which are in the order of falling noise."""
    return faint[faint["n"] == faint["n"].max()]


def conditions(tables: Tables) -> dict[str, bool]:
    """Check each statement of the written answer against the tables."""
    gaps = _at_largest(tables["lambda_faint_noise"])["gap"]
    return {
        "the smallest λ approaches the threshold": search.gap(tables["lambda_threshold"])
        < search.CLOSE,
        "plus selection needs fewer offspring, the more so the fainter the noise": bool(
            gaps.max() < 0 and gaps.is_monotonic_decreasing
        ),
    }


def facts(tables: Tables) -> Facts:
    """Return the numbers that the written answer quotes."""
    approach, papers = tables["lambda_threshold"], "selection == 'comma' and q == 1"
    own = approach.query(f"{papers} and chi == 1").set_index("n")
    return {
        "limit": own["limit"].max(),
        "at_1024": own["smallest_over_ln_n"][1024],
        "at_largest": own["smallest_over_ln_n"].iloc[-1],
        "largest": approach["n"].max(),
        "settings": len(APPROACH),
        "faint": _at_largest(tables["lambda_faint_noise"]).to_dict("records"),
        "gap": search.gap(approach),
        "best": tables["best_lambda"].query(f"{papers} and n == 1024").to_dict("records")[0],
    }


TOPIC = Topic(
    name="small_lambda",
    heading="Open questions",
    series=SERIES,
    tabulate=tabulate,
    tables={
        "lambda_threshold": Layout(
            "The smallest λ against the threshold",
            "OneMax under bit-wise noise, from exact values. The best runtime is taken over a grid "
            "of λ.",
            "selection chi q n",
            "smallest_lambda smallest_over_ln_n limit over_limit",
            search.COLUMNS
            | {"limit": Column("limit", ".2f", "−1/ln(1 − exp(−χ−q)), by our Theorems A and B")},
        ),
        "lambda_faint_noise": Layout(
            "Plus selection needs fewer offspring under faint noise",
            "The smallest λ with at most n² expected evaluations on OneMax, at χ = 1. Plus "
            "selection accepts a loss only if noise strikes the parent, which has the chance β.",
            "noise_level n",
            "comma plus gap predicted",
            {
                "noise_level": Column("q", TEXT, "noise flips each bit with probability q/n"),
                "comma": Column("comma", COUNT, "that λ under comma selection"),
                "plus": Column("plus", COUNT, "that λ under plus selection"),
                "gap": Column("gap", COUNT, "plus minus comma"),
                "predicted": Column(
                    "predicted", ".1f", "the gap between the thresholds, −ln β / ln(1 − exp(−χ−q))"
                ),
            },
        ),
        "best_lambda": Layout(
            "The best λ",
            "OneMax under bit-wise noise at χ = 1, from exact values.",
            "selection q n",
            "best_lambda normalised smallest_lambda smallest_over_ln_n",
            search.COLUMNS | {"best_lambda": Column("best λ", COUNT, "with the least exact mean")},
        ),
        "lambda_map": Layout(
            "The runtime over λ and q",
            "Every exact value that the searches for the best and the smallest λ looked at.",
            "selection q n lambda",
            "on_grid exact_mean normalised",
            {"on_grid": Column("on grid", TEXT, "whether the search began with this λ")},
            forms=("csv",),
        ),
    },
    picture=Picture(
        "lambda_map",
        "questions.small_lambda.figure",
        "Exact values. Above, the runtime over λ and q. Below, the best λ, and how the "
        "smallest λ that will do approaches the threshold.",
    ),
)
QUESTION = Question("How small may λ be?", TOPIC, conditions, facts)
