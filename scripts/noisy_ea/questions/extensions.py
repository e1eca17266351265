"""Our studies of the paper's open questions: small λ, one-bit noise and LeadingOnes."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.analysis import summary
from noisy_ea.analysis.statistics import chi_squared, n_ln_n
from noisy_ea.analysis.summary import part, settings_of
from noisy_ea.exact.solver import all_steps, exact_runtime, progress_axis
from noisy_ea.setting import Setting

LAMBDA_STEP = 2**0.5
TOLERATED_SLOWDOWN = 2


def scan_lambda(setting: Setting) -> DataFrame:
    """Exact runtimes on a geometric grid of λ up to the setting's own.

    Between grid points, bisection finds the best λ, and the first λ within twice the best.
    """
    steps = round(np.log(setting.lam) / np.log(LAMBDA_STEP))
    grid = sorted({round(lam) for lam in np.geomspace(1, setting.lam, steps + 1)})
    means: dict[int, float] = {}

    def mean(lam: int) -> float:
        means[lam] = exact_runtime(replace(setting, lam=lam)).mean_evaluations
        return means[lam]

    def first(low: int, high: int, holds: Callable[[int], bool]) -> int:
        return bisect_left(range(high), True, low, key=holds)

    i = grid.index(min(grid, key=mean))
    around = grid[max(i - 1, 0) : i + 2]
    best = first(around[0], around[-1], lambda lam: mean(lam + 1) > mean(lam))
    first(1, best, lambda lam: mean(lam) <= TOLERATED_SLOWDOWN * mean(best))
    table = DataFrame(
        {"selection": setting.selection, "q": setting.q, "n": setting.n, "lambda": lam}
        | {"on_grid": lam in grid, "exact_mean": means[lam]}
        for lam in sorted(means)
    )
    return table.assign(normalised=table["exact_mean"] / n_ln_n(table["n"]))


def best_lambdas(scans: DataFrame) -> DataFrame:
    rows = []
    for (selection, q, n), scan in scans.groupby(["selection", "q", "n"]):
        best = scan.loc[scan["normalised"].idxmin()]
        smallest = scan["lambda"][
            scan["normalised"] <= TOLERATED_SLOWDOWN * best["normalised"]
        ].min()
        rows.append(
            {"selection": selection, "q": q, "n": n}
            | {"best_lambda": best["lambda"], "normalised": best["normalised"]}
            | {"smallest_lambda": smallest, "smallest_over_ln_n": smallest / np.log(n)}
        )
    return DataFrame(rows)


def one_bit_table(runtimes: DataFrame) -> DataFrame:
    points = part(runtimes, "one_bit")
    scale = n_ln_n(points["n"])
    return points[["q", "selection", "n", "lambda", "runs", "z"]].assign(
        exact_normalised=points["exact_mean"] / scale,
        mean_normalised=points["mean_normalised"],
        half_interval_normalised=points["half_interval"] / scale,
    )


def last_steps(settings: list[Setting]) -> DataFrame:
    """How often one iteration moves the parent closer or further, near the optimum."""
    rows = []
    for setting in settings:
        for steps in all_steps(setting):
            progress = progress_axis(steps.parent)
            for i in np.flatnonzero(np.isin(steps.distances, [1, 4, 16, 64])):
                closer, further = (
                    steps.parent[i, side].sum() for side in (progress > 0, progress < 0)
                )
                rows.append(
                    {"noise": setting.noise, "q": setting.q, "n": setting.n}
                    | {"distance": steps.distances[i], "closer": closer, "further": further}
                    | {"further_over_closer": further / closer}
                )
    return DataFrame(rows)


def leading_ones_iterations(n: int, chi: float) -> float:
    """The noise-free (1+1) EA: each fitness i is met with chance 1/2, and left with p(1 - p)^i."""
    p = chi / n
    return float((1 / (2 * p * (1 - p) ** np.arange(n))).sum())


def leading_ones_table(runtimes: DataFrame) -> DataFrame:
    points = part(runtimes, "leading_ones")
    known = points.query("q == 0 and selection == 'plus' and `lambda` == 1")
    expected = known.apply(lambda row: 2 * leading_ones_iterations(row["n"], row["chi"]), axis=1)
    scale = points["n"] ** 2
    return points[["q", "algorithm", "n", "lambda", "runs", "censored"]].assign(
        mean_over_n2=points["mean"] / scale,
        half_interval_over_n2=points["half_interval"] / scale,
        at_least_over_n2=points["mean_at_least"] / scale,
        known_over_n2=expected / scale,
    )


def extension_tables(
    runs: DataFrame, exact: DataFrame, scans: Iterable[DataFrame]
) -> dict[str, DataFrame]:
    points, lambda_map = (
        summary.runtimes(exact, summary.summarise(runs)),
        concat(scans, ignore_index=True),
    )
    one_bit = part(points, "one_bit").query("selection == 'plus'")
    largest = settings_of(one_bit[one_bit["n"] == one_bit["n"].max()])
    return {
        "runtimes": points,
        "lambda_map": lambda_map,
        "best_lambda": best_lambdas(lambda_map),
        "one_bit": one_bit_table(points),
        "one_bit_test": DataFrame([chi_squared(part(points, "one_bit")["z"])]),
        "one_bit_steps": last_steps([*largest, replace(largest[-1], noise="bitwise")]),
        "leading_ones": leading_ones_table(points),
    }
