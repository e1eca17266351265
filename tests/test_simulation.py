import math
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from literal import literal_iterations
from noisy_ea import InputError, Setting, exact_runtime, simulate
from noisy_ea.simulation.counts import WORDS, count_tables
from noisy_ea.simulation.search import Search

# Each family of tests below rejects a right simulator with at most this probability.
LEVEL = 0.01
SMALL = [
    Setting("plus", 2, 1, chi=1, q=1),
    Setting("comma", 2, 3, chi=0.5, q=0.3),
    Setting("comma", 2, 2, chi=1.9, q=2),
    Setting("plus", 8, 1, chi=1, q=0),
    Setting("plus", 7, 1, chi=1, q=0.05),
    Setting("comma", 8, 5, chi=1, q=0),
    Setting("plus", 6, 3, chi=2.5, q=0.7),
    Setting("comma", 6, 4, chi=0.4, q=1),
    Setting("plus", 4, 3, chi=1, q=3),
    Setting("comma", 4, 2, chi=3, q=2),
    Setting("plus", 7, 40, chi=1, q=1.5),
    Setting("plus", 6, 2, chi=1, q=1, stop="sampled"),
    Setting("comma", 6, 5, chi=1.5, q=2, stop="sampled"),
    Setting("plus", 6, 3, chi=1, q=1, noise="one-bit"),
    Setting("comma", 6, 4, chi=0.7, q=0.5, noise="one-bit", stop="sampled"),
    Setting("plus", 6, 1, chi=1, q=0.3, problem="leadingones"),
    Setting("comma", 6, 5, chi=1, q=1, problem="leadingones"),
    Setting("plus", 6, 3, chi=2, q=0.8, noise="one-bit", problem="leadingones", stop="sampled"),
]
LARGER = [
    Setting("plus", 1000, 96, chi=1, q=1),
    Setting("comma", 300, 500, chi=3, q=2, stop="sampled"),
    Setting("plus", 200, 1, chi=1, q=0.01),
    Setting("plus", 100, 7, chi=0.1, q=0.2),
    Setting("comma", 128, 67, chi=1, q=1, noise="one-bit"),
]


def name(setting):
    return "-".join(map(str, setting.columns().values()))


def iterations(setting, runs):
    return np.array([simulate(setting, seed=1, run=run).iterations for run in range(runs)])


def p_same_distribution(setting, **mistake):
    """Pearson's test on the runtimes, binned at the pooled sample's quantiles."""
    rng = random.Random(name(setting))
    samples = (
        iterations(setting, 10_000),
        [literal_iterations(setting, rng, **mistake) for _ in range(3000)],
    )
    edges = np.unique(np.quantile(np.concatenate(samples), np.arange(1, 20) / 20, method="lower"))
    counts = [np.bincount(np.searchsorted(edges, s), minlength=len(edges) + 1) for s in samples]
    return stats.chi2_contingency(counts).pvalue


@pytest.mark.parametrize("setting", SMALL, ids=name)
def test_runtime_is_distributed_as_in_the_literal_algorithm(setting):
    assert p_same_distribution(setting) > LEVEL / len(SMALL)


def test_that_comparison_notices_an_algorithm_that_keeps_the_noisy_string():
    assert p_same_distribution(Setting("comma", 6, 4, q=1), keep_noisy=True) < LEVEL / len(SMALL)


@pytest.mark.parametrize("setting", LARGER, ids=name)
def test_mean_matches_the_exact_solver(setting):
    runs, exact = 2000, exact_runtime(setting)
    z = (iterations(setting, runs).mean() - exact.mean_iterations) / exact.sd_iterations
    assert abs(z) * math.sqrt(runs) < stats.norm.isf(LEVEL / 2 / len(LARGER))


def test_noise_free_one_plus_one_on_leading_ones_matches_the_known_expectation():
    n, p = 50, 1 / 50
    known = ((1 - p) ** (1 - n) - (1 - p)) / (2 * p**2)  # Böttcher, Doerr and Neumann (2010).
    sample = iterations(Setting("plus", n, 1, problem="leadingones"), 4000)
    assert stats.ttest_1samp(sample, known).pvalue > LEVEL


@pytest.mark.parametrize(("chi", "lam"), [(1, 97), (0.001, 1), (63.5, 40), (20, 5000)])
def test_flip_counts_are_binomial_far_into_the_tails(chi, lam):
    tables = count_tables(Setting("comma", 64, lam, chi))
    above = [(WORDS - 1 - int(word)) / WORDS for word in tables.last_word[0, 0]]
    counts = int(tables.least[0, 0]) + np.arange(len(above))
    assert above == pytest.approx(stats.binom.sf(counts, 64 * lam, chi / 64), rel=1e-9, abs=2**-62)


@pytest.mark.parametrize("problem", ["onemax", "leadingones"])
def test_fitness_by_difference_equals_full_evaluation(problem):
    search = Search(Setting("comma", 40, 3, chi=3, q=2, problem=problem), seed=0, run=0)
    for _ in range(500):
        search.advance(1)
        bits = search.x if problem == "onemax" else np.cumprod(search.x)
        assert search.progress.fitness == bits.sum()


@pytest.mark.parametrize(("selection", "cost"), [("plus", 11), ("comma", 10)])
def test_whole_iterations_are_counted_and_plus_pays_for_the_parent(selection, cost):
    run = simulate(Setting(selection, 30, 10, q=0.5))
    assert run.evaluations == run.iterations * cost > 0


def test_a_run_depends_on_seed_setting_and_number_alone():
    setting = Setting("plus", 500, 87, chi=1, q=1)
    alone = [simulate(setting, 3, run) for run in range(20)]
    with ThreadPoolExecutor(4) as pool:
        retyped = Setting("plus", 500.0, np.int64(87), chi=1.0, q=1.0)
        backwards = list(pool.map(lambda run: simulate(retyped, 3, run), range(19, -1, -1)))
    assert backwards[::-1] == alone
    assert len(set(alone)) > 1
    assert [simulate(setting, 4, run) for run in range(20)] != alone


def test_a_budget_censors_exactly_the_runs_that_exceed_it():
    setting, budget = Setting("plus", 30, 1, q=0.05), 601
    free = [simulate(setting, run=run) for run in range(200)]
    capped = replace(free[0], iterations=300, evaluations=600, censored=True)
    expected = [run if run.evaluations <= budget else capped for run in free]
    assert 0 < expected.count(capped) < len(free)
    assert [simulate(setting, run=run, max_evaluations=budget) for run in range(200)] == expected


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"n": 1}, "n must be a whole number from 2"),
        ({"lam": 2.5}, "lambda must be a whole number"),
        ({"chi": 0}, "chi must be above 0"),
        ({"q": math.nan}, "q must be from 0 to 10"),
        ({"q": 2, "noise": "one-bit"}, "q must be from 0 to 1 "),
        ({"selection": "best"}, "selection must be plus or comma"),
        ({"lam": 10**8}, "at most 20,000,000 to simulate"),
    ],
)
def test_a_bad_setting_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        simulate(replace(Setting("plus", 10, 2), **change))
