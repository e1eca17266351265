import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from pandas import Series
from scipy.stats import chisquare

from noisy_ea import InputError, Setting, exact_runtime, exact_success, formula_iterations
from noisy_ea.analysis.statistics import ALPHA, chi_squared
from noisy_ea.exact.banded import widening
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.keys import CHOICE_KEYS
from noisy_ea.model.traps import never_ends
from noisy_ea.simulation.runner import run_once
from project import DATA

FIGURE_1 = Setting("comma", 256, 77, q=1)
RUNS = 400
SIMULATED = [
    (replace(FIGURE_1, start_distance=2), False),
    (replace(FIGURE_1, start_distance=2), True),
    (Setting("plus", 40, 12, q=0.5, stop="sampled", start_distance=40), False),
    (Setting("plus", 40, 3, q=0.1, noise="one-bit", start_distance=7), False),
    (Setting("plus", 12, 4, q=0.3, problem="jump", k=2, start_distance=2), True),
    (
        Setting("comma", 14, 6, problem="cliff", k=3, mutation="heavy-tailed", start_distance=1),
        True,
    ),
]


def reference_rows():
    with (DATA / "start.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("row", reference_rows(), ids=lambda row: "-".join(row.values())[:40])
def test_the_solvers_match_the_reference(row):
    given = {key: text for key, text in row.items() if text}
    numbers = {key: Formula.parse(given[key])() for key in given.keys() - CHOICE_KEYS}
    found = exact_runtime(Setting.from_columns(given | numbers))
    assert found.mean_iterations == pytest.approx(numbers["mean_iterations"], rel=1e-8)
    assert found.sd_iterations == pytest.approx(numbers["sd_iterations"], rel=1e-8)


@pytest.mark.parametrize(("n", "k"), [(10, 2), (60, 5)])
def test_from_the_local_optimum_of_jump_the_time_is_geometric(n, k):
    setting = Setting("plus", n, 1, problem="jump", k=k, start_distance=k)
    mean = n**k * (1 - 1 / n) ** (k - n)
    assert exact_runtime(setting).mean_iterations == pytest.approx(mean, rel=1e-10)
    within = -math.expm1(500 * math.log1p(-1 / mean))
    assert exact_success(setting, 1000) == pytest.approx(within, rel=1e-8)


@pytest.mark.parametrize("n", [100, 2**20, 2**1000], ids=["chain", "2^20", "2^1000"])
def test_the_last_step_of_the_one_plus_one_ea_at_any_size(n):
    mean = n * math.exp((1 - n) * math.log1p(-1 / n))
    found = exact_runtime(Setting("plus", n, 1, start_distance=1)).mean_iterations
    assert found == pytest.approx(mean, rel=1e-8)


@pytest.mark.parametrize("distance", [5000, 2**15, 2**16])
def test_the_integral_agrees_with_the_whole_chain(distance):
    setting = Setting("comma", 2**16, 155, q=1)
    joined = exact_runtime(replace(setting, start_distance=distance))
    assert joined.method == "chain and integral"
    whole = widening.whole_chain(replace(setting, start_distance=distance))
    assert (joined.mean_iterations, joined.sd_iterations) == pytest.approx(whole, rel=1e-8)


def test_at_a_huge_size_half_the_bits_wrong_is_a_uniform_start():
    setting = Setting("comma", 2**1000, 9704, q=1)
    half = exact_runtime(replace(setting, start_distance=2**999)).mean_iterations
    assert half == pytest.approx(exact_runtime(setting).mean_iterations, rel=1e-6)


@pytest.mark.parametrize("problem", ["onemax", "jump", "leadingones"])
def test_a_start_in_the_optimum_costs_nothing(problem):
    setting = Setting("plus", 20, 5, q=1, problem=problem, k=2, start_distance=0)
    assert (
        run_once(setting).run.evaluations == run_once(setting, readable=True).run.evaluations == 0
    )
    assert not setting.has_chain or exact_runtime(setting).mean_evaluations == 0


def test_both_simulators_agree_with_the_solver_and_not_with_a_start_one_bit_off():
    means = [
        np.mean([run_once(s, 0, run, readable=readable).run.evaluations for run in range(RUNS)])
        for s, readable in SIMULATED
    ]

    def p_value(offset):
        settings = [replace(s, start_distance=s.start_distance - offset) for s, _ in SIMULATED[:-1]]
        exact = map(exact_runtime, [*settings, SIMULATED[-1][0]])
        pairs = zip(means, exact, strict=True)
        z = [(mean - e.mean_evaluations) / e.sd_evaluations * RUNS**0.5 for mean, e in pairs]
        return chi_squared(Series(z))["p"]

    assert p_value(0) >= ALPHA > p_value(1)


def test_on_leading_ones_the_zero_is_at_a_uniform_place():
    n = 10
    setting = Setting("plus", n, 1, problem="leadingones", start_distance=1)
    for readable in (False, True):
        records = [
            run_once(setting, 0, run, 2, traced=True, readable=readable) for run in range(2000)
        ]
        counts = np.bincount([record.trace[0][1] for record in records], minlength=n)
        assert chisquare(counts).pvalue >= ALPHA


def test_a_trap_counts_only_where_the_start_can_reach_it():
    rls = Setting("plus", 20, 1, problem="jump", k=3, mutation="one-bit")
    assert never_ends(rls)
    assert never_ends(replace(rls, start_distance=3))
    twin_peaks = replace(rls, problem="max(2 * ones, n - ones)", start_distance=1)
    assert never_ends(twin_peaks.from_uniform_start())
    assert not never_ends(twin_peaks)
    assert exact_runtime(twin_peaks).mean_iterations == pytest.approx(20)
    # Beyond floating point, but finite.
    assert not never_ends(Setting("plus", 400, 1, problem="jump", k=200))


@pytest.mark.parametrize("distance", [-1, 257, 1.5, "2"])
def test_a_distance_out_of_range_gets_one_message(distance):
    with pytest.raises(InputError, match="start_distance must be a whole number from 0 to 256"):
        replace(FIGURE_1, start_distance=distance)


def test_the_formula_refuses_a_start():
    with pytest.raises(InputError, match="start"):
        formula_iterations(replace(FIGURE_1, start_distance=3))
