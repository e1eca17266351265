"""Each finding follows its tables, and small sizes get no conclusion."""

import math
from dataclasses import replace

import pytest

from noisy_ea import Setting, exact_runtime
from noisy_ea.frames import read_tables
from noisy_ea.questions import leading_ones, one_bit, parents, remedies, search, small_lambda
from project import SMALL_STUDY, run


def mean(setting):
    return exact_runtime(setting).mean_evaluations


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extensions")
    (folder / "study.yaml").write_text(SMALL_STUDY)
    run(folder, "extensions", "--config", "runs=2", "max_size=256")
    return folder / "out/results"


@pytest.fixture
def tables(folder):
    return read_tables((folder / "extensions").iterdir())


def test_a_quick_look_runs_only_the_extensions_and_names_no_limit(folder):
    assert not (folder / "runs.csv").exists()
    report = (folder / "extensions/REPORT.md").read_text(encoding="utf-8")
    assert report.count("\n## ") == 5
    for hedge in ("too small to show a limit", "too small to show a threshold", "too few sizes"):
        assert hedge in report


@pytest.mark.parametrize(
    ("question", "table", "phrase"),
    [
        (small_lambda, "lambda_threshold", "appears to tend"),
        (one_bit, "one_bit_threshold", "carry"),
    ],
)
def test_a_limit_is_named_only_when_the_values_are_close_to_it(tables, question, table, phrase):
    for ratio, named in ((0.99, True), (0.5, False)):
        tables[table]["over_limit"] = ratio
        assert (phrase in question.finding(tables)) == named


def test_the_guess_for_parents_is_refuted_only_by_a_smaller_ratio(tables):
    for ratio, phrase in ((3, "is too high"), (30, "is not refuted")):
        tables["parents_threshold"]["enough"] = ratio
        assert phrase in parents.finding(tables)


def test_a_remedy_is_clearly_cheapest_only_if_the_intervals_are_apart(tables):
    best = tables["remedies_best"]
    best["median"] = 1000.0 * (best.index + 1)
    for width, clear in ((100, True), (900, False)):
        best["median_low"], best["median_high"] = best["median"] - width, best["median"] + width
        assert ("not clearly ahead" not in remedies.finding(tables)) == clear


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
