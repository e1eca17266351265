"""How small may λ be on OneMax, and which λ is best? Exact values."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.frames import Tables
from noisy_ea.paper.symbols import BOTH
from noisy_ea.questions import search
from noisy_ea.render.layouts import COUNT, Layout
from noisy_ea.setting import Setting, short
from noisy_ea.topic import Given, Picture, Topic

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
APPROACH = (
    ("comma", 1, 1),
    ("plus", 1, 1),
    ("comma", 1, 0),
    ("comma", 1, 2),
    ("comma", 0.5, 1),
    ("comma", 2, 0.5),
)
APPROACH_SIZES = (2**6, 2**10, 2**32, 2**64, 2**250, 2**1000)
# A limit is named only if the largest size comes this close to it.
CLOSE = 0.05


def scan(setting: Setting, grid: list[int], solve: Callable[[Setting], float]) -> DataFrame:
    """The grid, and all that the searches for the best and the smallest λ looked at."""
    means: dict[int, float] = {}

    def mean(lam: int) -> float:
        return means.setdefault(lam, solve(replace(setting, lam=lam)))

    search.smallest_lambda(mean, search.best_lambda(mean, grid))
    table = DataFrame(
        {"selection": setting.selection, "q": setting.q, "n": setting.n, "lambda": lam}
        | {"on_grid": lam in grid, "exact_mean": means[lam]}
        for lam in sorted(means)
    )
    return table.assign(normalised=table["exact_mean"] / n_ln_n(table["n"]))


def best_lambdas(scans: DataFrame) -> DataFrame:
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


def tabulate(given: Given) -> Tables:
    curves = given.curves("lambda_map")
    scans = concat([scan(c.points[0].setting, GRID, given.mean) for c in curves], ignore_index=True)
    approach = DataFrame(
        search.threshold_row(Setting(selection, n, 1, chi, q), math.exp(-chi - q), given.mean)
        for selection, chi, q in APPROACH
        for n in APPROACH_SIZES
        if n <= given.largest
    )
    return {"lambda_map": scans, "best_lambda": best_lambdas(scans), "lambda_threshold": approach}


def finding(tables: Tables) -> str:
    approach, paper = tables["lambda_threshold"], "selection == 'comma' and q == 1"
    own, last = (
        approach.query(f"{paper} and chi == 1"),
        approach[approach["n"] == approach["n"].max()],
    )
    steps = own.tail(5).iloc[[0, -1]].drop_duplicates().itertuples()
    values = " and ".join(f"{r.smallest_over_ln_n:.2f} ln n at n = {short(r.n)}" for r in steps)
    text = f"At χ = q = 1, the smallest λ within twice the best runtime is {values}. "
    if (gap := (last["over_limit"] - 1).abs().max()) < CLOSE:
        text += (
            f"The factor appears to tend to −1/ln(1 − exp(−χ−q)), which is "
            f"{own['limit'].max():.2f} there and half the paper's C: at the largest n, all "
            f"{len(last)} settings tried are within {gap:.1%} of it. "
        )
    else:
        text += "These sizes are too small to show a limit. "
    best = tables["best_lambda"].query(f"{paper} and n <= 1024").iloc[-1]
    return text + (
        f"At n = {best['n']}, comma selection is fastest with λ = {best['best_lambda']}, and then "
        f"takes {best['normalised']:.2f} n ln n evaluations."
    )


TOPIC = Topic(
    name="small_lambda",
    title="How small may λ be?",
    series=SERIES,
    tabulate=tabulate,
    conclude=finding,
    tables={
        "lambda_threshold": Layout(
            "The smallest λ within twice the best runtime on a grid, and its guessed limit "
            "−1/ln(1 − exp(−χ−q)) (ours, exact)",
            "selection chi q n",
            "smallest_lambda smallest_over_ln_n limit over_limit",
            search.COLUMNS,
        ),
        "best_lambda": Layout(
            "The best λ, and the smallest λ within twice its runtime (ours, exact)",
            "selection q n",
            "best_lambda normalised smallest_lambda smallest_over_ln_n",
            search.COLUMNS | {"best_lambda": ("best λ", COUNT)},
        ),
        "lambda_map": None,
    },
    picture=Picture(
        "lambda_map",
        "Exact values. Above, the runtime over λ and q. Below, the best λ, and how the "
        "smallest λ that will do approaches its guessed limit.",
    ),
)
