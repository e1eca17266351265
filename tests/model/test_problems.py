"""Further problems, mutations and noise: their tables, and their exact values."""

import csv
import json
import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import stats

from literal import by_ones
from noisy_ea import InputError, Setting, exact_drift, exact_runtime, exact_success, simulate
from noisy_ea.cli import main
from noisy_ea.exact.dense.hitting_time import dense_drift, dense_moments
from noisy_ea.model.keys import CHOICE_KEYS, KEYS
from project import DATA

# Each family of tests below rejects a right simulator with at most this probability.
LEVEL = 0.01
REFERENCE = list(csv.DictReader((DATA / "problems.csv").read_text().splitlines()))
# From the repository ljialin/ntuple: of 10,000 runs, those that end within 500 evaluations.
PUBLIC_SUCCESSES = {1: 8016, 2: 7483, 3: 6772, 4: 5983, 5: 5109, 10: 2110, 20: 436}


def setting_of(row):
    cells = {key: row[key] for key in KEYS if row.get(key)}
    return Setting.from_columns({k: v if k in CHOICE_KEYS else float(v) for k, v in cells.items()})


def name(setting):
    return "-".join(map(str, setting.columns().values()))


QUICK = [setting_of(row) for row in REFERENCE if float(row["mean_iterations"]) < 1000]


@pytest.mark.parametrize("problem", ["jump", "cliff", "plateau"])
@pytest.mark.parametrize("k", [1, 3, 9])
def test_a_named_problem_has_the_values_of_its_definition(problem, k):
    setting = Setting("plus", 9, 1, problem=problem, k=k)
    assert list(setting.fitness_table()) == [by_ones(setting, ones) for ones in range(10)]


def test_rounding_does_not_decide_a_tie():
    table = Setting("plus", 10, 1, problem="abs(ones/n - 1/2)").fitness_table()
    assert table == table[::-1]


def test_a_problem_is_one_setting_however_it_is_spelled():
    typed = Setting("plus", 9, 1, problem="MAX(ones,n-ones)", k=4)
    assert typed == Setting("plus", 9, 1, problem="max(ones, n - ones)")
    assert Setting("plus", 9, 1, problem="-ones").problem == "(-ones)"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"problem": "jmup"}, "write jump instead"),
        ({"problem": "n"}, "does not depend on ones"),
        ({"problem": "zeros + 1"}, "cannot use 'zeros'"),
        ({"problem": "__import__('os').getcwd() + ones"}, "cannot use"),
        ({"problem": "ln(ones)"}, "no finite value.* at ones = 0, n = 10"),
        ({"problem": "1 / (ones - k)", "k": 4}, "no finite value.* at ones = 4"),
        ({"problem": "1 - exp(-1000 * ones)"}, "near 1, at ones = 3 and ones = 4, that 1,200"),
        ({"problem": "floor(exp(ln(ones + 1)))"}, "more than 1,200 digits to tell 2 from 2"),
        ({"problem": "exp(exp(exp(ones)))"}, "beyond 1e300 at ones = 2"),
        ({"problem": "ones", "n": 2**17}, "n must be at most 65536"),
        ({"problem": "jump"}, "k is missing"),
        ({"problem": "cliff", "k": 11}, "k must be a whole number from 1 to 10"),
        ({"problem": "ones * k", "k": math.nan}, "k must be a number"),
        ({"mutation": "one-bit", "chi": 2}, "chi is only for standard mutation"),
        ({"beta": 2}, "beta is only for heavy-tailed mutation"),
        ({"p": 1.5}, "p must be from 0 to 1"),
    ],
)
def test_a_bad_setting_gets_one_message(change, message):
    with pytest.raises(InputError, match=message):
        replace(Setting("plus", 10, 2), **change)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: name(setting_of(row)))
def test_exact_values_match_an_independent_chain(row):
    setting = setting_of(row)
    runtime = exact_runtime(setting)
    budget = int(row["within_iterations"]) * setting.evaluations_per_iteration
    assert runtime.method == "dense chain"
    assert runtime.mean_iterations == pytest.approx(float(row["mean_iterations"]), rel=1e-8)
    assert runtime.sd_iterations == pytest.approx(float(row["sd_iterations"]), rel=1e-8)
    assert exact_success(setting, budget) == pytest.approx(float(row["success"]), rel=1e-5, abs=0)


@pytest.mark.parametrize("n", [2, 100, 1000])
def test_randomised_local_search_is_a_coupon_collector(n):
    harmonic = np.cumsum([0, *(1 / np.arange(1, n + 1))])
    known = n * stats.binom.pmf(np.arange(n + 1), n, 0.5) @ harmonic
    setting = Setting("plus", n, 1, mutation="one-bit")
    assert exact_runtime(setting).mean_iterations == pytest.approx(known, rel=1e-10)
    assert exact_drift(setting) == pytest.approx(np.arange(n + 1) / n)


@pytest.mark.parametrize(("n", "k"), [(100, 8), (300, 40), (400, 100)])
def test_on_jump_the_wait_for_the_jump_is_all_that_counts(n, k):
    """A pivot of 1 - stay would give no digit of these."""
    wait = float(n) ** k * (1 - 1 / n) ** (k - n)
    setting = Setting("plus", n, 1, problem="jump", k=k)
    runtime = exact_runtime(setting)
    assert (runtime.mean_iterations, runtime.sd_iterations) == pytest.approx((wait, wait), rel=1e-9)
    if wait < 1e99:
        assert exact_success(setting, 2 * wait) == pytest.approx(1 - 1 / math.e, rel=1e-9)


def test_a_run_that_can_be_trapped_has_no_finite_mean_but_a_chance():
    setting = Setting("plus", 6, 1, problem="jump", k=2, mutation="one-bit")
    assert exact_runtime(setting).mean_evaluations == math.inf
    # It starts at the optimum, or next to it and then flips the one zero first.
    assert exact_success(setting, 1e18) == pytest.approx((1 + 6 / 6) / 64)


@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 2, 1, q=1),
        Setting("comma", 200, 74, q=1, stop="sampled"),
        Setting("plus", 100, 1, q=1),
        Setting("comma", 60, 2, chi=3, q=0.5, noise="one-bit"),
        Setting("plus", 50, 2**100, q=40),
    ],
    ids=name,
)
def test_both_solvers_agree_on_onemax(setting):
    assert dense_moments(setting) == pytest.approx(astuple(exact_runtime(setting))[:2], rel=1e-8)
    assert dense_drift(setting) == pytest.approx(exact_drift(setting), rel=1e-8, abs=1e-13)


def test_without_noise_a_parent_that_keeps_its_value_saves_only_its_evaluations():
    textbook = exact_runtime(Setting("plus", 100, 1, reevaluate=False))
    assert textbook.mean_evaluations == pytest.approx(1069.5384972597178, rel=1e-9)
    spared = Setting("plus", 100, 1, q=1, p=0, reevaluate=False)
    assert exact_runtime(spared).mean_evaluations == pytest.approx(textbook.mean_evaluations)
    with pytest.raises(InputError, match="need reevaluate, no noise, or onemax"):
        exact_runtime(replace(spared, p=0.1))


@pytest.mark.parametrize(
    ("setting", "budget", "message"),
    [
        (Setting("plus", 2**18 + 1, 1), 10, r"needs n up to 2\^18"),
        (Setting("plus", 1001, 1, p=0.5), 10, "need n up to 1000, except on onemax"),
        (Setting("plus", 10, 1, mu=2), 10, "need mu = 1"),
        (Setting("plus", 10, 1), None, "max_evaluations must be a number"),
    ],
)
def test_a_chance_that_cannot_be_computed_is_refused(setting, budget, message):
    with pytest.raises(InputError, match=message):
        exact_success(setting, budget)


def p_of_successes(simulated, solved, runs=4000):
    budget = int(exact_runtime(simulated).mean_evaluations)
    successes = sum(not simulate(simulated, 1, run, budget).censored for run in range(runs))
    return stats.binomtest(successes, runs, exact_success(solved, budget)).pvalue


@pytest.mark.parametrize("setting", QUICK, ids=name)
def test_the_share_of_runs_within_a_budget_matches_the_exact_chance(setting):
    assert p_of_successes(setting, setting) > LEVEL / len(QUICK)


@pytest.mark.parametrize(("index", "mistake"), [(4, {"p": 0.4}), (5, {"beta": 1.5})])
def test_that_comparison_notices_a_wrong_operator(index, mistake):
    assert p_of_successes(QUICK[index], replace(QUICK[index], **mistake)) < LEVEL / len(QUICK)


def p_of_public_successes(samples, **mistake):
    setting, runs = Setting("plus", 10, 1, q=1, noise="gaussian", samples=samples), 10_000
    ours = sum(not simulate(replace(setting, **mistake), 1, i, 500).censored for i in range(runs))
    theirs = PUBLIC_SUCCESSES[samples]
    return stats.fisher_exact([[ours, runs - ours], [theirs, runs - theirs]]).pvalue


@pytest.mark.parametrize("samples", PUBLIC_SUCCESSES)
@pytest.mark.slow
def test_success_under_gaussian_noise_matches_public_data(samples):
    assert p_of_public_successes(samples) > LEVEL / len(PUBLIC_SUCCESSES)


def test_that_comparison_notices_the_other_stopping_rule():
    assert p_of_public_successes(1, stop="sampled") < LEVEL / len(PUBLIC_SUCCESSES)


@pytest.mark.parametrize("row", REFERENCE[2::3], ids=lambda row: name(setting_of(row)))
def test_the_command_takes_the_same_keys(row, capsys):
    flags = [f"--{key}={row[key]}" for key in KEYS if row.get(key)]
    budget = int(row["within_iterations"]) * setting_of(row).evaluations_per_iteration
    main(["exact", *flags, f"--max-evaluations={budget}", "--json"])
    answer = json.loads(capsys.readouterr().out)
    for key in ("mean_iterations", "success"):
        assert answer[key] == pytest.approx(float(row[key]), rel=1e-5)
    assert "formula_iterations" not in answer
