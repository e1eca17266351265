"""What lets a figure and its table go into a paper without an edit."""

import csv
import re

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.stats import sem
from scipy.stats import t as student

from drawings import tikz_legend, tikz_plots
from noisy_ea import InputError, Results
from noisy_ea.model.frames import read_csv
from noisy_ea.render.figures.panels import as_figure
from noisy_ea.render.figures.targets import target_chart
from noisy_ea.render.numbers import distinct_cells
from noisy_ea.render.series_names import series_names
from noisy_ea.study.load import load_study
from stages import made_once, make, written

STUDY = r"""
seeds_per_job: 10
experiments:
  models:
    sizes: [8, 16, 32]
    runs: 5
    q: 1
    noise: [bitwise, one-bit, gaussian]
    max_evaluations: 2000
    normalise: n^2
    width: 3.3
    math: true
    ylabel: '$E[T] / n^2$'
    algorithms:
      one: {selection: plus, lambda: 1, label: '$|P| = 1$'}
      many: {selection: comma, lambda: 16, label: many}
  noise:
    {sizes: 8, runs: 2, q: [0, 0.1, 1], selection: plus, algorithms: {a: {lambda: [8, 16]}}}
  panels:
    {sizes: [8, 16], q: [0, 0.5, 1], lambda: [8, 16, 32], exact_only: true, plot: raw,
     algorithms: {a: {selection: plus}}}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return made_once(tmp_path_factory, "submission", STUDY)


def text(folder, path):
    return (folder / path).read_text("utf-8")


def compact(folder, name):
    return list(csv.reader(text(folder, f"results/tables/compact/{name}.csv").splitlines()))


@pytest.mark.parametrize(
    ("name", "picture", "pgf"), [("models", 3.3, 3.3), ("noise", 4.75, 3.1), ("panels", 7, 3.1)]
)
def test_a_figure_has_its_width_and_no_text_below_7_pt(folder, name, picture, pgf):
    stem = f"figures/{name}"
    in_pdf = PdfReader(folder / f"{stem}.pdf").pages[0].mediabox.width
    in_svg = float(re.search(r'width="([\d.]+)pt"', text(folder, f"{stem}.svg"))[1])
    assert in_pdf == in_svg == pytest.approx(72 * picture)
    code = text(folder, f"{stem}.pgf")
    assert float(re.search(r"pgfqpoint\{([\d.]+)in", code)[1]) == pgf
    assert min(map(float, re.findall(r"fontsize\{([\d.]+)", code))) >= 7


def test_colour_and_marker_each_stand_for_one_thing_and_the_notes_take_two_lines(folder):
    figure = Results(folder).draw("models")
    lines = [line.legend_handles for line in figure.legends]
    entries = [handle for line in lines for handle in line]
    colours, markers, notes = entries[:3], entries[3:5], entries[5:]
    assert all("noise" in handle.get_label() for handle in colours)
    assert [handle.get_label() for handle in markers] == ["$|P| = 1$", "many"]
    drawn = {(line.get_color(), line.get_marker()) for line in figure.axes[0].lines}
    assert {(c.get_color(), m.get_marker()) for c in colours for m in markers} <= drawn
    assert len(notes) >= 5
    assert sum(line[0] in notes for line in lines) <= 2


def test_a_budget_that_is_divided_by_a_formula_is_one_falling_curve(folder):
    plots = tikz_plots(text(folder, "figures/models.tex"))
    dotted = [points for options, points in plots if "dotted" in options]
    assert dotted
    for points in dotted:
        assert points == pytest.approx(np.array([[n, 2000 / n**2] for n in (8, 16, 32)]))


def test_marks_are_not_shifted_along_a_real_number(folder):
    assert "xshift" in text(folder, "figures/models.tex")
    assert "xshift" not in text(folder, "figures/noise.tex")


def test_a_cell_is_the_mean_with_its_interval_or_the_runs_that_finished(folder):
    header, *rows = compact(folder, "models")
    assert [row[0] for row in rows] == ["8", "16", "32"]
    assert header[1] == "$|P| = 1$, bit-wise noise"
    runs = Results(folder).runs.query("experiment == 'models'")
    kinds = set()
    for column, (_, series) in enumerate(runs.groupby(["algorithm", "noise"], sort=False), 1):
        for row, (n, own) in zip(rows, series.groupby("n"), strict=True):
            kinds.add(own["censored"].any())
            if own["censored"].any():
                assert row[column] == f"{5 - own['censored'].sum()} of 5"
                continue
            values = own["evaluations"] / n**2
            shown = list(map(float, row[column].split(" ± ")))
            expected = [values.mean(), student.ppf(0.975, 4) * sem(values)]
            assert shown == pytest.approx(expected, abs=values.mean() / 200)
    assert kinds == {True, False}


def test_without_runs_a_cell_is_the_exact_mean(folder):
    _, *rows = compact(folder, "panels")
    exact = Results(folder).runtimes.query("experiment == 'panels' and n == 16")["exact_mean"]
    assert list(map(float, rows[1][1:])) == pytest.approx(exact.tolist(), rel=0.005)


def test_the_report_has_the_table_and_a_caption_with_the_settings(folder):
    section = text(folder, "results/REPORT.md").split("\n## ")[1]
    caption = section.split("\n\n")[2]
    for fact in ("OneMax", "8, 16, 32", "Gaussian", "5 runs", "2,000", "λ = 16"):
        assert fact in caption
    table = [line.strip("| ").split(" | ") for line in section.split("\n") if line[:2] == "| "]
    assert table[1:] == compact(folder, "models")[1:]
    assert table[0][1] == r"$`\vert P\vert  = 1`$, bit-wise noise"


def test_mathematics_reaches_the_forms_for_tex_and_the_pictures(folder):
    for path in ("figures/models.tex", "figures/models.pgf", "results/tables/compact/models.tex"):
        assert "$|P| = 1$" in text(folder, path)
    assert "$|P| = 1$" in tikz_legend(text(folder, "figures/models.tex"))
    printed = PdfReader(folder / "figures/models.pdf").pages[0].extract_text()
    assert ("many" in printed, "$" in printed) == (True, False)


@pytest.mark.parametrize(
    "label",
    [
        *(r"$\input{a}$", r"$\text{\input{a}}$", r"$\text{^^5cinput}$", "$x^^5c$", "$a%$", "$a#$"),
        *(
            "$a & b$",
            r"$x_\max$",
            r"$\frac{1}$",
            "$x",
            f"${'x+' * 40}x$",
            f"${'{' * 55}x{'}' * 55}$",
        ),
    ],
)
def test_a_formula_that_cannot_be_set_is_refused_with_its_key_and_line(tmp_path, label):
    study = tmp_path / "study.yaml"
    study.write_text(STUDY.replace("label: many", f"label: '{label}'"))
    with pytest.raises(InputError, match=r"line 16: experiments\.models\.algorithms\.many\.label"):
        load_study(study)


@pytest.mark.parametrize(("math", "count"), [(None, 1), (False, 0), (True, 0)])
def test_a_formula_gets_a_warning_unless_the_study_says_what_it_is(tmp_path, math, count):
    warnings = []
    load_study(written(tmp_path, ylabel="$E[T]$", math=math), warn=warnings.append)
    assert ["e.ylabel" in warning for warning in warnings] == [True] * count


@pytest.mark.parametrize(
    ("keys", "names"),
    [
        (
            {"x": "lambda", "algorithms": {"a": {"mu": 4, "lambda": 1}, "b": {"lambda": [2, 4]}}},
            {"(μ+1) EA, μ = 4", "(1+λ) EA"},
        ),
        (
            {"algorithms": {"a": {"mu": [2, 4], "lambda": 1}, "b": {}}},
            {"(μ+1) EA", "(1+λ) EA, λ = 8"},
        ),
        ({"noise": "gaussian", "sizes": [8, 16], "q": [1, 2]}, {"σ = 1", "σ = 2"}),
    ],
)
def test_series_have_the_names_that_the_field_uses(tmp_path, keys, names):
    experiment = load_study(written(tmp_path, **keys)).experiments["e"]
    assert set(series_names(experiment, whole_labels=False).values()) == names


def test_a_column_has_one_precision():
    assert distinct_cells([1 / 32**2, 1 / 64**2, 1.0]) == ["0.0009766", "0.0002441", "1"]


def test_a_long_trace_is_thinned_and_keeps_its_shape(tmp_path):
    make(written(tmp_path, sizes=2000, runs=3, trace=True, q=0), "results/tables/fixed_target.csv")
    table = read_csv(tmp_path / "results/tables/fixed_target.csv")
    experiment = load_study(tmp_path / "study.yaml").experiments["e"]
    x, y = as_figure(target_chart(experiment, table)).axes[0].lines[0].get_data()
    whole = table[table["median"] > 0]
    assert len(x) < 100 < 900 < len(whole)
    heights = np.log(whole["median"].to_numpy())
    misses = np.interp(whole["target"], x, np.log(y)) - heights
    assert abs(misses).max() < np.ptp(heights) / 40


@pytest.mark.slow
def test_a_legend_of_many_lines_leaves_room_for_the_panels(tmp_path):
    keys = {"sizes": [3, 17], "lambda": ["n", "floor(5 * ln(n)) + mu", 1], "max_evaluations": 250}
    keys |= {"problem": ["-ones / 7", "max(ones, n - ones)"], "stop": ["accepted", "sampled"]}
    keys |= {"noise": ["one-bit", "gaussian", "bitwise"], "q": [1e-07, "1 - 1/n^9", "1/n"]}
    printed = make(written(tmp_path, runs=1, width=2, **keys), "figures/e.png")
    assert "constrained_layout" not in printed
