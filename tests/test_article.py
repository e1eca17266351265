"""The article and the report say what the run supports, and no more."""

import io
import re

import pytest
from pypdf import PdfReader

from noisy_ea.frames import read_csv, read_tables
from noisy_ea.paper.article.typesetting import typeset
from noisy_ea.study.load import load_study
from project import PAPER, Project

NAME = '#emph[x] $2^10$ "q" 1e5 *b* _'


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def article(folder):
    return pages((folder / "results/article.pdf").read_bytes())


@pytest.fixture(scope="module")
def quick_look(tmp_path_factory):
    """By bare Snakemake, with Figure 2's q changed and its experiment renamed."""
    study = PAPER.read_text().replace("q: 0.01", "q: 0.02").replace("figure2", f"'{NAME}'")
    project = Project(tmp_path_factory.mktemp("quick"), study)
    project.printed = project.run("--config", "runs=10", "max_size=256")
    return project


def test_the_first_page_has_the_findings_every_verdict_and_the_key(paper):
    first, *rest = article(paper)
    assert len(rest) < 8
    assert "Figures 1 and 2 are reproduced" in first
    assert "its Theorem 7" in first
    assert len(re.findall(r"Lemma \d+: [^:]*? reproduced", first)) == 8
    assert "its probability clause not reproduced" in first
    assert "almost wholly the parent’s extra evaluation" in " ".join(rest)


def test_the_report_is_short_and_starts_with_the_findings(paper):
    report = (paper / "results/REPORT.md").read_bytes()
    assert len(report) < 12_000
    headings = re.findall(r"^## (.*)", report.decode(), re.MULTILINE)
    assert headings[:4] == ["Findings", "Figure 1", "Figure 2", "Theorem 3"]


def retypeset(paper, change):
    results = paper / "results"
    tables = read_tables([*results.glob("*.csv"), *(results / "tables").iterdir()])
    change(tables)
    return typeset(
        load_study(PAPER), tables, lambda name: (paper / f"figures/{name}.pdf").read_bytes()
    )


def test_its_bytes_repeat(paper):
    assert retypeset(paper, lambda _: None) == (paper / "results/article.pdf").read_bytes()


def test_its_conclusions_follow_the_tables(paper):
    def refute(tables):
        tables["claims"]["verdict"] = "not reproduced"
        tables["slips"]["theorem_depends"] = True
        tables["plus_over_comma"]["iterations_ratio"] = 1.01
        tables["theorem3_first_term"]["over_constant"] = 1.1

    text = " ".join(pages(retypeset(paper, refute)))
    assert not re.search(r"(?<!not )(?<!\d )reproduced", text)
    for phrase in ("keep within its bound", "depends on none", "almost wholly", "’s constant is"):
        assert phrase not in text
        assert phrase in " ".join(article(paper))


def test_the_quick_look_repeats_the_runs_and_claims_nothing_that_it_did_not_test(quick_look, paper):
    full = read_csv(paper / "results/runs.csv").query("q == 1 and n <= 256 and seed < 10")
    assert quick_look.table("runs").query("q == 1").equals(full.reset_index(drop=True))
    assert "not tested  Theorem 3" in quick_look.printed
    assert "results/article.pdf" in quick_look.printed.splitlines()[-1]
    assert "rule simulate" not in quick_look.printed

    text = " ".join(article(quick_look.folder))
    assert "Figure 1 is not tested and Figure 2 is not tested" in text
    assert "Theorem 3 is not tested" in text
    for phrase in ("explodes", "is false", "rejects every", "we find", "also find", "agree at"):
        assert phrase not in text


def test_a_users_name_stays_text(quick_look):
    assert NAME.replace(" ", "") in "".join(article(quick_look.folder)).replace(" ", "")


def test_snakemakes_own_report_has_the_figures_and_tables(quick_look):
    quick_look.run("--report", "report.html", "--config", "runs=10", "max_size=256")
    page = (quick_look.folder / "report.html").read_text(encoding="utf-8")
    for shown in ("Comparison with the paper", "figure1.png", "article.pdf", "slips.csv"):
        assert shown in page
