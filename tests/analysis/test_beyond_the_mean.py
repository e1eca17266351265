"""Studies with further problems and operators, and with `y`, `normalise` and `compare`."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import drawings
from noisy_ea import InputError, Setting, exact_success
from noisy_ea.analysis.ranks import holm, rank_test
from noisy_ea.analysis.statistics import share_interval
from noisy_ea.check.cells import differences_in_columns
from noisy_ea.model.frames import read_csv
from noisy_ea.study.pairs import pairs_of
from stages import TWO, accept, make, make_data, written


def made(folder, **keys):
    make(written(folder, **keys))
    return read_csv(folder / "results/tables/runtimes.csv"), (folder / "figures/e.tex").read_text()


def heights(tikz):
    """Of the first line that is drawn."""
    rows = re.search(r"table \{%\n([^}]*)\}", tikz)[1]
    return [float(row.split()[1]) for row in rows.splitlines()]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"problem": "clif"}, "problem cannot be 'clif'; write cliff instead"),
        ({"problem": "sqrt(ones - 1)"}, "line 1: .*problem has no finite value.* at ones = 0"),
        ({"problem": "jump"}, "k is missing"),
        ({"problem": "jump", "k": "n/5"}, r"try max\(1, floor\(n / 5\)\)"),
        ({"problem": "jump", "k": 8, "sizes": 100}, r"too costly.*would take \d\.\de\+1\d"),
        ({"problem": "jump", "k": 2, "sizes": 1001, "exact_only": True}, "need n up to 1000"),
        ({"mutation": "one-bit", "chi": 2}, "chi is only for standard mutation"),
        ({"beta": [2, 3]}, "beta is only for heavy-tailed mutation"),
        ({"k": 3}, "k has no effect on OneMax, the default; add .* problem: jump"),
        ({"lambda": "k"}, "lambda uses k, which has no value"),
        ({"x": "k"}, "x is k, which has no effect"),
        ({"y": "success"}, "y is success, which needs max_evaluations"),
        ({"y": "ecdf", "sizes": 2**19, "exact_only": True}, r"needs runs beyond n = 2\^18"),
        ({"y": "success", "max_evaluations": 99, "normalise": "n"}, "but y is success"),
        ({"normalise": "n^k"}, "normalise uses k, which has no value for a at n = 12"),
        ({"normalise": "q - 1"}, "normalise must be at least 1e-100, not -0.5"),
        ({"compare": True}, "compare needs two algorithms"),
    ],
)
def test_a_mistake_is_refused_before_any_work(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        accept(written(tmp_path, **keys))


def test_a_key_is_swept_only_where_it_has_an_effect(tmp_path):
    keys = {"mutation": ["standard", "heavy-tailed"], "chi": [1, 2], "beta": [1.5, 2, 3]}
    table, tikz = made(tmp_path, **keys)
    rates = sorted(table[["chi", "beta"]].fillna(0).to_numpy().tolist())
    assert rates == [[0, 1.5], [0, 2], [0, 3], [1, 0], [2, 0]]
    assert len(drawings.tikz_legend(tikz)) == 3 + 2  # The series, and the kinds of marks.
    assert len(heights(tikz)) == 3
    assert len(set(heights(tikz))) == 1, "standard mutation is level along β"


def test_the_share_of_successes_stands_beside_its_interval_and_the_exact_chance(tmp_path):
    table, tikz = made(tmp_path, problem="cliff", k=[2, 3], max_evaluations=900, y="success")
    runs = read_csv(tmp_path / "results/runs.csv")
    assert table["success"].tolist() == pytest.approx(1 - runs.groupby("k")["censored"].mean())
    assert heights(tikz) == pytest.approx(table["success"])
    assert table["success"].between(table["success_low"], table["success_high"]).all()
    setting = Setting("plus", 12, 8, q=0.5, problem="cliff", k=3)
    assert table["exact_success"].iloc[1] == pytest.approx(exact_success(setting, 900))
    assert "| exact success |" in (tmp_path / "results/tables/runtimes.md").read_text()


@pytest.mark.parametrize("successes", [0, 7, 20])
def test_the_interval_is_that_of_clopper_and_pearson(successes):
    low, high = share_interval(pd.Series([successes]), pd.Series([20]))
    known = stats.binomtest(successes, 20).proportion_ci()
    assert (low.item(), high.item()) == pytest.approx(known)


@pytest.mark.parametrize(
    ("keys", "divisors", "label"),
    [
        ({"y": "iterations"}, [9, 9], "Iterations"),
        ({"normalise": "n * lambda"}, [80, 160], r"Runtime $/\,(n\cdot \lambda)$"),
        ({"y": "iterations", "normalise": "n^2"}, [900, 3600], r"Iterations $/\,n^{2}$"),
        ({"problem": "plateau", "k": 2}, [1, 1], "Runtime (evaluations)"),
    ],
)
def test_the_figure_shows_what_its_axis_says(tmp_path, keys, divisors, label):
    table, tikz = made(tmp_path, sizes=[10, 20], **keys)
    assert heights(tikz) == pytest.approx(table["mean"] / divisors, rel=1e-5)
    assert f"ylabel={{{label}}}" in tikz


def test_the_distribution_counts_the_runs_within_each_budget_and_ends_at_the_studys(tmp_path):
    _, tikz = made(tmp_path, y="ecdf", max_evaluations=100)
    shares, runs = (read_csv(tmp_path / f"results/{t}.csv") for t in ("tables/ecdf/e", "runs"))
    assert 0 < runs["censored"].sum() < len(runs)
    within = [((runs["evaluations"] <= b) & ~runs["censored"]).mean() for b in shares["budget"]]
    assert shares["success"].tolist() == pytest.approx(within)
    assert heights(tikz) == pytest.approx(within)
    assert shares["budget"].max() == 100
    setting = Setting("plus", 12, 8, q=0.5)
    chances = [exact_success(setting, budget) for budget in shares["budget"]]
    assert shares["exact_success"].tolist() == pytest.approx(chances)


def test_a_trace_holds_the_problems_own_fitness(tmp_path):
    made(tmp_path, problem="cliff", k=2, trace=True)
    targets = read_csv(tmp_path / "results/tables/fixed_target.csv")
    assert targets["target"].tolist()[-4:] == [9, 9.5, 10, 10.5]
    (data,) = tmp_path.rglob("*.dat")
    assert data.read_text().count(" 10.5\n") == 30


def runs_with(evaluations, budget):
    times = pd.Series(evaluations)
    spent = times.clip(upper=budget)
    return pd.DataFrame({"evaluations": spent, "iterations": spent, "censored": times > budget})


def test_censored_runs_tie_for_last_place_under_the_lower_budget():
    test = rank_test(runs_with([1, 2, 50, 60], 10), runs_with([3, 20, 30, 999], 100))
    known = stats.mannwhitneyu([1, 2, 11, 11], [3, 11, 11, 11])
    assert test["p_value"] == pytest.approx(known.pvalue)
    assert test["a_faster"] == (8 + 6 / 2) / 16
    assert (test["censored_a"], test["censored_b"]) == (2, 3)


def test_runs_that_are_all_censored_tell_nothing():
    test = rank_test(runs_with([20] * 30, 10), runs_with([20] * 30, 15))
    assert (test["p_value"], test["a_faster"]) == (1, 0.5)


def test_holms_correction_steps_down_from_the_smallest_value():
    corrected = holm(np.array([0.01, 0.04, 0.03, 0.005, 0.9]))
    assert corrected == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.9])


def test_pairs_agree_in_what_both_algorithms_sweep(tmp_path):
    algorithms = {"a": {"lambda": [2, 3]}, "b": {"mutation": "one-bit", "sizes": [12, 99]}}
    study = accept(written(tmp_path, q=[0, 0.1], chi=[1, 2], algorithms=algorithms))
    pairs = [(a.setting, b.setting) for a, b in pairs_of(study.experiments["e"])]
    assert len(set(pairs)) == len(pairs) == 2 * 2 * 2
    assert all((a.n, a.q) == (b.n, b.q) for a, b in pairs)


@pytest.mark.parametrize(
    ("theirs", "pairs"),
    [([1, 2], [(1, 1)]), (["2/2", 2], [(1, 1)]), ([2, 3], [(0, 2), (0, 3), (1, 2), (1, 3)])],
)
def test_sweeps_pair_up_where_they_meet_or_else_in_full(tmp_path, theirs, pairs):
    study = accept(written(tmp_path, algorithms={"a": {"q": [0, 1]}, "b": {"q": theirs}}))
    assert [(a.setting.q, b.setting.q) for a, b in pairs_of(study.experiments["e"])] == pairs


def test_a_comparison_names_the_faster_algorithm_and_cannot_tell_twins_apart(tmp_path):
    algorithms = TWO | {"twin": TWO["few"]}
    made(tmp_path, sizes=[16, 24], q=0, algorithms=algorithms, compare=True)
    table = read_csv(tmp_path / "results/tables/compare/e.csv")
    assert table["faster"].tolist() == ["A", "A", "cannot tell", "cannot tell", "B", "B"]
    assert table["p_holm"].min() == pytest.approx(6 * table["p_value"].min())


def test_an_older_table_may_lack_an_exact_value_but_not_have_a_wrong_one(tmp_path):
    make_data(written(tmp_path, q=0, reevaluate=False))
    now, was = tmp_path / "results/exact.csv", tmp_path / "was.csv"
    assert read_csv(now)["exact_mean"].item() > 0
    for cell, written_in, differences in (("", 2, 0), ("1", 2, 1), ("", 6, 2), ("", None, 2)):
        was.write_text(f"n,exact_mean,method\n12,{cell},\n")
        assert len(list(differences_in_columns(was, now, written_in))) == differences
