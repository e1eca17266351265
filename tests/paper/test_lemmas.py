"""The paper's quantities, its lemmas and its conventions."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from noisy_ea import Setting, exact_drift
from noisy_ea.paper import symbols
from noisy_ea.paper.figures.published import conventions
from noisy_ea.paper.lemmas import clauses, drift, table1
from noisy_ea.proofs import constants
from noisy_ea.simulation import search


def test_the_proofs_bound_is_its_sum_over_all_distances():
    n, lam, r = 1024, 97, 2 - 2 / 1024
    h = [
        1 / 4 if d > n / math.log(lam) else r / 2 / math.exp(r) * min(1, lam * d / n)
        for d in range(1, n + 1)
    ]
    expected = 2 * lam * sum(1 / value for value in h)
    assert constants.proof_bound(Setting("comma", n, lam, q=1)) == pytest.approx(expected)


def test_the_bound_and_lemma_12s_constant_are_the_papers():
    assert 1000 * symbols.bound(1000, 100) == pytest.approx(6907.755 + 10**5 * 1.527180 / 4.605170)
    assert symbols.lemma12_constant(1, 1) == pytest.approx(13.75, abs=0.005)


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
    table = clauses.by_setting({setting: drift.distance_profile(setting) for setting in settings})
    assert (table.query("lemma == 12")["ratio"] >= 1).tolist() == [False, True]


def test_table_1_notices_a_simulator_with_the_wrong_noise(monkeypatch):
    settings, count = [Setting("comma", 16, 50_000, q=1)], search.count_flipped_bits
    assert table1.table1(settings, seed=0)["holds"].all()
    monkeypatch.setattr(
        search, "count_flipped_bits", lambda s, seed: count(replace(s, q=0.8), seed)
    )
    assert not table1.table1(settings, seed=0)["holds"].any()


def test_the_conventions_are_read_from_the_numbers_and_not_assumed():
    """These points round λ up and divide by runs - 1."""
    samples = 60 * np.random.default_rng(0).integers(30, 90, (12, 100))
    points = pd.DataFrame(
        {"experiment": "figure1", "selection": "plus", "n": 64, "lambda": 58, "runs": 100}
        | {"unit": "evaluations", "stop": "accepted", "exact_mean": 1000, "exact_sd": 100}
        | {"mean": samples.mean(axis=1), "sd": samples.std(axis=1, ddof=1)}
    )
    fits = conventions(points).set_index("candidate")["fits"]
    assert fits[["up", "down", "accepted"]].tolist() == [True, False, False]
    fits = conventions(points.assign(**{"lambda": 59})).set_index("candidate")["fits"]
    assert fits[["divisor: runs − 1", "divisor: runs"]].tolist() == [True, False]
