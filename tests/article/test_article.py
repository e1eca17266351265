"""The article and the report say what the run supports, and no more."""

import io
import math
import re

import pytest
from pypdf import PdfReader

from noisy_ea.analysis.verdicts import verdict_in_words
from noisy_ea.article import conditions as assumed
from noisy_ea.article.conditions import conditions, reasons_for_short_form
from noisy_ea.article.typesetting import ENLARGED, TEXT_WIDTH, typeset
from noisy_ea.model.frames import read_csv
from noisy_ea.render.text import markdown
from noisy_ea.study.load import load_study
from noisy_ea.support.locations import ROOT
from project import PAPER
from watched import NAME, QUICK

FIGURES = ("comparison", "figure2_beyond", "theorem3", "theorem3_threshold")
SHORT = "This is the short form"


def pages(pdf):
    texts = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    return [" ".join(re.sub(r"[-\N{SOFT HYPHEN}]\n", "", text).split()) for text in texts]


def article(folder):
    return pages((folder / "results/article.pdf").read_bytes())


@pytest.fixture
def all_tables(papers_tables):
    return {name: table.copy() for name, table in papers_tables.items()}


def set_again(paper, tables):
    names = "figure1", "figure2", *FIGURES
    pdfs = {name: (paper / f"figures/{name}.pdf").read_bytes() for name in names}
    return typeset(load_study(PAPER), tables, pdfs)


def test_the_papers_study_gets_the_full_article_on_at_most_ten_pages(paper):
    first, *rest = article(paper)
    assert len(rest) < 10
    assert "Theorem 7" in first
    text = " ".join([first, *rest])
    assert SHORT not in text
    assert re.search(r"Figures 1 and 2\. [A-Z]", text)
    for label in ("Figure 3", "Figure 4", "Figure 5", "Table 1", "Table 2"):
        assert re.search(rf"{label}\. [A-Z]", text), "its caption"
        assert text.count(label) > 1, "a reference to it"


@pytest.mark.parametrize("name", FIGURES)
def test_no_label_of_a_figure_is_below_7_pt_on_the_page(paper, name):
    page = PdfReader(paper / f"figures/{name}.pdf").pages[0]
    sizes = [
        operands[1] for operands, operator in page.get_contents().operations if operator == b"Tf"
    ]
    assert page.mediabox.width * ENLARGED <= TEXT_WIDTH
    assert min(sizes) * ENLARGED >= 7


def test_the_report_is_short_and_gives_every_verdict_before_the_first_picture(paper, tables):
    report = (paper / "results/REPORT.md").read_text("utf-8")
    assert len(report) < 12_000
    before_pictures = report[: report.index("<img")]
    for claim in tables["claims"].query("claim != 'simulation'").itertuples():
        word = verdict_in_words(claim.claim, claim.verdict)
        assert f"| {markdown(claim.statement)} | [{word}]" in before_pictures
    assert verdict_in_words("theorem3", "reproduced") == "supported"
    assert len((paper / "results/tables/README.md").read_text("utf-8").split()) < 800


def test_the_limit_on_lambda_stands_wherever_the_verdict_on_the_theorem_does(paper):
    pages = "REPORT.md", "claims.csv", "tables/theorem3.md", "tables/slips.md"
    for page in (*(paper / "results" / name for name in pages), ROOT / "README.md"):
        assert "exp(√n)" in page.read_text("utf-8")


def test_wherever_our_proof_is_named_it_is_called_model_written_and_unrefereed(paper):
    report = (paper / "results/REPORT.md").read_text(encoding="utf-8")
    for text in (article(paper)[0], report, (ROOT / "README.md").read_text(encoding="utf-8")):
        assert "language model" in text
        assert "no person has refereed them" in text


def test_an_installed_user_is_never_told_to_run_make(paper, quick_look):
    for folder in (paper, quick_look.folder):
        assert "`make" not in (folder / "results/REPORT.md").read_text(encoding="utf-8")
        assert "noisy-ea run" in " ".join(article(folder))


def test_its_bytes_repeat(paper, all_tables):
    assert set_again(paper, all_tables) == (paper / "results/article.pdf").read_bytes()


def verdict(claim, word="not reproduced"):
    return "claims", f"claim == '{claim}'", "verdict", word


# For each condition, in their order: a table, its rows, a column, and a value that breaks it.
BREAKS = [
    ("conventions", "candidate == 'sampled'", "fits", True),
    verdict("simulation"),
    verdict("figure2", "not tested"),
    ("sensitivity", "parameter == 'q'", "up", math.nan),
    verdict("plus_comma_alike"),
    ("plus_over_comma", "n == 64", "iterations_ratio", 1.01),
    verdict("one_plus_one_superpolynomial"),
    verdict("theorem3"),
    ("theorem3_growth_n", "n == 1024", "over_formula", 1.1),
    ("theorem3_proof", "index == 0", "holds", False),
    ("theorem3_proof", "control and step == '5'", "holds", True),
    ("theorem3_lower_bound", "index == 0", "ln_bound", 1e9),
    ("theorem3_formula", "n == 2**14", "over_sharp_form", 5.0),
    ("theorem3_growing_noise", "q == 2", "over_formula", 1.1),
    ("theorem3_growing_noise", "q == 20", "over_formula", 1.0),
    ("theorem3_threshold", "c == 6.5", "normalised", 9.0),
    verdict("lemma5"),
    verdict("lemma11_probability", "reproduced"),
    ("slips", "index == 7", "confirmed", False),
    ("slips", "index == 2", "theorem_depends", True),
    ("figure2_beyond", "n == 64", "normalised", 1e9),
    ("figure2_beyond", "n == 64", "enough_normalised", 100.0),
]


@pytest.mark.parametrize("number", range(len(BREAKS)))
def test_each_condition_can_fail_and_is_then_the_one_reason_for_the_short_form(all_tables, number):
    names = list(conditions(all_tables))
    assert len(names) == len(BREAKS)
    name, rows, column, value = BREAKS[number]
    table = all_tables[name]
    table.loc[table.query(rows).index, column] = value
    assert [name for name, holds in conditions(all_tables).items() if not holds] == [names[number]]
    reasons = reasons_for_short_form(load_study(PAPER), all_tables)
    assert reasons == [f"this run does not confirm that {names[number]}"]


def test_the_short_form_names_every_condition_that_fails(paper, all_tables, monkeypatch):
    names = list(conditions(all_tables))
    monkeypatch.setattr(assumed, "conditions", lambda _: dict.fromkeys(names, False))
    first = pages(set_again(paper, all_tables))[0]
    assert SHORT in first
    for name in names:
        assert f"does not confirm that {name}".replace("'", "’") in first
    assert "Abstract" not in first


def test_the_quick_look_repeats_the_runs_and_claims_nothing_that_it_did_not_test(quick_look, paper):
    full = read_csv(paper / "results/runs.csv").query("q == 1 and n <= 256 and seed < 10")
    assert quick_look.table("runs").query("q == 1").equals(full.reset_index(drop=True))
    assert "not tested  Theorem 3" in quick_look.printed
    assert "results/REPORT.md" in quick_look.printed.splitlines()[-1]
    assert len(quick_look.printed.splitlines()) < 100  # Snakemake would print 12 for each job.

    report = (quick_look.folder / "results/REPORT.md").read_text(encoding="utf-8")
    assert SHORT in article(quick_look.folder)[0]
    for text in (" ".join(article(quick_look.folder)), report):
        assert "the experiments are not the paper" in text
    findings = (paper / "results/REPORT.md").read_text("utf-8").partition("## Verdicts")[0]
    bullets = re.findall(r"^- .*", findings, re.MULTILINE)
    assert bullets
    assert not any(bullet in report for bullet in bullets)


def test_a_users_name_stays_text(quick_look):
    assert NAME.replace(" ", "") in "".join(article(quick_look.folder)).replace(" ", "")


def test_snakemakes_own_report_has_the_figures_and_tables(quick_look):
    quick_look.run("--report", "report.html", *QUICK)
    page = (quick_look.folder / "report.html").read_text(encoding="utf-8")
    for shown in ("The two experiments", "figure1.png", "article.pdf", "slips.csv"):
        assert shown in page
    for caption in ("is too small for the theorem", "The smallest change in our simulator"):
        assert caption in page
