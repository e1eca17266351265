"""Every verdict can fail, and a setting that is not the paper's is not held against it."""

import random
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from literal import literal_iterations
from noisy_ea import simulate
from noisy_ea.analysis import summary
from noisy_ea.files import read_tables
from noisy_ea.locations import PAPER_STUDY, ROOT
from noisy_ea.paper import tables as paper
from noisy_ea.paper.claims import claims
from noisy_ea.pipeline import jobs
from noisy_ea.pipeline.plan import Plan
from noisy_ea.simulation.runner import Run
from noisy_ea.study.load import load_study


@pytest.fixture
def stored():
    return read_tables((ROOT / "results/tables").iterdir())


def verdicts(tables):
    return claims(tables).set_index("claim")["verdict"]


@pytest.fixture
def judge(stored, tmp_path, monkeypatch):
    """The verdicts on Figure 1's experiment with these changes, made by this simulator."""
    monkeypatch.chdir(tmp_path)

    def judge(simulator=simulate, **changes):
        monkeypatch.setattr(jobs, "simulate", simulator)
        config = {"experiments": {"figure1": changes, "figure2": {"exact_only": True}}}
        plan = Plan(load_study(PAPER_STUDY, config | {"max_size": 1024, "seeds_per_job": 100}))
        work = {batch.path: batch.simulate for batch in jobs.batches(plan.study)}
        for point in (*plan.study.points, *plan.published):
            work[jobs.exact_file(point.setting)] = partial(jobs.solve, point.setting)
        for path, job in work.items():
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            job()
        runs = summary.summarise(jobs.collect_runs(plan.study))
        runtimes = summary.runtimes(jobs.collect_exact(plan.study.points), runs)
        tables = paper.figure_tables(plan.published_table(), runtimes)
        return verdicts(stored | tables | {"runtimes": runtimes})

    return judge


def test_the_papers_setting_is_reproduced_and_what_did_not_run_is_not_tested(judge):
    assert judge()[["figure1", "figure2"]].tolist() == ["reproduced", "not tested"]


def test_the_other_stopping_rule_is_simulated_rightly_but_is_not_the_papers(judge):
    found = judge(stop="sampled")
    assert found[["figure1", "simulation"]].tolist() == ["not reproduced", "reproduced"]


def test_runs_made_with_another_q_than_their_label_are_not_reproduced(judge):
    found = judge(lambda setting, *rest: simulate(replace(setting, q=0.8), *rest))
    assert set(found[["figure1", "simulation"]]) == {"not reproduced"}


@pytest.mark.parametrize(
    ("keep_noisy", "verdict"), [(False, "reproduced"), (True, "not reproduced")]
)
def test_a_simulator_that_keeps_the_noisy_string_is_not_reproduced(judge, keep_noisy, verdict):
    def literal(setting, _seed, run, _budget):
        iterations = literal_iterations(setting, random.Random(f"{setting} {run}"), keep_noisy)
        return Run(iterations, iterations * setting.evaluations_per_iteration)

    assert judge(literal, sizes=64, runs=30)["figure1"] == verdict


@pytest.mark.parametrize(
    "change",
    [
        {"q": 0.5},
        {"chi": 2},
        {"sizes": 100},
        {"noise": "one-bit"},
        {"max_evaluations": 2000},
        {"algorithms": {name: {"lambda": "ceil(14 * ln(n))"} for name in ("plus", "comma")}},
    ],
    ids=lambda change: next(iter(change)),
)
def test_another_setting_or_censored_runs_are_not_tested(judge, change):
    found = judge(**{"sizes": 64} | change)
    assert set(found[["figure1", "plus_comma_alike"]]) == {"not tested"}


@pytest.mark.parametrize(
    ("claim", "table", "column", "value", "verdict"),
    [
        ("theorem3", "theorem3_criterion", "outcome", "bounded", "not reproduced"),
        ("theorem3", "theorem3_criterion", "outcome", "unbounded", "not reproduced"),
        ("theorem3", "theorem3_drift", "bound_over_exact", 0.99, "not reproduced"),
        ("theorem3", "theorem3_drift", "bound_over_exact", np.inf, "not reproduced"),
        ("lemma5", "lemma5", "holds", False, "not reproduced"),
        ("lemma11", "lemmas", "holds", False, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "simulated_ratio", 1.2, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "exact_ratio", 0.9, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "log_error", 0.5, "not tested"),
        ("one_plus_one_worse", "one_plus_one_over_plus", "exact_ratio", 0.9, "not reproduced"),
        ("one_plus_one_superpolynomial", "one_plus_one_growth", "exponent", 3, "not reproduced"),
    ],
)
def test_a_verdict_follows_its_evidence(stored, claim, table, column, value, verdict):
    assert verdicts(stored)[claim] == "reproduced"
    stored[table][column] = value
    assert verdicts(stored)[claim] == verdict
