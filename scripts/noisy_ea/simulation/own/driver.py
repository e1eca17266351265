"""Run a user's generator function, which yields its current string before each iteration."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress

import numpy as np

from noisy_ea.model.setting import Setting
from noisy_ea.simulation.own.evaluator import BudgetSpent, Evaluator, as_bits
from noisy_ea.simulation.own.loading import blaming, load_function
from noisy_ea.simulation.results import Record, Run, Trace
from noisy_ea.simulation.streams import run_name
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import digest

# After so many iterations in a row without an evaluation, a function is taken to make none.
MOST_IDLE = 10**5


def run_function(
    setting: Setting,
    source: bytes,
    seed: int,
    run: int,
    budget: int,
    traced: bool,
    fitness_at: Sequence[int],
) -> Record:
    """Simulate one run of the setting's function, or raise InputError if that has a mistake."""
    assert setting.code
    function = load_function(setting.code, source)
    entropy = int(digest(run_name(setting, seed, run)), 16)
    rng, noise = map(np.random.default_rng, np.random.SeedSequence(entropy).spawn(2))
    evaluator = Evaluator(setting, budget, noise)
    strings = function(evaluator.evaluate, setting, rng)
    with blaming(setting.code, source, _where(setting)), closing(strings):
        record = _record(_steps(strings, setting, evaluator), evaluator, budget, fitness_at)
    return record if traced else record._replace(trace=[])


def _steps(strings: Generator, setting: Setting, evaluator: Evaluator) -> Iterator[tuple[int, int]]:
    """Yield the evaluations so far and the rank of the fitness, at the start and each iteration.

    The steps end at the optimum, or when the budget is spent.
    """
    idle, earlier = 0, None
    with suppress(BudgetSpent):
        for string in strings:
            if evaluator.is_spent:  # The function has caught BudgetSpent.
                return
            idle = idle + 1 if evaluator.evaluations == earlier else 0
            try:
                rank = _rank(string, setting, evaluator, is_start=earlier is None)
                has_won_blindly = idle and rank == evaluator.top and not evaluator.evaluations
                if idle > MOST_IDLE or has_won_blindly:
                    raise InputError(f"it yields {idle:,} times in a row without calling evaluate")
            except ValueError as error:
                strings.throw(error)  # Raised at the `yield`, it points at the user's line.
                raise
            yield evaluator.evaluations, rank
            if _has_ended(rank, setting, evaluator, is_start=earlier is None):
                return
            earlier = evaluator.evaluations
    if not evaluator.is_spent:
        raise InputError("it returned, but must go on until it is stopped; use `while True:`")
    if earlier is None:
        raise InputError("it spent its whole budget before it yielded its first string")


def _rank(string: object, setting: Setting, evaluator: Evaluator, is_start: bool) -> int:
    """Check a string that was yielded, and return the rank of its fitness."""
    bits = as_bits(string, setting.n, "yield takes one string", most_axes=1)
    if is_start and setting.start_distance not in (None, zeros := setting.n - bits.sum()):
        raise InputError(
            f"start_distance is {setting.start_distance}, but the first string has {zeros} zeros"
        )
    return evaluator.top if evaluator.has_sampled_optimum else evaluator.rank_of(bits)


def _has_ended(rank: int, setting: Setting, evaluator: Evaluator, is_start: bool) -> bool:
    """Return whether the stopping rule is met. An optimal start meets either rule."""
    if setting.stops_when_sampled and not is_start:
        return evaluator.has_sampled_optimum
    return rank == evaluator.top


def _record(
    steps: Iterator[tuple[int, int]], evaluator: Evaluator, budget: int, fitness_at: Sequence[int]
) -> Record:
    """Follow a run to its end. A censored run counts as its whole budget."""
    start = next(steps)
    trace: Trace = [start]
    ranks: list[int] = []
    iterations, current = 0, start[1]
    for evaluations, rank in steps:
        while len(ranks) < len(fitness_at) and fitness_at[len(ranks)] < evaluations:
            ranks.append(current)
        if rank > trace[-1][1]:
            trace.append((evaluations, rank))
        iterations, current = iterations + 1, rank
    ranks += [current] * (len(fitness_at) - len(ranks))
    spent = budget if evaluator.is_spent else evaluator.evaluations
    return Record(Run(iterations, spent, evaluator.is_spent), trace, tuple(ranks))


def _where(setting: Setting) -> str:
    """Return the words that name a setting in a message. A forgotten lambda is a likely cause."""
    offspring = "no lambda" if setting.lam is None else f"lambda = {setting.lam}"
    return f" with n = {setting.n}, q = {setting.q:g} and {offspring}"
