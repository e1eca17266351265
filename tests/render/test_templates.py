"""The figures and compact tables of several studies, in the templates of ACM and Springer."""

import re
import shutil
import subprocess

import pytest

from drawings import HAS_TEX
from project import call
from stages import made_once

TEMPLATES = {"acmart": r"\documentclass[sigconf]{acmart}", "llncs": r"\documentclass{llncs}"}
HAS_TEMPLATES = HAS_TEX and not any(
    subprocess.run(["kpsewhich", f"{name}.cls"], capture_output=True).returncode
    for name in TEMPLATES
)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not HAS_TEMPLATES, reason="it needs pdflatex, acmart and llncs"),
]

STUDY = r"""
seeds_per_job: 10
experiments:
  three: &two
    sizes: [16, 32, 64]
    q: 1
    lambda: floor(14 * ln(n))
    runs: 3
    trace: true
    algorithms: {plus: {selection: plus}, comma: {selection: comma}}
  nine: {<<: *two, trace: false, y: ecdf, q: [0, 0.5, 1], lambda: [16, 32, 64]}
  twelve: {<<: *two, trace: false, q: [0, 0.3, 0.6, 1], chi: [0.5, 1, 1.5], lambda: 2^5..2^8, x: n,
    exact_only: true, ylabel: A text along the axis that is long enough to need a second line}
  long: {<<: *two, sizes: 2^6..2^12, q: [0, 0.1, 0.5, 1]}
  success: {<<: *two, trace: false, y: success, max_evaluations: 1000, q: [0, 1]}
  thirty:
    sizes: [16, 24, 32, 48, 64]
    runs: 5
    q: 1
    noise: [bitwise, one-bit, gaussian]
    max_evaluations: 2e4
    width: 3.3
    math: true
    normalise: n * ln(n)
    title: '$\text{all runs}$ for \$5, 50% & $λ \leq é$'
    ylabel: '$E[T] / (n \ln n)$'
    algorithms:
      one: {selection: plus, lambda: 1, label: '$\frac{1}{|x|}$ of a rather long name'}
      many: {selection: comma, lambda: 16, label: '$(1,16)$ EA'}
  wide: {<<: *two, trace: false, q: [0, 0.5, 1], chi: [0.5, 1], lambda: [32, 64, 128], width: 7}
"""
CAPTION = rf"\caption{{{'A caption may well take two lines of a page. ' * 3}}}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return made_once(tmp_path_factory, "templates", STUDY)


def faults(template, body, folder):
    """What TeX finds too wide or too tall."""
    (folder / "main.tex").write_text(
        rf"{TEMPLATES[template]}\usepackage{{pgfplots,booktabs}}"
        # acmart changes to two columns only at its title.
        r"\begin{document}\title{Noise}\author{The noisy-ea project}\maketitle "
        rf"{body}\end{{document}}"
    )
    call("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main", cwd=folder)
    log = (folder / "main.log").read_text(errors="replace")
    return re.findall(r"Overfull \\[hv]box.*|Float too large.*", log)


def inputs(files, folder):
    for number, file in enumerate(files):
        shutil.copy(file, folder / f"part{number}.tex")
    return [rf"\input{{part{number}}}" for number in range(len(files))]


def floats(kind, parts):
    return "".join(rf"\begin{{{kind}}}{p}{CAPTION}\end{{{kind}}}\clearpage" for p in parts)


@pytest.mark.parametrize("form", ["pgf", "tex"])
@pytest.mark.parametrize("template", TEMPLATES)
def test_each_figure_fits_a_column_and_a_page(folder, template, form, tmp_path):
    files = [file for file in (folder / "figures").rglob(f"*.{form}") if file.stem != "wide"]
    assert len(files) == 8
    assert faults(template, floats("figure", inputs(files, tmp_path)), tmp_path) == []


def test_seven_inches_fit_across_acms_page_and_not_in_its_column(folder, tmp_path):
    parts = inputs([folder / f"figures/wide.{form}" for form in ("pgf", "tex")], tmp_path)
    assert faults("acmart", floats("figure*", parts), tmp_path) == []
    assert faults("acmart", floats("figure", parts[:1]), tmp_path) != []


@pytest.mark.parametrize("template", TEMPLATES)
def test_each_compact_table_fits_a_column_and_a_page(folder, template, tmp_path):
    names = "three", "nine", "long", "success", "thirty"
    files = [folder / f"results/tables/compact/{name}.tex" for name in names]
    assert faults(template, floats("table", inputs(files, tmp_path)), tmp_path) == []


@pytest.mark.parametrize("template", TEMPLATES)
def test_in_running_text_nothing_is_indented_and_long_tables_break(folder, template, tmp_path):
    tables = [folder / f"results/tables/{kind}/twelve.tex" for kind in ("runtimes", "compact")]
    figures = [folder / f"figures/thirty.{form}" for form in ("pgf", "tex")]
    body = "".join(rf"Text.\par{part}\par " for part in inputs([*tables, *figures], tmp_path))
    assert faults(template, body, tmp_path) == []
