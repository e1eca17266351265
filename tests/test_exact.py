import csv
import math
from pathlib import Path

import pytest

from noisy_ea import InputError, Setting, exact_drift, exact_runtime
from oracles import brute_force, high_precision

ACCURACY = 1e-9
REFERENCE = list(csv.DictReader((Path(__file__).parent / "data/exact.csv").read_text().split()))


def moments(setting):
    runtime = exact_runtime(setting)
    return runtime.mean_iterations, runtime.sd_iterations


@pytest.mark.parametrize("selection", ["plus", "comma"])
@pytest.mark.parametrize("stop", ["accepted", "sampled"])
@pytest.mark.parametrize(
    ("n", "lam", "chi", "q", "noise"),
    [
        (2, 1, 1, 1, "bitwise"),
        (2, 4, 0.3, 1.5, "bitwise"),
        (3, 2, 1, 0, "bitwise"),
        (4, 2, 2.5, 0.7, "bitwise"),
        (2, 3, 1, 1, "one-bit"),
        (4, 2, 0.5, 0.4, "one-bit"),
    ],
)
def test_runtime_and_drift_match_brute_force_over_strings(selection, stop, n, lam, chi, q, noise):
    setting = Setting(selection, n, lam, chi, q, stop, noise)
    mean, sd, drift = brute_force(setting)
    assert moments(setting) == pytest.approx((mean, sd), rel=ACCURACY)
    assert exact_drift(setting) == pytest.approx(drift, rel=ACCURACY, abs=1e-13)


@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 2, 10**5, chi=1, q=1),
        Setting("plus", 30, 10**5, chi=1, q=3),
        Setting("comma", 30, 10**5, chi=0.01, q=1, stop="sampled"),
        Setting("comma", 40, 2, chi=1, q=1),
        Setting("plus", 30, 1, chi=1e-6, q=0.5),
        Setting("plus", 24, 3, chi=23.99, q=0),
        Setting("comma", 24, 5, chi=1, q=24),
        Setting("comma", 36, 20, chi=0.5, q=30),
    ],
    ids=str,
)
def test_runtime_matches_high_precision_arithmetic(setting):
    assert moments(setting) == pytest.approx(high_precision(setting), rel=ACCURACY)


# From Summary/fullResults.csv in the repository NathanBuskulic/OneMaxOptimal.
@pytest.mark.parametrize(
    ("n", "iterations"),
    [
        (100, 1069.5384972597178),
        (500, 7509.335324374188),
        (1000, 16894.68929638156),
        (2000, 37548.64560472871),
    ],
)
def test_noise_free_one_plus_one_matches_public_values(n, iterations):
    assert moments(Setting("plus", n, 1))[0] == pytest.approx(iterations, rel=ACCURACY)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: "-".join(list(row.values())[:7]))
def test_runtime_matches_an_independent_solver(row):
    numbers = (float(row[key]) for key in ("n", "lambda", "chi", "q"))
    runtime = exact_runtime(Setting(row["selection"], *numbers, row["stop"], row["noise"]))
    for key in ("mean_evaluations", "sd_evaluations"):
        assert getattr(runtime, key) == pytest.approx(float(row[key]), rel=ACCURACY)


def test_a_random_walk_needs_about_two_to_the_n_steps_up_to_the_edge_of_floating_point():
    # Kac's lemma: a return takes 2^n steps, and at rate 1/2 a return is a fresh start.
    assert moments(Setting("comma", 1000, 1, chi=500))[0] == pytest.approx(2.0**1000, rel=ACCURACY)


@pytest.mark.parametrize("setting", [Setting("comma", 4096, 1), Setting("plus", 3000, 1, 8, 1)])
def test_a_value_beyond_floating_point_is_infinite(setting):
    assert moments(setting) == (math.inf, math.inf)


def test_plus_selection_never_ends_when_noise_inverts_every_bit():
    assert moments(Setting("plus", 4, 2, q=4)) == (math.inf, math.inf)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        (Setting("plus", 10, 1, problem="leadingones"), "onemax only"),
        (Setting("plus", 2**20, 1, chi=2**18), "flip too many bits"),
    ],
)
def test_an_unsolvable_setting_is_refused(setting, message):
    with pytest.raises(InputError, match=message):
        exact_runtime(setting)
