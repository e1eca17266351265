"""Simulate one seeded run, in slices that are short enough for Ctrl-C to act quickly."""

from collections.abc import Callable

import numpy as np

from noisy_ea.model.setting import Setting
from noisy_ea.simulation.counts import BLOCK_ROWS
from noisy_ea.simulation.limits import check_simulable, work_per_evaluation
from noisy_ea.simulation.readable.evolution import Evolution
from noisy_ea.simulation.results import Record, Run, Trace
from noisy_ea.simulation.search import Search
from noisy_ea.support import interrupt

# The evaluations plus flips in one slice, which take about 30 ms in the tuned kernel.
SLICE_WORK = 10**7


def run_once(
    setting: Setting,
    seed: int = 0,
    run: int = 0,
    max_evaluations: int | None = None,
    *,
    traced: bool = False,
    readable: bool = False,
    watch: Callable[[int], None] = lambda evaluations: None,
) -> Record:
    """Simulate run number `run` of the setting, until the optimum or the end of its budget.

    The tuned kernel is used where it can be, unless `readable` is set. `watch` is called before
    each slice with the evaluations so far, and may raise an exception to stop the run.
    """
    cost = setting.evaluations_per_iteration
    check_simulable(setting, max_evaluations)
    budget = np.inf if max_evaluations is None else int(max_evaluations) // cost
    tuned = setting.is_plain and not readable
    simulator = Search if tuned else Evolution
    search = simulator(setting, seed, run, traced)
    if traced:
        search.first_at[search.rank] = 0
    # The kernel advances by blocks of iterations.
    step = (max(cost, BLOCK_ROWS) if tuned else cost) * work_per_evaluation(setting)
    per_slice = max(1, int(SLICE_WORK / step))
    while search.rank < search.top and search.iterations < budget:
        interrupt.checkpoint()
        watch(search.iterations * cost)
        search.advance(int(min(per_slice, budget - search.iterations)))
    iterations = int(min(search.iterations, budget))
    censored = search.rank < search.top or search.iterations > budget
    trace = _records(search.first_at, iterations, cost) if traced else []
    return Record(Run(iterations, iterations * cost, censored), trace)


def _records(first_at: np.ndarray, iterations: int, cost: int) -> Trace:
    """Build the trace from the iteration in which each rank was first reached.

    A rank that was first reached on the way down from a higher one is left out.
    """
    (ranks,) = np.nonzero((first_at >= 0) & (first_at <= iterations))
    times = first_at[ranks]
    record = times == np.minimum.accumulate(times[::-1])[::-1]
    return list(zip((times[record] * cost).tolist(), ranks[record].tolist(), strict=True))
