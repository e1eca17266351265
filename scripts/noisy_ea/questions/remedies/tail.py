"""How often is a run stuck if the parent is not evaluated again? We simulate many short runs."""

import numpy as np
from pandas import DataFrame

from noisy_ea.model.keys import MAX_N
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.topic import Given
from noisy_ea.render.numbers import EVALUATIONS
from noisy_ea.render.tables.layouts import Column, Layout

SETTING = Setting("plus", n=64, lam=1, q=1, reevaluate=False)
# As a series, so many runs would swamp runs.csv. A quick look gives no answer, and needs few.
RUNS, QUICK_RUNS = 200_000, 100
# Far above a hundred times the median, so that it changes no entry of the table.
BUDGET = 10**6


def tabulate(given: Given) -> DataFrame:
    """Make one row with the median, and the shares of runs that take far longer."""
    from noisy_ea.simulation.runner import run_once  # It loads numba.

    count = RUNS if given.largest >= MAX_N else QUICK_RUNS
    runs = (run_once(SETTING, given.seed, number, BUDGET).run for number in range(count))
    times = np.array([run.evaluations for run in runs])
    median = np.median(times)
    shares = {f"over_{factor}": np.mean(times >= factor * median) for factor in (10, 100)}
    return DataFrame([{"n": SETTING.n, "q": SETTING.q, "runs": count, "median": median} | shares])


LAYOUT = Layout(
    "How often a run is stuck",
    "Simulated runs of the (1+1) EA on OneMax, with a parent that is not evaluated again.",
    "n q",
    "runs median over_10 over_100",
    {
        "runs": Column("runs", EVALUATIONS, "the number of simulated runs"),
        "over_10": Column("10 times", ".2%", "the share of runs that take ten times the median"),
        "over_100": Column("100 times", ".3%", "the share that take a hundred times the median"),
    },
)
