import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from noisy_ea import InputError, Setting, exact_drift, exact_runtime, simulate
from noisy_ea.exact import solver
from noisy_ea.exact.banded import widening
from noisy_ea.exact.banded.fourth_moment import exact_kurtosis
from oracles import brute_force, high_precision
from project import DATA

ACCURACY = 1e-9
REFERENCE = list(csv.DictReader((DATA / "exact.csv").read_text().split()))
LARGE = list(csv.DictReader((DATA / "large_n.csv").read_text().split()))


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
@pytest.mark.slow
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


@pytest.mark.slow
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
        (Setting("plus", 10, 1, problem="leadingones"), "a function of the number of ones"),
        (Setting("plus", 2**20, 1, chi=2**18), "flip too many bits"),
        (Setting("plus", 10, 1, mu=2), "exact values need mu = 1"),
        (Setting("plus", 2**1000, 10**20, q=30), "below floating point"),
        (Setting("comma", 2**60, 582, q=1, noise="one-bit"), "no value can be trusted"),
    ],
)
def test_an_unsolvable_setting_is_refused(setting, message):
    with pytest.raises(InputError, match=message):
        exact_runtime(setting)


@pytest.mark.parametrize("row", LARGE, ids=lambda row: "-".join(row.values()))
def test_large_sizes_match_an_independent_solver(row):
    n = 2 ** int(row["log2_n"])
    setting = Setting(row["selection"], n, int(row["lambda"]), float(row["chi"]), float(row["q"]))
    runtime = exact_runtime(setting)
    assert runtime.mean_evaluations / n / math.log(n) == pytest.approx(
        float(row["mean_normalised"]), rel=1e-4
    )
    assert runtime.method == "chain and integral"


@pytest.mark.parametrize("stop", ["accepted", "sampled"])
@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 2**16, 155, q=1),
        Setting("comma", 140_001, 300, chi=2, q=0.5),
        Setting("comma", 2**16, 40, q=1),  # Its drift is negative near the optimum.
        Setting("plus", 2**16, 1, chi=0.5, q=2**-16),
        Setting("plus", 2**16, 155, q=0.9, noise="one-bit"),
        Setting("comma", 2**17, 300, q=0.5, noise="one-bit"),
    ],
    ids=str,
)
def test_the_integral_matches_the_whole_chain(setting, stop):
    setting = replace(setting, stop=stop)
    mean, sd = widening.whole_chain(setting)
    fine, quick = (solver.runtime_to(a, setting) for a in (solver.NINE_DIGITS, solver.FIVE_DIGITS))
    assert fine.method == quick.method == solver.INTEGRAL
    assert (fine.mean_iterations, fine.sd_iterations) == pytest.approx((mean, sd), rel=ACCURACY)
    assert quick.mean_iterations == pytest.approx(mean, rel=1e-5)
    assert quick.sd_iterations == pytest.approx(sd, rel=1e-3)


@pytest.mark.parametrize("n", [2**25, 10**30, 2**1000])
def test_the_noise_free_one_plus_one_follows_its_known_expansion(n):
    # Hwang et al.; the deviation is that of a Gumbel variable on the scale e n.
    mean, sd = moments(Setting("plus", n, 1))
    assert mean / n == pytest.approx(math.e * math.log(n) - 1.8925417883, rel=1e-6)
    assert sd / n == pytest.approx(math.e * math.pi / 6**0.5, rel=0.1)


def test_the_deviation_keeps_nine_digits_at_a_large_lambda():
    setting = Setting("plus", 270_000, 10**7, chi=5)
    assert exact_runtime(setting).method == solver.INTEGRAL
    assert moments(setting) == pytest.approx(widening.whole_chain(setting), rel=ACCURACY)


def test_the_integral_follows_the_whole_chain_for_a_huge_population():
    """At λ = 2^200 the drift is a staircase, which the quadrature has to resolve."""
    setting = Setting("comma", 2**15, 2**200, q=1)
    quick = solver.runtime_to(solver.FIVE_DIGITS._replace(least_n=2, roughness=1e-2), setting)
    assert quick.method == solver.INTEGRAL
    assert quick.mean_iterations == pytest.approx(widening.whole_chain(setting)[0], rel=1e-3)


def test_an_explosion_at_a_large_size_is_infinite_and_the_drift_keeps_its_limit():
    assert moments(Setting("comma", 2**1000, 3465, q=1)) == (math.inf, math.inf)
    with pytest.raises(InputError, match=r"at most 2\^24 for the drift"):
        exact_drift(Setting("comma", 2**1000, 9704, q=1))


@pytest.mark.slow
def test_the_kurtosis_is_nine_for_a_long_wait_and_matches_simulation_in_figure_1():
    assert exact_kurtosis(Setting("plus", 1024, 1, q=0.01)) == pytest.approx(9, abs=1e-3)
    setting = Setting("comma", 64, 58, q=1)
    batches = np.reshape([simulate(setting, 0, run).iterations for run in range(40_000)], (20, -1))
    sample = stats.kurtosis(batches, axis=1, fisher=False, bias=False)
    assert stats.ttest_1samp(sample, exact_kurtosis(setting)).pvalue > 0.01
    assert stats.ttest_1samp(sample, 4).pvalue < 0.01
