"""Every verdict can fail, and a setting that is not the paper's is not held against it."""

import math
import random
from dataclasses import replace

import pandas as pd
import pytest

from literal import literal_iterations
from noisy_ea import exact_runtime, simulate
from noisy_ea.analysis import summary
from noisy_ea.analysis.statistics import power
from noisy_ea.analysis.verdicts import simulation_agrees, verdict_table
from noisy_ea.paper.claims import TOPICS
from noisy_ea.paper.figures import comparison, published, remarks
from noisy_ea.pipeline.collect import collect_exact
from noisy_ea.pipeline.solved import open_solved
from noisy_ea.pipeline.topic import Given
from noisy_ea.simulation.results import Run
from noisy_ea.study.load import load_study
from project import PAPER


def verdicts(tables):
    found = [verdict for topic in TOPICS if topic.conclude for verdict in topic.conclude(tables)]
    table = verdict_table([*found, simulation_agrees(tables["runtimes"])])
    return table.set_index("claim")["verdict"]


def given(study=None, series=None, solve=exact_runtime, **tables):
    return Given(
        0,
        study and study.points,
        series or {},
        2**1000,
        solve,
        tables.get("runtimes"),
        None,
        tables,
    )


@pytest.fixture
def judge(tables, tmp_path, monkeypatch):
    """The verdicts on Figure 1's experiment with these changes, made by this simulator."""
    monkeypatch.chdir(tmp_path)

    def judge(simulator=simulate, name="figure1", **changes):
        config = {"experiments": {"figure1": changes, "figure2": {"exact_only": True}}}
        study = load_study(PAPER, config | {"max_size": 1024})
        points = [replace(point, experiment=name) for point in study.points]
        runs = pd.DataFrame(
            point.columns() | vars(simulator(point.setting, 0, run, point.max_evaluations))
            for point in points
            for run in range(point.runs)
        )
        new = {
            "runtimes": summary.runtimes(
                collect_exact(points, open_solved("solved")), summary.summarise(runs)
            )
        }
        new |= published.tabulate(given(study))
        new |= comparison.tabulate(given(**new))
        new["plus_over_comma"] = remarks.contrast(new["comparison"], "figure1", "plus", "comma")
        return verdicts(tables | new)

    return judge


def test_the_papers_setting_is_reproduced_under_any_name_and_what_did_not_run_is_not(judge):
    assert judge(name="mine")[["figure1", "figure2"]].tolist() == ["reproduced", "not tested"]


def test_the_other_stopping_rule_is_simulated_rightly_but_is_not_the_papers(judge):
    found = judge(stop="sampled")
    assert found[["figure1", "simulation"]].tolist() == ["not reproduced", "reproduced"]


def test_runs_made_with_another_q_than_their_label_are_not_reproduced(judge):
    found = judge(lambda setting, *rest: simulate(replace(setting, q=0.8), *rest))
    assert set(found[["figure1", "simulation"]]) == {"not reproduced"}


def test_right_means_with_half_the_spread_are_not_reproduced(judge):
    def narrow(setting, *rest):
        mean = (simulate(setting, *rest).evaluations + exact_runtime(setting).mean_evaluations) / 2
        return Run(0, mean)

    assert judge(narrow)[["figure1", "simulation"]].tolist() == ["not reproduced", "reproduced"]


def test_a_simulator_that_keeps_the_noisy_string_is_not_reproduced(judge):
    def literal(setting, _seed, run, _budget):
        iterations = literal_iterations(setting, random.Random(f"{setting} {run}"), keep_noisy=True)
        return Run(iterations, iterations * setting.evaluations_per_iteration)

    assert judge(literal, sizes=64, runs=30)["figure1"] == "not reproduced"


def test_a_figure_is_not_reproduced_on_fewer_than_its_five_tests(tables):
    tests = tables["comparison_tests"]
    tables["comparison_tests"] = tests[~tests["test"].str.contains("deviations")]
    assert set(verdicts(tables)[["figure1", "figure2"]]) == {"not tested"}


@pytest.mark.parametrize("runs", [1, 10])
def test_runs_that_have_no_power_test_nothing(judge, runs):
    found = judge(sizes=64, runs=runs)
    assert set(found[["figure1", "simulation", "plus_comma_alike"]]) == {"not tested"}


@pytest.mark.parametrize(
    "change",
    [
        {"q": 0.5},
        {"chi": 2},
        {"sizes": 100},
        {"noise": "one-bit"},
        {"mu": 2},
        {"samples": 2},
        {"max_evaluations": 2000},
        {"algorithms": {name: {"lambda": "ceil(14 * ln(n))"} for name in ("plus", "comma")}},
    ],
    ids=lambda change: next(iter(change)),
)
def test_another_setting_or_censored_runs_are_not_tested(judge, change):
    found = judge(**{"sizes": 64} | change)
    assert set(found[["figure1", "plus_comma_alike"]]) == {"not tested"}


def test_the_change_of_q_that_is_said_to_be_noticed_has_the_stated_power(tables):
    row = tables["sensitivity"].query("figure == 'figure1' and parameter == 'q'").iloc[0]
    points = tables["comparison"].query("experiment == 'figure1'")
    changed = [
        exact_runtime(replace(setting, q=1 + row["up"])).mean_evaluations
        for setting in published.settings(points)
    ]
    shifts = (changed - points["exact_mean"]) / points["exact_sd"] * 10
    assert power(shifts, 0.002) == pytest.approx(0.8, abs=0.05)
    assert (
        tables["sensitivity"].query("figure == 'figure2' and parameter == 'lambda'")["up"].item()
        > 2
    )


@pytest.mark.parametrize(
    ("claim", "table", "column", "value", "verdict"),
    [
        ("theorem3", "theorem3_criterion", "outcome", "accepted", "not tested"),
        ("theorem3", "theorem3_criterion", "outcome", "rejected", "not reproduced"),
        ("lemma5", "lemma5", "holds", False, "not reproduced"),
        ("lemma11", "lemmas", "holds", False, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "simulated_ratio", 1.2, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "exact_ratio", 0.9, "not reproduced"),
        ("plus_comma_alike", "plus_over_comma", "log_error", 0.5, "not tested"),
        ("one_plus_one_worse", "one_plus_one_over_plus", "exact_ratio", 0.9, "not reproduced"),
        ("one_plus_one_superpolynomial", "one_plus_one_growth", "exponent", 3, "not reproduced"),
    ],
)
def test_a_verdict_follows_its_evidence(tables, claim, table, column, value, verdict):
    assert verdicts(tables)[claim] == "reproduced"
    tables[table][column] = value
    assert verdicts(tables)[claim] == verdict


def test_lemma_11s_probability_clause_is_refuted_where_an_independent_sum_refutes_it(tables):
    def ratio(n):
        """At distance 1, an offspring looks better only if that bit, and no other, differs."""
        lam, p = math.floor(14 * math.log(n)), (2 - 2 / n) / n
        one = p * (1 - p) ** (n - 1)
        return -math.expm1(lam * math.log1p(-one)) / (n * one / lam)

    table = tables["lemma11_probability"]
    assert table["n"][~table["holds"]].iloc[0] == next(n for n in range(64, 10**5) if ratio(n) < 1)
    assert verdicts(tables)["lemma11_probability"] == "not reproduced"
    table["holds"] = True
    assert verdicts(tables)["lemma11_probability"] == "reproduced"


def test_a_lemmas_cases_count_once(tables):
    sizes = tables["theorem3_drift"].query("selection == 'comma'")["n"]
    assert tables["lemmas"].query("lemma in (8, 12)")["cases"].tolist() == [sizes.sum()] * 3


def test_the_papers_run_accepts_the_formula_and_rejects_each_control(tables):
    assert tables["theorem3_criterion"]["outcome"].tolist() == ["accepted"] + ["rejected"] * 4
