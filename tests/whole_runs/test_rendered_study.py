"""Users' names and unfinished runs, as they come out in tables, figures and TeX."""

import re

import numpy as np
import pytest
from PIL import Image

from drawings import needs_tex, squeezed, tikz_legend, typeset
from noisy_ea.model.frames import read_csv
from noisy_ea.render.figures.series import arrange
from noisy_ea.study.load import load_study
from project import NOISY_EA, shared, warm
from stages import made_from

pytestmark = pytest.mark.slow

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
  one size:
    sizes: 16
    runs: 3
    q: 1/n
    algorithms:
      comma with population scaled to the noise:
        selection: comma
        lambda: ceil(-2 / ln(1 - exp(-chi - q)) * ln(n) + sqrt(n + chi + q + 100) * log2(n + 1))
      (1+λ) EA: {{selection: plus, lambda: 20}}
      labelled: {{selection: plus, lambda: 9, label: my $own (1+9)}}
  huge:
    sizes: [2^6, 10^30, 2^1000]
    exact_only: true
    q: 1
    plot: raw
    algorithms: {{comma: {{selection: comma, lambda: floor(14 * ln(n))}}}}
  panels:
    sizes: 16
    runs: 2
    q: [0, 1/n, ln(n)/n, 1]
    chi: [0.5, 1]
    algorithms:
      plus: {{selection: plus, lambda: [20, 30, 40]}}
      comma: {{selection: comma, lambda: [20, 30]}}
"""
FORMS = {"pgf": "pgf", "tex": "pgfplots"}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    def fill(folder):
        (folder / "study.yaml").write_text(STUDY, encoding="utf-8")
        warm(*NOISY_EA, "run", "study.yaml", "--out", ".", cwd=folder)

    return shared(tmp_path_factory, "odd", fill)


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


def test_no_pdf_has_a_type_3_font_or_a_date(paper):
    contents = [path.read_bytes() for path in (paper / "figures").rglob("*.pdf")]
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
def test_the_papers_figures_compile_with_one_legend_entry_a_series(
    paper, figure, legend, form, tmp_path
):
    text = typeset([paper / f"figures/{figure}.{form}"], FORMS[form], tmp_path)
    assert "".join(legend) in text
    assert text.count("EA") == 2


@needs_tex
@pytest.mark.parametrize("form", FORMS)
def test_names_and_notes_come_out_as_typed_in_tex_figures(study, form, tmp_path):
    text = typeset(sorted((study / "figures").glob(f"*.{form}")), FORMS[form], tmp_path)
    for expected in (*NAMES, "exact mean", "most runs censored", "budget", "my $own (1+9)"):
        assert squeezed(expected) in text


@needs_tex
def test_names_come_out_as_typed_in_tex_tables(study, tmp_path):
    text = typeset([study / "results/tables/runtimes.tex"], "booktabs", tmp_path)
    for name in NAMES:
        assert squeezed(name) in text


@needs_tex
def test_every_table_of_the_paper_compiles_and_fits_a_column(paper, tmp_path):
    text = typeset(sorted((paper / "results").rglob("*.tex")), "booktabs", tmp_path)
    assert "T/bound" in text
    assert "(U+" not in text


def test_nothing_is_cut_off_at_the_edge_of_any_figure(study, paper):
    for path in (*(study / "figures").glob("*.png"), *(paper / "figures").glob("*.png")):
        pixels = np.array(Image.open(path).convert("L"))
        assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 255, path.name


def test_one_size_gets_a_mark_for_its_exact_mean_and_no_name_is_said_twice(study):
    tikz = (study / "figures/one size.tex").read_text(encoding="utf-8")
    exact = read_csv(study / "results/exact.csv").query("experiment == 'one size'")["exact_mean"]
    marks = re.findall(r"addplot [^\n]*mark=x.*?table \{%?\s*\S+ (\S+)", tikz, re.DOTALL)[:3]
    assert list(map(float, marks)) == pytest.approx((exact / (16 * np.log(16))).tolist())
    entries = tikz_legend(tikz)
    assert [entry.count("EA") for entry in entries[:3]] == [1, 1, 0]


def test_the_report_states_the_rate_for_each_bit_and_how_to_check_the_folder(study):
    report = (study / "results/REPORT.md").read_text(encoding="utf-8")
    assert "with probability q/n: 0.00391 at q = 0.0625, n = 16." in report
    assert "noisy-ea check DIR" in report


def test_large_whole_numbers_survive_csv_and_figure(study):
    exact = read_csv(study / "results/exact.csv").query("experiment == 'huge'")
    assert exact["n"].tolist() == [64, 10**30, 2**1000]
    assert exact["method"].tolist() == ["chain", "chain and integral", "chain and integral"]
    assert "\n1000 304.9" in (study / "figures/huge.tex").read_text(encoding="utf-8")


def test_too_many_series_become_panels_by_one_key(study):
    experiment = load_study(study / "study.yaml").experiments["panels"]
    assert [len(group.series) for group in arrange(list(experiment.curves)).groups] == [5, 5]


@needs_tex
def test_a_long_table_breaks_across_pages_and_each_experiment_has_its_own(study, tmp_path):
    algorithm = "{a: {selection: plus, lambda: 2}}"
    made_from(
        tmp_path, f"exact_only: true, sizes: {[*range(2, 200)]}, q: 0, algorithms: {algorithm}"
    )
    assert "199" in typeset([tmp_path / "results/tables/runtimes/e.tex"], "booktabs", tmp_path)
    text = typeset([study / "results/tables/runtimes/capped.tex"], "booktabs", tmp_path)
    assert ("capped" in text, "solved" in text) == (True, False)
