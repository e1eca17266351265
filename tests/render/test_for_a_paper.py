"""Figures and tables that can be understood alone."""

import re

import numpy as np
import pytest
from scipy.stats import t as student

from drawings import needs_tex, squeezed, tikz_legend, tikz_plots, tikz_ticks, typeset
from noisy_ea.model.frames import read_csv
from stages import make, written

JUMP = {"problem": "jump", "k": 2}


def made(folder, **keys):
    make(written(folder, **keys))
    return text(folder, "figures/e.tex")


def text(folder, path):
    return (folder / path).read_text("utf-8")


def title(tikz):
    return "".join(re.findall(r".*\\par\\smallskip", tikz))


def test_the_title_has_what_is_shared_and_the_legend_what_differs(tmp_path):
    tikz = made(tmp_path, **JUMP, q=[0, 0.5, 1], chi=[1, 2], max_evaluations=10**6)
    for shared in ("Jump", "k = 2", "n = 12", r"\lambda = 8", "EA", "1{,}000{,}000"):
        assert shared in title(tikz)
    assert not re.search(r"chi|q =", title(tikz))
    assert tikz_legend(tikz)[:2] == [r"$\chi  = 1$", r"$\chi  = 2$"]


def test_a_start_is_told_from_a_uniform_one(tmp_path):
    tikz = made(tmp_path, algorithms={"a": {}, "b": {"start_distance": 3}})
    assert tikz_legend(tikz)[:2] == ["uniform start", r"$\mathrm{start\ distance} = 3$"]


def test_an_empty_text_removes_ours(tmp_path):
    tikz = made(tmp_path, title="", xlabel="", ylabel="")
    assert not title(tikz)
    assert not re.search("Runtime|Problem size", tikz + text(tmp_path, "figures/e.svg"))


@needs_tex
@pytest.mark.parametrize(("form", "package"), [("tex", "pgfplots"), ("pgf", "pgf")])
def test_users_texts_stay_text_and_fit_a_column(tmp_path, form, package):
    texts = {"title": r"50% & $x_1$ \input{a} #1", "xlabel": "a_b ~ {c}", "ylabel": "tall " * 23}
    made(tmp_path, **texts)
    shown = typeset([tmp_path / f"figures/e.{form}"], package, tmp_path)
    assert all(squeezed(typed) in shown for typed in texts.values())


def test_coordinates_are_true_and_only_the_marks_are_shifted(tmp_path):
    drawn = tikz_plots(made(tmp_path, sizes=[8, 16, 32], chi=[1, 2]))
    assert {x for _, points in drawn for x in points[:, 0]} == {8, 16, 32}
    kinds = {("mark=" in options, "xshift" in options) for options, _ in drawn}
    assert kinds == {(True, True), (False, False)}


def test_a_confidence_interval_is_students(tmp_path):
    tikz = made(tmp_path, error_bars="ci", normalise=1)
    runs = read_csv(tmp_path / "results/runs.csv")["evaluations"]
    caps = sorted(points[0, 1] for options, points in tikz_plots(tikz) if "mark=-" in options)
    assert caps == pytest.approx(student.interval(0.95, 29, runs.mean(), runs.sem()), rel=1e-5)
    assert r"95\%" in " ".join(tikz_legend(tikz))


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ({"q": [0, 1]}, "dashed"),
        ({"q": 1}, "only marks"),
        ({"q": [0, 1], "mu": 2}, "solid"),
        ({"q": [0, 1], "exact_only": True}, "solid"),
    ],
)
def test_the_legend_shows_the_line_that_is_drawn(tmp_path, keys, line):
    tikz = made(tmp_path, algorithms={"a": {"label": "ours"}}, **keys)
    image = re.search(r"\\entry\{(.*)", tikz)[1]
    assert (re.findall("only marks|dash", image) or ["solid"]) == [line.replace("dashed", "dash")]
    assert ("exact mean" in " ".join(tikz_legend(tikz))) == (line != "solid")


@pytest.mark.parametrize(
    ("key", "values"),
    [("q", [0.09, 0.5, 1.1]), ("sizes", [9, 19]), ("sizes", [2, 4]), ("lambda", [3, 70])],
)
@pytest.mark.slow
def test_a_logarithmic_axis_fits_its_data_and_has_three_labels_or_the_sizes(tmp_path, key, values):
    tikz = made(tmp_path, exact_only=True, plot="raw", **{key: values})
    low, high = (float(re.search(rf"\b{end}=([^,\s]+)", tikz)[1]) for end in ("xmin", "xmax"))
    assert np.log(high / low) < 1.25 * np.log(values[-1] / values[0])
    x_ticks, y_ticks = tikz_ticks(tikz)
    assert len(y_ticks) >= 3
    assert x_ticks == [f"${n}$" for n in values] if key == "sizes" else len(x_ticks) >= 3


def test_a_trap_makes_the_mean_infinite_in_figure_and_tables(tmp_path):
    tikz = made(tmp_path, **JUMP, mutation="one-bit", q=0, exact_only=True)
    assert r"\infty" in tikz
    for page in ("REPORT.md", "tables/runtimes.md", "tables/runtimes/e.tex"):
        assert "infinite" in text(tmp_path, f"results/{page}")


def test_tables_name_the_faster_and_have_no_block_for_zeros_or_for_z(tmp_path):
    made(tmp_path, compare=True, q=0, algorithms={"few": {"lambda": 2}, "many": {"lambda": 600}})
    tests, runtimes = (text(tmp_path, f"results/tables/{t}/e.tex") for t in ("compare", "runtimes"))
    assert "A: few, B: many" in tests
    assert "& few \\\\" in tests
    assert "censored" not in tests
    assert tests.count("toprule") == runtimes.count("toprule") == 1
    assert read_csv(tmp_path / "results/tables/compare/e.csv")["faster"].tolist() == ["A"]


def test_the_series_of_one_algorithm_are_compared(tmp_path):
    rls = {"mutation": ["standard", "one-bit"], "q": 0, "max_evaluations": 10**5}
    made(tmp_path, **JUMP, **rls, sizes=[8, 12], compare=True)
    rows = re.findall(r"^\|.*", text(tmp_path, "results/tables/compare/e.md"), re.MULTILINE)[2:]
    assert [row.split(" | ")[:3] for row in rows] == [
        ["| standard", "one-bit", n] for n in ("8", "12")
    ]
    assert all("| standard | 0, " in row for row in rows)


def test_the_report_shows_its_results_and_says_only_what_is_true(tmp_path):
    made(
        tmp_path, problem="leadingones", y="ecdf", sizes=20, **{"lambda": [4, 6, 8, 9, 12, 16, 600]}
    )
    report = text(tmp_path, "results/REPORT.md")
    assert "4, 6, 8, 9, 12, 16, 600" in report
    assert "1,000,000 to 1,240,000" in report
    assert not re.search(r"<details>|!\[Runtime", report)
