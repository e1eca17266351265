import csv
import json
import math
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import stats

import pinned
from literal import literal_iterations
from noisy_ea import InputError, Setting, exact_runtime, simulate
from noisy_ea.model.keys import CHOICES, KEYS
from noisy_ea.simulation.counts import WORDS, count_tables
from noisy_ea.simulation.readable.evolution import Evolution
from noisy_ea.simulation.runner import run_once
from noisy_ea.simulation.search import Search
from noisy_ea.simulation.streams import count_ones
from noisy_ea.simulation.versions import stream_version
from pinned import GENERAL, LARGER, PIN_COMMAND, SMALL, first_runs, name, read_pins
from project import DATA

# Each family of tests below rejects a right simulator with at most this probability.
LEVEL = 0.01
# In the comparison with the literal algorithm, both sides stop here: some algorithms can get stuck.
MOST_ITERATIONS = 1000
# Each setting of the literal comparison, and whether the readable simulator runs it.
COMPARED = [*product(SMALL, (False, True)), *product(GENERAL, [True])]
REFERENCE = list(csv.DictReader((DATA / "algorithms.csv").read_text().split()))


def iterations(setting, runs, readable=False, budget=None):
    return np.array(
        [run_once(setting, 1, i, budget, readable=readable).run.iterations for i in range(runs)]
    )


@cache
def literal_sample(setting, **mistake):
    rng = random.Random(name(setting))
    return [literal_iterations(setting, rng, MOST_ITERATIONS, **mistake) for _ in range(2000)]


def p_same_distribution(setting, readable=False, **mistake):
    """Pearson's test on the runtimes, binned at the pooled sample's quantiles."""
    budget = MOST_ITERATIONS * setting.evaluations_per_iteration
    samples = iterations(setting, 4000, readable, budget), literal_sample(setting, **mistake)
    assert np.mean(samples[0] < MOST_ITERATIONS) > 1 / 4, "Few runs end; take an easier setting."
    edges = np.unique(np.quantile(np.concatenate(samples), np.arange(1, 20) / 20, method="lower"))
    edges = edges[edges < MOST_ITERATIONS]  # No run lies beyond the budget.
    counts = [np.bincount(np.searchsorted(edges, s), minlength=len(edges) + 1) for s in samples]
    return stats.chi2_contingency(counts).pvalue


@pytest.mark.parametrize(
    ("setting", "readable"), COMPARED, ids=[f"{name(s)}-{readable}" for s, readable in COMPARED]
)
@pytest.mark.slow
def test_runtime_is_distributed_as_in_the_literal_algorithm(setting, readable):
    assert p_same_distribution(setting, readable) > LEVEL / len(COMPARED)


def test_that_comparison_covers_every_key_and_every_choice():
    columns = [setting.all_columns() for setting, _ in COMPARED]
    seen = {name: {row[name] for row in columns} for name in KEYS}
    advice = "Add a setting with the new value at the end of GENERAL, in tests/helpers/pinned.py."
    # tests/exact/test_start.py holds the start against the solver.
    assert [name for name in KEYS if len(seen[name]) < 2] == ["start_distance"], advice
    for key, choices in CHOICES.items():
        assert seen[key] == set(choices), advice


@pytest.mark.parametrize(
    ("setting", "mistake"),
    [
        (Setting("comma", 6, 4, q=1), "keep_noisy"),
        (GENERAL[0], "keep_noisy"),
        (SMALL[0], "parents_win_ties"),  # Ties are common only at the smallest n.
    ],
)
def test_that_comparison_notices_a_wrong_algorithm(setting, mistake):
    assert p_same_distribution(setting, True, **{mistake: True}) < LEVEL / len(COMPARED)


@pytest.mark.parametrize(("readable", "runs"), [(False, 2000), (True, 400)])
@pytest.mark.parametrize("setting", LARGER, ids=name)
def test_mean_matches_the_exact_solver(setting, readable, runs):
    exact = exact_runtime(setting)
    z = (iterations(setting, runs, readable).mean() - exact.mean_iterations) / exact.sd_iterations
    assert abs(z) * math.sqrt(runs) < stats.norm.isf(LEVEL / 4 / len(LARGER))


def least_p_of_shares(row, **change):
    numbers = {key: float(row[key]) for key in ("n", "chi", "q", "mu", "samples")}
    options = {"noise": row["noise"], "reevaluate": row["reevaluate"] == "true"}
    setting = Setting(row["selection"], lam=int(row["lambda"]), **numbers | options | change)
    runs, theirs = 4000, int(row["runs"])
    ours = np.array([simulate(setting, 1, run, 10**4).evaluations for run in range(runs)])
    counts = (
        ((ours <= int(row[key])).sum(), round(float(row[f"share_{key}"]) * theirs))
        for key in ("lower", "median", "upper")
    )
    return min(stats.chi2_contingency([[a, runs - a], [b, theirs - b]]).pvalue for a, b in counts)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: "-".join(list(row.values())[:9]))
def test_quartiles_match_an_independent_simulator(row):
    assert least_p_of_shares(row) > LEVEL / 3 / len(REFERENCE)


def test_that_comparison_notices_one_parent_more():
    assert least_p_of_shares(REFERENCE[1], mu=5) < LEVEL / 3 / len(REFERENCE)


def test_each_version_of_the_streams_keeps_its_runs():
    pins = read_pins()
    for setting in (*SMALL, *GENERAL, *LARGER):
        runs = pins.get(stream_version(setting), {}).get(name(setting))
        assert runs, f"No runs are pinned for {name(setting)}. To pin them: {PIN_COMMAND}"
        assert first_runs(setting) == runs, (
            f"The runs of {name(setting)} have changed, so stored runs no longer repeat. Undo "
            "that, or give the simulator a new version in simulation/versions.py and pin it."
        )


@pytest.mark.parametrize(
    "setting", [*LARGER[2:], GENERAL[0], GENERAL[5], GENERAL[9], SMALL[16]], ids=name
)
@pytest.mark.parametrize("budget", [None, 700])
def test_a_trace_changes_no_run_and_holds_the_first_time_of_each_best_fitness(setting, budget):
    for number in range(5):
        run, trace, _ = run_once(setting, 2, number, budget, traced=True)
        assert run == simulate(setting, 2, number, budget)
        search = (Search if setting.is_plain else Evolution)(setting, 2, number)
        expected = [(0, search.rank)]
        while search.rank < search.top and search.iterations < run.iterations:
            search.advance(1)
            if search.rank > expected[-1][1] and search.iterations <= run.iterations:
                expected.append(
                    (search.iterations * setting.evaluations_per_iteration, search.rank)
                )
        assert trace == expected


@pytest.mark.parametrize("problem", ["onemax", "leadingones"])
def test_every_parents_fitness_equals_its_full_evaluation(problem):
    setting = Setting("plus", 60, 7, chi=3, q=3, problem=problem, mu=5)
    evolution = Evolution(setting, seed=0, run=0)
    for _ in range(300):
        evolution.advance(1)
        strings, ones, *_ = evolution.parents
        assert ones.tolist() == count_ones(setting, strings).tolist()


@pytest.mark.parametrize(
    ("options", "cost"),
    [({"mu": 3, "samples": 2}, 26), ({"mu": 3, "samples": 2, "reevaluate": False}, 20)],
)
def test_samples_and_parents_are_paid_for(options, cost):
    run = simulate(Setting("plus", 30, 10, q=0.1, **options))
    assert run.evaluations == run.iterations * cost > 0


@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 40, 2, q=40),
        Setting("comma", 200, 1, problem="leadingones"),
        Setting("comma", 200, 2, mu=2),
        Setting("plus", 100, 1, problem="jump", k=10),
    ],
    ids=name,
)
def test_a_run_that_would_never_end_is_refused_unless_it_has_a_budget(setting, monkeypatch):
    monkeypatch.setattr("noisy_ea.api.single_run.PATIENCE", 10**4)
    monkeypatch.setattr("noisy_ea.api.single_run.DEFAULT_BUDGETS", 1)
    with pytest.raises(InputError, match=r"may never be.*Give max_evaluations"):
        simulate(setting)
    assert simulate(setting, max_evaluations=10**5).censored


def test_a_long_run_that_will_end_is_not_refused(monkeypatch):
    monkeypatch.setattr("noisy_ea.api.single_run.PATIENCE", 0)
    assert simulate(Setting("plus", 2**16, 155, q=1)).evaluations > 5 * 10**6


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
        ({"n": 2**25}, r"n must be at most 2\^24 to simulate, not 2\^25"),
        ({"selection": "comma", "mu": 3}, "lambda must be at least mu = 3"),
        ({"selection": "comma", "reevaluate": False}, "only under plus selection"),
        ({"samples": 0}, "samples must be a whole number from 1"),
        ({"reevaluate": "no"}, "reevaluate must be true or false"),
        ({"n": 2**20, "mu": 1000}, r"mu \* n must be at most"),
    ],
)
def test_a_bad_setting_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        simulate(replace(Setting("plus", 10, 2), **change))


def test_a_budget_may_be_an_array_of_one_number():
    setting = Setting("plus", 16, 4, q=1)
    assert simulate(setting, 0, 0, np.array(100)) == simulate(setting, 0, 0, 100)


def test_the_pinning_command_adds_what_is_missing_and_changes_nothing_else(tmp_path, monkeypatch):
    expected, incomplete = read_pins(), read_pins()
    for pins in (expected, incomplete):
        pins[stream_version(SMALL[0])][name(SMALL[0])] = [1, 2, 3, 4]
    del incomplete[stream_version(SMALL[1])][name(SMALL[1])]
    monkeypatch.setattr(pinned, "PINS", tmp_path / "streams.json")
    pinned.PINS.write_text(json.dumps(incomplete))
    pinned.pin_new_settings()
    assert read_pins() == expected
