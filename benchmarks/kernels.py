"""Time the simulators, their baselines and the solvers."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from benchmarks.baselines import deap_operators, dense_numpy, plain_comma
from noisy_ea import Setting, exact_runtime, exact_success, simulate
from noisy_ea.exact import solver
from noisy_ea.exact.banded import one_start
from noisy_ea.exact.dense import hitting_time, steps
from noisy_ea.exact.integral import quadrature
from noisy_ea.simulation.runner import run_once
from noisy_ea.simulation.search import Search
from noisy_ea.study.model import spread_budgets
from noisy_ea.support.locations import ROOT
from noisy_ea.theory import runtime_formula

ONE_PLUS_ONE = Setting("plus", n=1024, lam=1, chi=1, q=0.01)


def figure1(n: int) -> Setting:
    return Setting("plus", n, math.floor(14 * math.log(n)), chi=1, q=1)


def measure() -> Iterator[tuple[str, float]]:
    """Yield the name and the value of each measurement."""
    small, large = figure1(2**10), figure1(2**14)
    _runs(small, 1), _readable(small, 1), exact_runtime(small)  # Load the compiled code.
    yield "kernel 2^10", _nanoseconds_each(lambda: _runs(small, 500))
    yield "numpy 2^10", _nanoseconds_each(lambda: dense_numpy(small, 500))
    yield "deap 2^10", _nanoseconds_each(lambda: deap_operators(small, 30))
    yield "kernel 2^14", _nanoseconds_each(lambda: _runs(large, 40))
    yield "two threads", _nanoseconds_each(lambda: _runs(large, 40, threads=2))
    yield "numpy 2^14", _nanoseconds_each(lambda: dense_numpy(large, 25))
    yield "kernel 2^20", _nanoseconds_each(lambda: _runs(figure1(2**20), 1))
    yield "kernel (1+1)", _nanoseconds_each(lambda: _runs(ONE_PLUS_ONE, 10))
    yield "flips 2^10", _flips_drawn(small)
    yield "flips (1+1)", _flips_drawn(ONE_PLUS_ONE)
    yield "readable 2^10", _nanoseconds_each(lambda: _readable(small, 100))
    yield "readable 2^20", _nanoseconds_each(lambda: _readable(figure1(2**20), 1))
    yield "readable (1+1)", _nanoseconds_each(lambda: _readable(ONE_PLUS_ONE, 3))
    yield "parents 2^10", _nanoseconds_each(lambda: _runs(replace(small, mu=16), 50))
    yield "parents 2^14", _nanoseconds_each(lambda: _runs(replace(large, mu=16), 3))
    yield from _own_code()
    for exponent in (14, 24, 40, 1000):
        for remembering in (solver.runtime_to, quadrature.far_part, one_start._common_part):
            remembering.cache_clear()
        start = time.perf_counter()
        exact_runtime(figure1(2**exponent))
        yield f"solver 2^{exponent}", 1000 * (time.perf_counter() - start)
    for n in (100, 1000):
        yield from _dense_solver(n)
    yield from _long_solves()
    runtime_formula.second_term.cache_clear()
    start = time.perf_counter()
    runtime_formula.formula_iterations(figure1(2**1000))
    yield "formula", 1000 * (time.perf_counter() - start)


def _own_code() -> Iterator[tuple[str, float]]:
    """Time the paper's (1,λ) EA as a user's function, and as a plain loop."""
    setting = replace(figure1(256), selection="comma", code="algorithms.py:comma")
    source, budget, runs = (ROOT / "docs/algorithms.py").read_bytes(), 10**6, range(20)
    driven = (run_once(setting, 0, run, budget, source=source).run.evaluations for run in runs)
    plain = (plain_comma(setting, run, budget) for run in runs)
    yield "own code", _nanoseconds_each(lambda: sum(driven))
    yield "plain loop", _nanoseconds_each(lambda: sum(plain))


def _dense_solver(n: int) -> Iterator[tuple[str, float]]:
    setting = Setting("plus", n, 20, q=1, problem="jump", k=3, mutation="heavy-tailed")
    caches = steps._chain_of, steps._moves, hitting_time._times, hitting_time._ends
    for remembering in (solver.runtime_to, *caches):
        remembering.cache_clear()
    start = time.perf_counter()
    exact_runtime(setting)
    solved = time.perf_counter()
    exact_success(setting, 10**9)
    yield f"dense {n}", 1000 * (solved - start)
    yield f"success {n}", 1000 * (time.perf_counter() - solved)


def _long_solves() -> Iterator[tuple[str, float]]:
    """Time the mean without re-evaluation, and whole curves of the success and the fitness."""
    for exponent in (12, 14):
        solver.runtime_to.cache_clear()
        start = time.perf_counter()
        exact_runtime(Setting("plus", 2**exponent, 1, q=1, reevaluate=False))
        solved = time.perf_counter()
        solver.success_within(figure1(2**exponent), range(10**5, 10**7 + 1, 10**5))
        yield f"stored value 2^{exponent}", 1000 * (solved - start)
        yield f"success 2^{exponent}", 1000 * (time.perf_counter() - solved)
        start = time.perf_counter()
        solver.fitness_at(figure1(2**exponent), spread_budgets(1, 10**7))
        yield f"fitness 2^{exponent}", 1000 * (time.perf_counter() - start)


def _readable(setting: Setting, count: int) -> int:
    """Make runs with the readable simulator, and return their total evaluations."""
    runs = (run_once(setting, 0, number, 3 * 10**7, readable=True).run for number in range(count))
    return sum(run.evaluations for run in runs)


def _runs(setting: Setting, count: int, threads: int = 1) -> int:
    """Make whole runs through the public function, and return their total evaluations."""

    def share(first: int) -> int:
        return sum(simulate(setting, run=run).evaluations for run in range(first, count, threads))

    with ThreadPoolExecutor(threads) as pool:
        return sum(pool.map(share, range(threads)))


def _nanoseconds_each(work: Callable[[], int]) -> float:
    """Time a function that returns its number of evaluations, and return the time for each."""
    start = time.perf_counter_ns()
    evaluations = work()
    return (time.perf_counter_ns() - start) / evaluations


def _flips_drawn(setting: Setting) -> float:
    """Return the bit flips that the kernel draws per evaluation, including those it discards."""
    search, flips = Search(setting, seed=0, run=0), 0
    while search.rank < search.top:
        search.advance(1)
        flips += search.progress.flipped
    return flips / (search.progress.iterations * setting.evaluations_per_iteration)
