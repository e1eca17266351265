"""Every table explains itself, and one of them sums up Theorem 3."""

import math
import re

import pytest

from noisy_ea.paper.claims import TOPICS as CLAIMS
from noisy_ea.proofs.catalogue import TOPICS as PROOFS
from noisy_ea.questions.catalogue import TOPICS as QUESTIONS
from noisy_ea.support.locations import ROOT

LAYOUTS = {name: layout for t in (*CLAIMS, *QUESTIONS) for name, layout in t.tables.items()}


def test_no_two_tables_or_figures_share_a_title_or_a_caption():
    pictures = [topic.picture.caption for topic in (*CLAIMS, *QUESTIONS) if topic.picture]
    texts = [text for layout in LAYOUTS.values() for text in (layout.title, layout.caption)]
    assert len({*texts, *pictures}) == len(texts) + len(pictures)


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_column_has_its_own_heading_and_a_meaning(name):
    columns = [LAYOUTS[name].column(column) for column in LAYOUTS[name].names]
    assert len({column.header for column in columns}) == len(columns)
    assert all(column.meaning for column in columns)


def test_each_page_has_its_title_and_defines_each_of_its_columns(paper):
    pages = {path.stem: path.read_text("utf-8") for path in (paper / "results/tables").glob("*.md")}
    index = pages.pop("README")
    for name, page in pages.items():
        assert f"[{page.splitlines()[0].removeprefix('# ')}]({name}.md)" in index
        if name == "slips":  # Its headings are whole phrases.
            continue
        headings = re.findall(r"^\| (.*) \|\n\|-", page, re.MULTILINE)
        assert " | ".join(re.findall(r"^- \*\*(.*?)\*\*: ", page, re.MULTILINE)) in headings
    assert index.index("(theorem3.md)") < index.index("(theorem3_rates.md)")


def test_the_table_for_the_theorem_sets_exact_values_beside_the_bound(tables):
    table = tables["theorem3"]
    assert ",".join(table).startswith(
        "part,selection,n,lambda,simulated,exact,bound,ratio,lambda_needed"
    )
    covered = table[(table["part"] != "outside") & (table["n"] >= 2**14)]
    assert covered["formula"].tolist() == pytest.approx(covered["exact"].tolist(), rel=0.01)
    assert set(table["selection"]) == {"plus", "comma"}
    for row in table.to_dict("records"):
        n, lam = row["n"], row["lambda"]
        bound = 1 + lam * math.log(math.log(lam)) / math.log(lam) / math.log(n)
        assert (row["bound"], row["ratio"]) == pytest.approx((bound, row["exact"] / bound))
        assert row["lambda_needed"] == pytest.approx(-2 * math.log(n) / math.log(1 - math.exp(-2)))
        assert (lam < row["lambda_needed"]) == (row["part"] == "outside")
    assert table["ratio"][0] == pytest.approx(11.205 / 5.813, abs=1e-3)
    largest = table.groupby("part")["ratio"].max()
    assert max(largest["n"], largest["lambda"]) < 3 < 1000 < largest["outside"]
    assert table["simulated"].notna().tolist() == list(
        table.eval("part == 'n'") & (table["n"] <= 2**14)
    )


def test_the_page_on_our_proofs_sets_the_controls_apart(paper):
    page = (paper / "results/tables/theorem3_proof.md").read_text(encoding="utf-8")
    steps, controls = page.split("## Controls")
    assert set(re.findall(r"(yes|no) \|$", steps, re.MULTILINE)) == {"yes"}
    assert set(re.findall(r"(yes|no) \|$", controls, re.MULTILINE)) == {"no"}


@pytest.mark.parametrize("topic", CLAIMS + PROOFS, ids=lambda topic: topic.name)
def test_a_topic_has_the_name_of_its_module_and_of_its_rule(topic):
    assert topic.tabulate.__module__.endswith(f".{topic.name}")
    files = (ROOT / f"workflow/rules/{name}.smk" for name in ("paper", "proofs"))
    rules = "".join(file.read_text(encoding="utf-8") for file in files).split("\nrule ")
    (rule,) = (rule for rule in rules if f"tabulate({topic.name}.TOPIC" in rule)
    assert rule.partition(":")[0].endswith(f"_{topic.name}")


def test_theorem_b_lies_below_the_exact_values_also_where_it_says_much(tables):
    table = tables["theorem3_lower_bound"]
    assert (table["ln_bound"] < table["ln_exact"]).all()
    assert set(table.query("D > 5")["selection"]) == {"plus", "comma"}
