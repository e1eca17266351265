import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from noisy_ea import Setting, exact_drift, exact_runtime
from noisy_ea.analysis import summary
from noisy_ea.analysis.statistics import half_interval
from noisy_ea.paper import drift, lemmas, theorem
from noisy_ea.paper.comparison import in_evaluations
from noisy_ea.paper.conventions import conventions
from noisy_ea.questions import extensions


def runs_of(evaluations, censored=0):
    point = {"experiment": "e", "algorithm": "a", "n": 8, "lambda": 1}
    return pd.DataFrame(point | {"evaluations": evaluations, "censored": censored})


def test_a_censored_run_leaves_a_lower_bound_and_no_mean():
    (row,) = summary.summarise(runs_of([10, 20, 60], censored=[0, 0, 1])).itertuples()
    assert (row.runs, row.censored, row.mean_at_least) == (3, 1, 30)
    assert np.isnan([row.mean, row.sd, row.mean_normalised, row.sd_normalised]).all()


def test_the_confidence_interval_is_students():
    sample = [3, 8, 9, 20]
    table = summary.summarise(runs_of(sample))
    _, high = stats.ttest_1samp(sample, 0).confidence_interval(0.95)
    assert 10 + half_interval(table["sd"], table["runs"])[0] == pytest.approx(high)


def test_the_bound_and_lemma_12s_constant_are_the_papers():
    bound = theorem.bound(pd.DataFrame({"n": [1000], "lambda": [100]}))[0]
    assert bound == pytest.approx(6907.755 + 10**5 * 1.527180 / 4.605170)
    assert theorem.lemma12_constant(1, 1) == pytest.approx(13.75, abs=0.005)


@pytest.mark.parametrize(
    ("ratio", "outcome"),
    [(lambda n: 12 - 20 / np.log(n), "bounded"), (np.log, "unbounded"), (np.sqrt, "unbounded")],
)
def test_the_criterion_tells_a_constant_from_a_logarithm(ratio, outcome):
    n = 2.0 ** np.arange(10, 19, 2)
    ratios = {f"over_bound_{stop}": ratio(n) for stop in theorem.STOPS}
    series = pd.DataFrame({"series": "s", "selection": "plus", "n": n} | ratios)
    assert theorem.criterion({"growth": series})["outcome"].tolist() == [outcome]


def test_the_drift_bound_for_a_drift_of_one_is_the_mean_start():
    assert drift.variable_drift_bound(np.ones(10)) == pytest.approx(5)
    assert drift.variable_drift_bound(np.array([1, 1, -0.1, 1])) == math.inf


def test_the_noisy_winners_drift_is_the_true_one_without_noise():
    setting = Setting("comma", 30, 20, chi=2, q=0)
    profile = drift.distance_profile(setting)
    noisy = (profile["positive"] - profile["negative"]).tolist()
    assert noisy == pytest.approx(exact_drift(setting)[1:])


def test_lemma_12_fails_where_lambda_is_too_small():
    settings = [Setting("comma", 256, lam, q=1) for lam in (16, 77)]
    table = lemmas.by_setting({setting: drift.distance_profile(setting) for setting in settings})
    assert (table.query("lemma == 12")["ratio"] >= 1).tolist() == [False, True]


def test_table_1_notices_a_simulator_with_the_wrong_noise(monkeypatch):
    settings, count = [Setting("comma", 16, 50_000, q=1)], lemmas.count_flipped_bits
    assert lemmas.table1(settings, seed=0)["holds"].all()
    monkeypatch.setattr(
        lemmas, "count_flipped_bits", lambda s, seed: count(replace(s, q=0.8), seed)
    )
    assert not lemmas.table1(settings, seed=0)["holds"].any()


def test_the_conventions_are_read_from_the_numbers_and_not_assumed():
    """These points round λ up and divide by runs - 1."""
    samples = 60 * np.random.default_rng(0).integers(30, 90, (12, 100))
    points = pd.DataFrame(
        {"experiment": "figure1", "selection": "plus", "n": 64, "lambda": 58, "runs": 100}
        | {"unit": "evaluations", "stop": "accepted", "exact_mean": 1000, "exact_sd": 100}
        | {"mean": samples.mean(axis=1), "sd": samples.std(axis=1, ddof=1)}
    )
    fits = conventions(in_evaluations(points)).set_index("candidate")["fits"]
    assert fits[["up", "down", "accepted"]].tolist() == [True, False, False]
    fits = conventions(points.assign(**{"lambda": 59})).set_index("candidate")["fits"]
    assert fits[["divisor: runs − 1", "divisor: runs"]].tolist() == [True, False]


@pytest.mark.parametrize(("selection", "q"), [("comma", 1), ("plus", 0.5), ("plus", 0)])
def test_the_search_over_lambda_finds_what_trying_every_lambda_finds(selection, q):
    setting = Setting(selection, 64, 100, q=q)
    means = {k: exact_runtime(replace(setting, lam=k)).mean_evaluations for k in range(1, 101)}
    best = min(means, key=means.get)
    smallest = min(lam for lam in means if means[lam] <= 2 * means[best])
    (row,) = extensions.best_lambdas(extensions.scan_lambda(setting)).itertuples()
    assert (row.best_lambda, row.smallest_lambda) == (best, smallest)


def test_the_leading_ones_expectation_is_the_known_closed_form():
    closed_form = (0.99**-99 - 0.99) / (2 * 0.01**2)
    assert extensions.leading_ones_iterations(100, chi=1) == pytest.approx(closed_form)
