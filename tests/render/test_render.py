import re

import pytest

from drawings import needs_tex, tikz_legend, tikz_ticks, typeset
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.render.figures.series import arrange
from noisy_ea.render.labels import mathematics
from noisy_ea.render.numbers import cell, distinct_cells
from noisy_ea.study.load import load_study
from stages import made_from


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [(1234567.8, ",.0f", "1,234,568"), (2.86e11, ",.0f", "2.86e11"), (-0.5, "+.2f", "−0.50")],
)
def test_numbers_are_set_for_reading(value, number_format, shown):
    assert cell(value, number_format) == shown


def drawn(folder, experiment):
    made_from(folder, experiment)
    return (folder / "figures/e.tex").read_text("utf-8")


def test_a_legends_formula_keeps_the_parentheses_that_it_needs():
    tree = Formula.parse("floor((n + 1) / (2 * (q^2)))").tree
    assert mathematics(tree) == r"\lfloor (n+1)/(2\cdot q^{2})\rfloor"


def test_panels_have_titles_one_legend_one_look_for_a_series_and_a_common_scale(tmp_path):
    tikz = drawn(
        tmp_path,
        """sizes: [8, 16], q: [0.1, 0.3, 0.6, 1], selection: plus,
        algorithms: {b: {lambda: 30, q: [0.1, 1]}, a: {lambda: [10, 20, 40]}}""",
    )
    assert re.findall(r"title=\{\$(.*)\$", tikz) == ["q = 0.1", "q = 0.3", "q = 0.6", "q = 1"]
    assert len(set(re.findall("ymin=.*", tikz))) == 1
    assert len(tikz_legend(tikz)) == 4 + 2
    assert (tmp_path / "figures/e.svg").read_text().count(r"<!-- $\lambda = 30$ -->") == 1
    groups = arrange(list(load_study(tmp_path / "s.yaml").experiments["e"].curves)).groups
    assert len({(s.label, *s.style.values()) for group in groups for s in group.series}) == 4


def test_close_values_print_differently_in_table_report_and_ticks(tmp_path):
    tikz = drawn(
        tmp_path, "sizes: 8, q: [1.0001, 1.0002], algorithms: {a: {selection: plus, lambda: 20}}"
    )
    assert tikz_ticks(tikz)[0] == ["$1.0001$", "$1.0002$"]
    for page in ("tables/runtimes.md", "tables/runtimes/e.tex", "REPORT.md"):
        assert {"1.0001", "1.0002"} <= set(
            re.findall(r"[\d.]+", (tmp_path / "results" / page).read_text())
        )


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([1 / 3, 1 / 3 + 1e-6], ["0.333333", "0.333334"]),
        ([1 - 2**-20], ["0.999999"]),
        ([123456.0, 2**50 + 1, 10**30, 7**20], ["123456", "2^50+1", "1e30", "79792266297612001"]),
    ],
)
def test_a_settings_numbers_lose_no_digit_that_matters(values, shown):
    assert distinct_cells(values) == shown


def test_labels_are_told_apart_and_one_warning_names_what_cannot_be_drawn(tmp_path):
    printed = made_from(
        tmp_path,
        r"""sizes: 8, q: 0, selection: plus, lambda: 2, algorithms: {a: {label: x}, b: {label: x},
        c: {label: null}, d: {label: 中文}, e: {label: "\ud83d\ude00"}}""",
    )
    a, b, c, d, e, *_ = tikz_legend((tmp_path / "figures/e.tex").read_text("utf-8"))
    assert (a, b, c) == ("x, a", "x, b", "c")
    assert ("中" in d, "😀" in e) == (True, True)
    (warning,) = [line for line in printed.splitlines() if "warning" in line.lower()]
    assert "'中' (U+4E2D), '文' (U+6587)" in warning


@needs_tex
@pytest.mark.parametrize("divisor", ["1/10^12", "1/10^18", "1/10^90", "10^190", "10^290"])
def test_a_narrow_logarithmic_axis_far_from_one_compiles(divisor, tmp_path):
    setting = "sizes: 8, q: 0, algorithms: {a: {selection: plus, lambda: 2}}"
    drawn(tmp_path, f"exact_only: true, plot: raw, normalise: {divisor}, {setting}")
    text = typeset([tmp_path / "figures/e.tex"], "pgfplots", tmp_path)
    assert "Exactruntime" in text
    assert "0000000" not in text
