"""The true fitness over time: the exact curve, and the simulated ones against it."""

from dataclasses import replace

import numpy as np
import pytest

from noisy_ea import InputError, Setting, exact_fitness, simulate
from noisy_ea.analysis.statistics import ALPHA, critical_z
from noisy_ea.analysis.summary import settings_of
from noisy_ea.exact.banded import success
from noisy_ea.exact.solver import fitness_at
from noisy_ea.model.frames import read_csv, with_all_keys
from noisy_ea.simulation.runner import run_once
from noisy_ea.support.locations import ROOT
from project import DATA

REFERENCE = with_all_keys(read_csv(DATA / "fitness.csv"))
CASES = list(
    zip(settings_of(REFERENCE), REFERENCE["iterations"], REFERENCE["mean_fitness"], strict=True)
)
SOURCE = (ROOT / "docs/algorithms.py").read_bytes()
COMMA = Setting("comma", 30, 4, q=1)


@pytest.mark.parametrize(("setting", "iterations", "expected"), CASES)
def test_both_chains_give_the_reference_and_only_whole_iterations_count(
    setting, iterations, expected
):
    just_before_the_next = (iterations + 1) * setting.evaluations_per_iteration - 1
    assert exact_fitness(setting, just_before_the_next) == pytest.approx(expected, rel=1e-7)
    if setting.has_banded_chain:
        banded = success.banded_fitness_after(setting, [iterations])
        assert banded == pytest.approx([expected], rel=1e-7)


def test_a_law_that_has_settled_gives_a_budget_that_could_not_be_followed():
    setting, iterations = Setting("plus", 300, 1, q=1), 10**8
    assert not success.is_affordable(setting, iterations)
    dense = exact_fitness(setting, 2 * iterations)
    assert success.banded_fitness_after(setting, [iterations]) == pytest.approx([dense], rel=1e-8)


def test_a_law_that_still_leaks_to_the_optimum_is_not_taken_for_settled(monkeypatch):
    monkeypatch.setattr(success, "MAX_VISITS", 10**6)
    with pytest.raises(InputError, match="max_evaluations"):
        success.banded_fitness_after(Setting("comma", 100, 5, q=1), [10**8])


@pytest.mark.parametrize("change", [{"stop": "sampled"}, {"mu": 2}, {"code": "mine.py:comma"}])
def test_a_setting_without_that_law_is_refused(change):
    with pytest.raises(InputError):
        exact_fitness(replace(COMMA, **change), 100)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "options"),
    [
        (Setting("plus", 30, 1, q=1), {}),
        (COMMA, {"readable": True}),
        (COMMA, {"source": SOURCE}),
        (replace(COMMA, noise="one-bit", lam=2), {"source": SOURCE}),
        (replace(COMMA, q=4, p=0.5, problem="cliff", k=4), {"source": SOURCE}),
    ],
    ids=["kernel", "readable", "function", "function, one-bit noise", "function on cliff"],
)
def test_simulated_means_agree_with_the_exact_curve_and_not_with_less_noise(setting, options):
    budgets, runs = [1, 9, 50, 300], 400
    run_as = replace(setting, code="algorithms.py:comma") if "source" in options else setting
    ranks = [run_once(run_as, 0, i, 300, fitness_at=budgets, **options).ranks for i in range(runs)]
    fitness = np.array(setting.levels())[np.array(ranks)]

    def worst_z(model):
        miss = fitness.mean(axis=0) - fitness_at(model, budgets)
        return np.abs(miss / fitness.std(axis=0, ddof=1) * np.sqrt(runs)).max()

    limit = critical_z(ALPHA / 2 / len(budgets))
    assert worst_z(setting) < limit < worst_z(replace(setting, q=setting.q / 4))


@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 20, 1, q=0.1),
        Setting("plus", 20, 1, q=0.1, stop="sampled"),
        Setting("plus", 20, 3, q=0.5, mu=2, reevaluate=False),
    ],
)
def test_recording_changes_no_run_and_reaches_the_optimum_just_when_the_run_ends(setting):
    budgets = range(1, 301)
    for number in range(10):
        run, trace, ranks = run_once(setting, 0, number, 300, traced=True, fitness_at=budgets)
        assert run == simulate(setting, 0, number, 300)
        has_ended = [not run.censored and budget >= run.evaluations for budget in budgets]
        assert [rank == setting.n for rank in ranks] == has_ended
        for evaluations, rank in trace[1:]:
            assert ranks[evaluations - 2] < rank == ranks[evaluations - 1]
