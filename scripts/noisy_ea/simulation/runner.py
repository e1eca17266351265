"""Simulate one seeded run, in slices that are short enough for Ctrl-C to act quickly."""

from collections.abc import Callable, Sequence

import numpy as np

from noisy_ea.model.setting import Setting
from noisy_ea.simulation.counts import BLOCK_ROWS
from noisy_ea.simulation.limits import ENDLESS, check_simulable, work_per_evaluation
from noisy_ea.simulation.readable.evolution import Evolution
from noisy_ea.simulation.results import Record, Run, Trace
from noisy_ea.simulation.search import Search
from noisy_ea.support import interrupt
from noisy_ea.support.errors import InputError

# The evaluations plus flips in one slice, which take about 30 ms in the tuned kernel.
SLICE_WORK = 10**7


def run_once(
    setting: Setting,
    seed: int = 0,
    run: int = 0,
    max_evaluations: int | None = None,
    *,
    traced: bool = False,
    fitness_at: Sequence[int] = (),
    source: bytes | None = None,
    readable: bool = False,
    watch: Callable[[int], None] = lambda evaluations: None,
) -> Record:
    """Simulate run number `run` of the setting, until the optimum or the end of its budget.

    The fitness is recorded at the ascending budgets `fitness_at`, up to `max_evaluations`. A
    setting with `code` needs a budget, and the content of its file as `source`.

    The tuned kernel is used where it can be, unless `readable` is set. `watch` is called before
    each slice with the evaluations so far, and may raise an exception to stop the run.
    """
    check_simulable(setting, max_evaluations)
    if setting.code:
        from noisy_ea.simulation.own.driver import run_function  # Only such a run loads it.

        if source is None or max_evaluations is None:
            raise InputError("a function of your own runs only in a study", "code")
        return run_function(setting, source, seed, run, max_evaluations, traced, fitness_at)

    cost = setting.evaluations_per_iteration
    budget = ENDLESS if max_evaluations is None else min(int(max_evaluations) // cost, ENDLESS)
    tuned = setting.is_plain and not readable
    simulator = Search if tuned else Evolution
    search = simulator(setting, seed, run, traced)
    if traced:
        search.first_at[search.rank] = 0
    # The kernel advances by blocks of iterations.
    step = (max(cost, BLOCK_ROWS) if tuned else cost) * work_per_evaluation(setting)
    per_slice = max(1, int(SLICE_WORK / step))

    def advance_to(until: int) -> int:
        """Advance to this iteration or the optimum, and return the rank of the fitness there."""
        while search.rank < search.top and search.iterations < until:
            interrupt.checkpoint()
            watch(search.iterations * cost)
            search.advance(per_slice, until)
        return search.rank_after(until)

    ranks = tuple(advance_to(evaluations // cost) for evaluations in fitness_at)
    advance_to(budget)
    iterations = min(search.iterations, budget)
    censored = search.rank < search.top or search.iterations > budget
    trace = _records(search.first_at, iterations, cost) if traced else []
    return Record(Run(iterations, iterations * cost, censored), trace, ranks)


def _records(first_at: np.ndarray, iterations: int, cost: int) -> Trace:
    """Build the trace from the iteration in which each rank was first reached.

    A rank that was first reached on the way down from a higher one is left out.
    """
    (ranks,) = np.nonzero((first_at >= 0) & (first_at <= iterations))
    times = first_at[ranks]
    record = times == np.minimum.accumulate(times[::-1])[::-1]
    return list(zip((times[record] * cost).tolist(), ranks[record].tolist(), strict=True))
