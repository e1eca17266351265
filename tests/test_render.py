"""Users' names and unfinished runs, as they come out in tables, figures and TeX."""

import re
import shutil
import unicodedata

import pytest

from noisy_ea.files import read_csv
from noisy_ea.locations import ROOT
from noisy_ea.render.labels import mathematics
from noisy_ea.render.tables import cell
from noisy_ea.study.formula import Formula
from project import NOISY_EA, call

NAMES = ["my_ea & co 50%", "café Müller #1", "$5 [a|b] ~^", "007"]
STUDY = f"""\
experiments:
  odd names:
    sizes: [16, 32]
    runs: 3
    q: 1
    algorithms: {{{", ".join(f"'{name}': {{selection: plus, lambda: 20}}" for name in NAMES)}}}
  capped:
    sizes: [8, 4096]
    runs: 3
    q: 1
    max_evaluations: 1e5
    algorithms: {{one_plus_one: {{selection: plus, lambda: 1}}}}
  solved:
    sizes: [16, 4096]
    exact_only: true
    q: 1
    algorithms: {{comma: {{selection: comma, lambda: 1}}}}
  leading:
    sizes: 10
    runs: 1
    q: 0
    problem: leadingones
    algorithms: {{plus: {{selection: plus, lambda: 2}}}}
"""
FORMS = {"pgf": "pgf", "tex": "pgfplots"}
needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftotext", "pdffonts"))),
    reason="TeX is not tested: it needs pdflatex, pgfplots, booktabs and poppler",
)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    (folder / "study.yaml").write_text(STUDY, encoding="utf-8")
    call(*NOISY_EA, "run", "study.yaml", "--out", ".", cwd=folder)
    return folder


def typeset(files, package, folder):
    """The text of a document that has these files and no other package, without its spaces."""
    for number, file in enumerate(files):
        shutil.copy(file, folder / f"part{number}.tex")
    body = "".join(rf"\noindent\input{{part{number}}}\newpage" for number in range(len(files)))
    (folder / "main.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{{package}}}"
        rf"\pdfpagewidth=60cm\pdfpageheight=150cm\begin{{document}}{body}\end{{document}}"
    )
    call("pdflatex", "-interaction=batchmode", "-halt-on-error", "main", cwd=folder)
    assert "Type 3" not in call("pdffonts", "main.pdf", cwd=folder)
    return squeezed(call("pdftotext", "-raw", "main.pdf", "-", cwd=folder))


def squeezed(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFC", text))


def test_names_come_out_as_typed_in_csv_and_markdown(study):
    assert read_csv(study / "results/summary.csv")["algorithm"].unique().tolist()[:4] == NAMES
    report = (study / "results/REPORT.md").read_text(encoding="utf-8")
    assert r"| my\_ea \& co 50% |" in report
    assert r"| \$5 \[a\|b\] \~^ |" in report
    assert "(../figures/odd%20names.png)" in report


def test_censored_runs_are_marked_in_data_report_and_figure(study):
    runs = read_csv(study / "results/runs.csv").query("experiment == 'capped'")
    assert runs["censored"].tolist() == [0, 0, 0, 1, 1, 1]
    summary = read_csv(study / "results/summary.csv").query("experiment == 'capped'")
    assert summary["mean"].isna().tolist() == [False, True]
    assert "**3 runs are censored**" in (study / "results/REPORT.md").read_text(encoding="utf-8")
    assert "censored" in (study / "figures/capped.svg").read_text(encoding="utf-8")


def test_exact_only_has_no_runs_and_leading_ones_no_exact_value(study):
    assert "solved" not in set(read_csv(study / "results/runs.csv")["experiment"])
    exact = read_csv(study / "results/exact.csv").set_index("experiment")["exact_mean"]
    assert exact.isna().tolist() == (exact.index == "leading").tolist()
    assert "beyond 1e308" in (study / "results/REPORT.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [(1234567.8, ",.0f", "1,234,568"), (2.86e11, ",.0f", "2.86e11"), (-0.5, "+.2f", "−0.50")],
)
def test_numbers_are_set_for_reading(value, number_format, shown):
    assert cell(value, number_format) == shown


def test_a_legends_formula_keeps_the_parentheses_that_it_needs():
    tree = Formula.parse("floor((n + 1) / (2 * (q^2)))").tree
    assert mathematics(tree) == r"\lfloor (n+1)/(2\cdot q^{2})\rfloor"


def test_no_stored_pdf_has_a_type_3_font_or_a_date():
    contents = [path.read_bytes() for path in (ROOT / "figures").rglob("*.pdf")]
    assert contents
    assert not any(b"/Type3" in pdf or b"/CreationDate" in pdf for pdf in contents)


@needs_tex
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("figure", "legend"),
    [
        ("figure1", ["(1+λ)EA,λ=⌊14·ln(n)⌋", "(1,λ)EA,λ=⌊14·ln(n)⌋"]),
        ("figure2", ["(1+λ)EA,λ=⌊ln(n)⌋", "(1+1)EA"]),
    ],
)
def test_the_papers_figures_compile_with_one_legend_entry_a_series(figure, legend, form, tmp_path):
    text = typeset([ROOT / f"figures/{figure}.{form}"], FORMS[form], tmp_path)
    assert "".join(legend) in text
    assert text.count("EA") == 2


@needs_tex
@pytest.mark.parametrize("form", FORMS)
def test_names_and_notes_come_out_as_typed_in_tex_figures(study, form, tmp_path):
    text = typeset(sorted((study / "figures").glob(f"*.{form}")), FORMS[form], tmp_path)
    for expected in (*NAMES, "exact mean", "hollow: censored"):
        assert squeezed(expected) in text


@needs_tex
def test_names_come_out_as_typed_in_tex_tables(study, tmp_path):
    text = typeset([study / "results/tables/runtimes.tex"], "booktabs", tmp_path)
    for name in NAMES:
        assert squeezed(name) in text


@needs_tex
def test_every_stored_table_compiles(tmp_path):
    text = typeset(sorted((ROOT / "results").rglob("*.tex")), "booktabs", tmp_path)
    assert "T/bound" in text
    assert "(U+" not in text
