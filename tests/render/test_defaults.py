"""A figure or a table is usable without any key that adjusts it."""

import re
import subprocess

import pytest

from drawings import needs_tex, tikz_legend, typeset
from noisy_ea import Results
from noisy_ea.render.figures.runtime import ABOVE_THE_AXIS
from stages import made_once

pytestmark = pytest.mark.slow

STUDY = """\
seeds_per_job: 10
experiments:
  explodes: &explodes
    sizes: [16, 256]
    q: [0.01, 0.1, 1]
    runs: 3
    max_evaluations: 2e4
    selection: plus
    algorithms: {one: {lambda: 1}}
  panels:
    <<: *explodes
    sizes: [64, 128]
    reevaluate: [true, false]
    algorithms: {one: {lambda: 1}, many: {lambda: 16}}
  valley:
    {sizes: 256, q: [0.1, 1], exact_only: true, algorithms: {a: {selection: comma, lambda: 1..64}}}
  silent:
    {sizes: [8, 16], q: 0, noise: [bitwise, one-bit], exact_only: true, y: ecdf,
     algorithms: {a: {selection: comma, lambda: 40}}}
  stalls:
    {sizes: 1000, q: 1, runs: 1, trace: true, max_evaluations: 2e4,
     algorithms: {a: {selection: comma, lambda: [2, 4, 8, 16, 64]}}}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return made_once(tmp_path_factory, "defaults", STUDY)


def tikz(folder, name):
    return (folder / f"figures/{name}.tex").read_text("utf-8")


def axis_ends(code):
    return [float(re.search(rf"\b{end}=([^,\s]+)", code)[1]) for end in ("ymin", "ymax")]


def rows_of(folder, name):
    return Results(folder).runtimes.query("experiment == @name")


def test_the_axis_follows_the_runs_and_the_budget_and_says_that_exact_means_leave_it(folder):
    rows, code = rows_of(folder, "explodes"), tikz(folder, "explodes")
    low, high = axis_ends(code)
    assert rows["exact_mean"].max() > 1e30
    assert low < rows["mean"].min() < 2e4 < high < 100 * 2e4
    assert ABOVE_THE_AXIS in tikz_legend(code)


def test_without_runs_the_axis_shows_each_curves_minimum_and_says_that_it_is_exact(folder):
    rows, code = rows_of(folder, "valley"), tikz(folder, "valley")
    low, high = axis_ends(code)
    minima = rows.groupby("q")["exact_mean"].min()
    assert rows["exact_mean"].max() > 1e70
    assert low < minima.min() <= minima.max() < high < 1e7 * minima.max()
    assert "ylabel={Exact runtime" in code
    assert tikz_legend(code) == ["$q = 0.1$", "$q = 1$", ABOVE_THE_AXIS]
    assert "ylabel={Exact chance of success}" in tikz(folder, "silent")


def test_the_legend_has_each_series_own_marker_and_no_key_of_the_study_file(folder):
    assert rows_of(folder, "panels").query("q == 1 and reevaluate")["success"].min() == 0
    entries = [e for line in Results(folder).draw("panels").legends for e in line.legend_handles]
    series = {e.get_label(): e.get_marker() for e in entries if "EA" in e.get_label()}
    assert sorted(series.values()) == sorted("^o")
    assert series["$(1+1)$ EA"] == "^"
    assert not re.search("one|many", " ".join(series))


def test_the_title_does_not_deny_a_noise_that_the_legend_names(folder):
    code = tikz(folder, "silent")
    assert "one{-}bit noise" in " ".join(tikz_legend(code))
    assert "no noise" not in code
    assert "q = 0" in code


def test_round_shares_of_the_optimum_are_among_the_targets_of_each_setting(folder):
    page = (folder / "results/tables/fixed_target.md").read_text("utf-8")
    targets = re.findall(r"^\| stalls \| a \| 1000 \| \d+ \| (\d+)", page, re.MULTILINE)
    assert targets == ["500", "750", "900", "950", "990", "999", "1000"] * 5
    # For some of the settings, the only run starts above half the optimum.
    assert Results(folder).table("fixed_target").groupby("lambda")["target"].min().max() > 500


def test_a_legend_of_five_series_takes_two_lines(folder):
    svg = (folder / "figures/fixed_target/stalls.svg").read_text("utf-8")
    legend = svg[svg.index('id="legend_1"') :]
    heights = re.findall(r"<!-- (?!OneMax).* -->\n.*translate\([\d.]+ ([\d.]+)\)", legend)
    assert len(heights) == 7
    assert len({round(float(height) / 5) for height in heights}) == 2


@needs_tex
@pytest.mark.parametrize("language", ["czech", "slovak", "turkish"])
def test_figures_and_tables_compile_under_babels_shorthands(folder, tmp_path, language):
    if subprocess.run(["kpsewhich", f"{language}.ldf"], capture_output=True).returncode:
        pytest.skip(f"babel has no {language} here")
    files = [folder / f"figures/explodes.{form}" for form in ("tex", "pgf")]
    files.append(folder / "results/tables/runtimes/explodes.tex")
    text = typeset(files, "pgfplots,booktabs", tmp_path, rf"\usepackage[{language}]{{babel}}")
    assert text.count("Problemsize") == 2
