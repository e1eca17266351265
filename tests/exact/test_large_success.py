"""The exact chance of success beyond the sizes of the dense chain."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from noisy_ea import InputError, Setting, exact_runtime, exact_success
from noisy_ea.exact.banded.success import banded_chances_within
from noisy_ea.exact.dense.hitting_time import chances_within
from project import DATA

REFERENCE = list(csv.DictReader((DATA / "success.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: ",".join(row.values()))
def test_the_chance_is_that_of_an_independent_solver(row):
    setting = Setting(row["selection"], int(row["n"]), int(row["lambda"]), q=float(row["q"]))
    budget = int(row["within_iterations"]) * setting.evaluations_per_iteration
    assert exact_success(setting, budget) == pytest.approx(float(row["success"]), abs=1e-9)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"stop": "sampled"},
        {"selection": "comma", "noise": "one-bit"},
        {"start_distance": 0},
        {"start_distance": 100},
    ],
)
def test_it_is_that_of_the_dense_chain_at_a_small_size(changes):
    setting, iterations = replace(Setting("plus", 100, 20, q=0.7), **changes), [300, 0, 100, 10**9]
    expected = chances_within(setting, iterations)
    assert banded_chances_within(setting, iterations) == pytest.approx(expected, abs=1e-10)


def test_the_whole_curve_at_figure_1s_largest_size_adds_up_to_the_exact_mean():
    setting = Setting("comma", 2**14, 135, q=1)
    chances = np.array(banded_chances_within(setting, range(40_000)))
    assert (1 - chances).sum() == pytest.approx(exact_runtime(setting).mean_iterations, rel=1e-8)


def test_a_huge_budget_is_refused_only_if_runs_would_use_it():
    assert exact_success(Setting("comma", 2048, 106, q=1), 1e50) == 1
    with pytest.raises(InputError, match="would take too long"):
        exact_success(Setting("plus", 2048, 1, q=0.01), 1e12)
