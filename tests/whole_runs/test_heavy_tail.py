"""A study without re-evaluation, and one with a formula for its budget, through the command."""

import math

import pytest

from noisy_ea import InputError, Results, Setting, exact_success
from noisy_ea.study.load import study_from
from project import run, shared

STUDY = """\
experiments:
  kept:
    {sizes: [64, 128], runs: 20, q: 1, selection: plus, lambda: 1, reevaluate: false,
     error_bars: ci, algorithms: {onemax: {}, prefix: {problem: leadingones},
     light: {noise: one-bit, q: 0.5}}}
  refused:
    {sizes: 4096, runs: 1, q: 50, max_evaluations: 10, selection: plus, reevaluate: false,
     algorithms: {a: {lambda: 1}}}
  large:
    {sizes: [1024, 2048], runs: 3, q: 1, y: success, max_evaluations: 11.5 * n * ln(n),
     algorithms: {comma: {selection: comma, lambda: floor(14 * ln(n))}}}
  curves:
    {sizes: 2048, q: 0.01, y: ecdf, exact_only: true, selection: plus,
     algorithms: {quick: {lambda: 30}, endless: {lambda: 1}}}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    def fill(folder):
        (folder / "study.yaml").write_text(STUDY)
        run(folder)

    return Results(shared(tmp_path_factory, "heavy tail", fill) / "out")


def test_only_a_light_tail_gets_an_interval_and_counts_in_our_own_check(results):
    rows = results.runtimes.query("experiment == 'kept'")
    heavy, light = rows.query("algorithm != 'light'"), rows.query("algorithm == 'light'")
    assert heavy["heavy_tail"].all()
    assert heavy[["half_interval", "z"]].isna().all(axis=None)
    assert heavy["median"].notna().all()
    assert light[["half_interval", "z"]].notna().all(axis=None)
    assert rows.query("algorithm == 'onemax'")["exact_mean"].round().tolist() == [3441, 8985]
    assert " 2 settings" in results.claims["evidence"].item()


def test_the_table_and_the_figure_say_why_and_show_the_median(results):
    figure = results.figure("kept")
    page = (figure.parents[1] / "results/tables/runtimes.md").read_text(encoding="utf-8")
    assert "| heavy tail |" in page
    assert "a rare run is stuck" in page
    drawn = results.draw("kept")
    notes = [text.get_text() for legend in drawn.legends for text in legend.get_texts()]
    assert any("heavy tail" in note and "median" in note for note in notes)


def test_a_setting_that_the_solver_refuses_is_still_simulated(results):
    (row,) = results.runtimes.query("experiment == 'refused'").itertuples()
    assert (row.runs, math.isnan(row.exact_mean)) == (1, True)


def test_without_runs_that_refusal_is_an_error(tmp_path):
    only = "exact_only: true, selection: plus, reevaluate: false, algorithms: {a: {lambda: 1}}"
    (tmp_path / "study.yaml").write_text(f"experiments: {{e: {{sizes: 4096, q: 50, {only}}}}}")
    assert "remove exact_only" in run(tmp_path, succeeds=False)


def test_a_formula_gives_each_size_its_budget_and_its_exact_chance(results):
    rows = results.runtimes.query("experiment == 'large'").to_dict("records")
    assert len(rows) == 2
    for row in rows:
        n = row["n"]
        chance = exact_success(Setting("comma", n, row["lambda"], q=1), 11.5 * n * math.log(n))
        assert 0.1 < row["exact_success"] == pytest.approx(chance)


def test_a_curve_that_would_take_too_long_is_left_out(results):
    known = results.table("ecdf/curves").groupby("algorithm")["exact_success"].count()
    assert known["endless"] == 0 < known["quick"]


def budgets(formula):
    algorithms = {"a": {"selection": "plus", "lambda": 3}}
    experiment = {"sizes": [8, 10], "q": 0, "max_evaluations": formula, "algorithms": algorithms}
    study = study_from({"experiments": {"e": experiment}}, "the study")
    return [point.max_evaluations for point in study.points]


def test_a_budget_is_rounded_down():
    assert budgets("lambda * n^2 / 7") == [27, 42]


@pytest.mark.parametrize(
    ("formula", "problem"),
    [("n - 8", "from 1 to 1e18, not 0 for a at n = 8"), ("n^30", "from 1 to 1e18"), ("k", "k")],
)
def test_a_budget_that_cannot_be_one_is_refused_by_its_key(formula, problem):
    with pytest.raises(InputError, match=f"max_evaluations .*{problem}"):
        budgets(formula)
