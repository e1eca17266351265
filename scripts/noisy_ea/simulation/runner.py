"""One seeded run: the kernel, called in slices short enough for Ctrl-C."""

from dataclasses import dataclass

import numpy as np

from noisy_ea import interrupt
from noisy_ea.errors import InputError
from noisy_ea.setting import Setting
from noisy_ea.simulation.counts import BLOCK_ROWS
from noisy_ea.simulation.search import Search

# Both count evaluations plus flips. An iteration is held in memory; a slice takes about 30 ms.
MAX_ITERATION_WORK = 2 * 10**7
SLICE_WORK = 10**7


@dataclass(frozen=True)
class Run:
    """A censored run hit its budget first, so its counts are only lower bounds."""

    iterations: int
    evaluations: int
    censored: bool = False


def simulate(
    setting: Setting, seed: int = 0, run: int = 0, max_evaluations: int | None = None
) -> Run:
    """Run number `run` of the setting. The result depends on the arguments and nothing else."""
    cost = setting.evaluations_per_iteration
    check_simulable(setting, max_evaluations)
    budget = np.inf if max_evaluations is None else int(max_evaluations) // cost
    search = Search(setting, seed, run)
    per_slice = max(1, int(SLICE_WORK / (max(cost, BLOCK_ROWS) * work_per_evaluation(setting))))
    while not search.finished and search.progress.iterations < budget:
        interrupt.checkpoint()
        search.advance(int(min(per_slice, budget - search.progress.iterations)))
    iterations = int(min(search.progress.iterations, budget))
    censored = not search.finished or search.progress.iterations > budget
    return Run(iterations, iterations * cost, censored)


def work_per_evaluation(setting: Setting) -> float:
    return 1 + setting.chi + setting.q


def check_simulable(setting: Setting, max_evaluations: int | None) -> None:
    cost = setting.evaluations_per_iteration
    if cost * work_per_evaluation(setting) > MAX_ITERATION_WORK:
        raise InputError(
            f"lambda * (1 + chi + q) must be at most {MAX_ITERATION_WORK:,} to simulate; "
            "lower one of them, or ask for exact values only",
            "lambda",
        )
    if max_evaluations is not None and not max_evaluations >= cost:
        raise InputError(
            f"max_evaluations must cover one iteration, {cost} evaluations, not {max_evaluations}",
            "max_evaluations",
        )


def count_flipped_bits(setting: Setting, seed: int) -> dict[tuple[bool, bool], int]:
    """How many bits of a first iteration's offspring are (mutated, disturbed by noise)."""
    search = Search(setting, seed, 0)
    search.progress = search.progress._replace(fitness=0)  # Even an optimal start must iterate.
    search.advance(1)
    mutated, flipped = search.progress.mutated, search.progress.flipped
    rows = search.flips.row[:flipped].astype(np.int64)
    cells = rows * setting.n + search.flips.bit[:flipped]
    noise = cells[mutated:][rows[mutated:] < setting.lam]
    both = int(np.isin(noise, cells[:mutated]).sum())
    return {
        (False, False): setting.lam * setting.n - mutated - noise.size + both,
        (False, True): noise.size - both,
        (True, False): mutated - both,
        (True, True): both,
    }
