"""Our check of ourselves, over many seeds: few false alarms, and a wrong model is still caught."""

import numpy as np
import pytest
from pandas import DataFrame
from scipy.stats import binom

from noisy_ea.analysis.statistics import ALPHA
from noisy_ea.analysis.verdicts import agreement_test

SEEDS, RUNS = 500, 100
# From distance 1 without noise, the iterations are geometric. These are their chances to succeed.
ALMOST_CONSTANT = 1 - (1 - 0.05 * 0.95**19) ** np.arange(300, 601, 50)
SKEWED = np.array([1e-3])
MIXED = np.array([0.999, 0.9, 0.5, 0.1, 0.01])


def alarms(believed, true, runs=RUNS):
    count = 0
    for seed in range(SEEDS):
        sample = np.random.default_rng(seed).geometric(true, (runs, len(true)))
        points = {"runs": runs, "mean": sample.mean(axis=0), "sd": sample.std(axis=0)}
        points |= {"exact_mean": 1 / believed, "exact_sd": np.sqrt(1 - believed) / believed}
        count += agreement_test(DataFrame(points))["combined_p"] < ALPHA
    return count


@pytest.mark.parametrize(
    ("chances", "runs"), [(ALMOST_CONSTANT, RUNS), (SKEWED, 10), (MIXED, RUNS)]
)
def test_a_right_model_fails_for_at_most_one_seed_in_a_hundred(chances, runs):
    assert binom.sf(alarms(chances, chances, runs) - 1, SEEDS, ALPHA) > 0.01


@pytest.mark.parametrize(("chances", "factor"), [(MIXED, 0.75), (ALMOST_CONSTANT, 0.9)])
def test_a_wrong_model_is_caught(chances, factor):
    assert alarms(chances, factor * chances) > 0.8 * SEEDS


def test_one_absurd_run_is_not_excused_by_the_deviation_that_it_makes():
    sample = np.append(np.ones(RUNS - 1), 1e6)
    point = {"runs": RUNS, "mean": sample.mean(), "sd": sample.std()}
    assert (
        agreement_test(DataFrame([point | {"exact_mean": 1.01, "exact_sd": 0.1}]))["combined_p"]
        < ALPHA
    )
