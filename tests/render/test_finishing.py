"""What a researcher needs to finish a figure, and the columns that go with it."""

import re

import pytest

from drawings import tikz_legend, tikz_ticks
from noisy_ea import InputError, Results
from noisy_ea.study.load import load_study
from stages import make, written


def results(folder, **keys):
    make(written(folder, **keys))
    return Results(folder)


def tikz(results, name="e"):
    return results.figure(name, "tex").read_text("utf-8")


def test_ylim_sets_the_axis_and_null_leaves_an_end_to_us(tmp_path):
    keys = {"selection": "comma", "lambda": [2, 8, 32], "sizes": 64, "exact_only": True}
    made = results(tmp_path, ylim=[None, 40], plot="normalised", **keys)
    low, high = made.draw("e").axes[0].get_ylim()
    assert low < made.runtimes["exact_mean"].min() / (64 * 4.159) < high == pytest.approx(40)
    assert re.search(r"ymax=40\b", tikz(made))


@pytest.mark.parametrize("ylim", [[5, 1], [3, 3], [1], "wide"], ids=str)
def test_limits_that_make_no_axis_are_refused(tmp_path, ylim):
    with pytest.raises(InputError, match="ylim"):
        load_study(written(tmp_path, ylim=ylim, plot="raw"))


def test_series_lie_at_their_true_coordinates_and_the_table_names_them(tmp_path):
    made = results(tmp_path, sizes=[32, 64], q=[0, "1/n"], runs=3, normalise="n", trace=True)
    table, (axes,) = made.runtimes, made.draw("e").axes
    assert list(table)[-4:] == ["series", "study_seed", "mean_over_normalise", "heavy_tail"]
    assert table["mean_over_normalise"].tolist() == pytest.approx(table["mean"] / table["n"])
    assert table.groupby("series")["q"].max().to_dict() == {"q = 0": 0, "q = 1/n": 1 / 32}
    assert set(table["study_seed"]) == {0}

    drawn = {(x, round(y, 6)) for line in axes.lines for x, y in line.get_xydata()}
    assert set(zip(table["n"], table["mean_over_normalise"].round(6), strict=True)) <= drawn
    assert tikz_ticks(tikz(made))[0] == ["$32$", "$64$"]
    with pytest.raises(InputError, match="There are: e"):
        made.draw("other")


def test_a_lone_series_does_not_bear_its_key_and_a_trace_says_n_once(tmp_path):
    made = results(tmp_path, algorithms={"mine": {}}, trace=True, runs=3)
    assert "mine" not in " ".join(tikz_legend(tikz(made)))
    assert tikz(made, "fixed_target/e").count("n = 12") == 1


def test_a_formula_and_its_value_form_a_pair_and_keys_keep_their_types(tmp_path):
    algorithms = {"a": {"q": ["1/n", 1]}, "b": {"q": [0.0625, 1], "lambda": 9}}
    made = results(tmp_path, sizes=16, runs=3, compare=True, algorithms=algorithms)
    table = made.table("compare/e")
    assert table["q_a"].tolist() == table["q_b"].tolist() == [0.0625, 1]
    assert "| 0.0625 |" in (tmp_path / "results/tables/compare/e.md").read_text("utf-8")
    for key in ("chi", "p", "q", "lambda"):
        assert table[f"{key}_a"].dtype == made.runs[key].dtype
