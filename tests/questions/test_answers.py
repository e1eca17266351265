"""Each answer follows its tables."""

import math
from dataclasses import replace

import pytest

from noisy_ea import Setting, exact_runtime
from noisy_ea.model.frames import read_tables
from noisy_ea.questions import search
from noisy_ea.questions.contest import Mean, contest
from noisy_ea.questions.leading_ones import study as leading_ones
from noisy_ea.questions.one_bit import study as one_bit
from noisy_ea.questions.parents import study as parents
from noisy_ea.questions.question import answer
from noisy_ea.questions.remedies import study as remedies
from noisy_ea.questions.small_lambda import study as small_lambda
from project import DATA


def mean(setting):
    return exact_runtime(setting).mean_evaluations


@pytest.fixture
def tables():
    """Of a run at full size, which would take minutes."""
    return read_tables((DATA / "answers").iterdir())


# For each question's conditions, in their order: a table, its rows, a column, and a wrong value.
BREAKS = {
    small_lambda: [
        ("lambda_threshold", "q == 2", "over_limit", 0.5),
        ("lambda_faint_noise", "n > 0", "gap", 0),
    ],
    one_bit: [
        ("one_bit_threshold", "q == 0.5", "over_limit", 0.5),
        ("one_bit_sweep", "q == 0.95", "normalised", 20.0),
        ("one_bit_always", "n > 0", "over_bound", 2.0),
        ("one_bit_always", "series == 'n' and n == 4096", "over_bound", 9.0),
        ("one_bit_crossing", "q == 1 and n == 512", "normalised", 1.0),
        ("one_bit_test", "points > 0", "p", 0.001),
    ],
    leading_ones: [
        ("leading_ones_lambda", "n == 256 and algorithm == 'logarithmic'", "success", 0.4),
        ("leading_ones_lambda", "n == 1024 and algorithm == 'logarithmic'", "success", 0.4),
        ("leading_ones_lambda", "n == 2048 and `lambda` == 170", "success", 0.4),
        ("leading_ones_enough", "n == 2048", "best_over_n2", 9.0),
    ],
    parents: [
        ("parents_pay", "q == 1", "outcome", "cannot tell"),
        ("parents_pay", "q == 4", "ratio", 0.9),
        ("parents_threshold", "q == 1", "enough", 8.0),
    ],
    remedies: [
        ("remedies_compared", "q == 1", "outcome", "cannot tell"),
        ("remedies_compared", "remedy == 'parents'", "ratio_low", 1.5),
        ("remedies_reevaluation", "n == 2**14", "slope", 1e4),
        ("remedies_reevaluation", "`lambda` == 1 and reevaluate", "exact_mean", 1.0),
        ("remedies_reevaluation", "`lambda` > 1 and not reevaluate", "exact_mean", 1.0),
    ],
}


@pytest.mark.parametrize(
    ("module", "number"), [(module, i) for module in BREAKS for i in range(len(BREAKS[module]))]
)
def test_an_answer_is_given_only_while_each_of_its_conditions_holds(tables, module, number):
    names = list(module.conditions(tables))
    assert len(names) == len(BREAKS[module])
    assert answer(module.QUESTION, tables, full_size=True).facts
    name, rows, column, value = BREAKS[module][number]
    tables[name].loc[tables[name].query(rows).index, column] = value
    _, doubts, facts = answer(module.QUESTION, tables, full_size=True)
    assert (doubts, facts) == ([f"it does not confirm that {names[number]}"], {})


@pytest.mark.parametrize(
    ("first", "outcome"),
    [
        (Mean(90, 2, censored=False), "faster"),
        (Mean(90, 2, censored=True), "cannot tell"),
        (Mean(110, 2, censored=True), "slower"),
        (Mean(101, 2, censored=False), "within 10%"),
        (Mean(50, math.nan, censored=False), "cannot tell"),
        (Mean(90, 8, censored=False), "cannot tell"),
    ],
)
def test_a_contest_says_only_what_the_runs_can_tell(first, outcome):
    assert contest(first, Mean(100, 0, censored=False))["outcome"] == outcome


def test_the_threshold_without_noise_is_that_of_rowe_and_sudholt():
    row = search.threshold_row(Setting("comma", 2**1000, 1), 1 / math.e, mean)
    assert row["smallest_lambda"] == pytest.approx(
        math.log(2**1000, math.e / (math.e - 1)), rel=0.02
    )


@pytest.mark.parametrize(("selection", "q"), [("comma", 1), ("plus", 0.5), ("plus", 0)])
def test_the_search_over_lambda_finds_what_trying_every_lambda_finds(selection, q):
    setting = Setting(selection, 64, 1, q=q)
    means = {lam: mean(replace(setting, lam=lam)) for lam in range(1, 101)}
    best = min(means, key=means.get)
    smallest = min(lam for lam in means if means[lam] <= 2 * means[best])
    scan = small_lambda.scan(setting, small_lambda.GRID, mean)
    (row,) = small_lambda.best_lambdas(scan).itertuples()
    assert (row.best_lambda, row.smallest_lambda) == (best, smallest)


def test_the_leading_ones_expectation_is_the_known_closed_form():
    closed_form = (0.99**-99 - 0.99) / (2 * 0.01**2)
    assert leading_ones.noise_free_iterations(100, chi=1) == pytest.approx(closed_form)
