"""What the README, the docs and the manifest state is what the pipeline does."""

import doctest
import re

import pytest
import yaml

from noisy_ea import exact_runtime
from noisy_ea.model.frames import read_csv
from noisy_ea.paper.symbols import lemma12_constant
from noisy_ea.render.pages.prose import rounded
from noisy_ea.study.document import schema
from noisy_ea.study.load import load_study
from noisy_ea.support.locations import ROOT
from stages import estimate_cost


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_readmes_statements_are_the_pipelines(paper, tables):
    readme, verdicts = text("README.md"), tables["claims"].set_index("claim")["verdict"]
    assert set(verdicts[["figure1", "figure2", "theorem3"]]) == {"reproduced"}
    kinds = tables["slips"].query("confirmed")["kind"].value_counts().to_dict()
    assert kinds == {"misprint": 6, "false as stated": 2, "claims too much": 1}
    assert f"C = {lemma12_constant(1, 1):.2f}" in readme
    assert f"{lemma12_constant(1, 0.01):.2f} ln n" in readme
    assert f"all {len(tables['comparison'])} points" in readme
    assert f"{len(read_csv(paper / 'results/runs.csv')):,} jobs" in readme
    assert len(readme.split()) < 900


def test_the_readme_quotes_the_published_simulated_and_exact_means(tables):
    names = {"(1+λ) EA": "plus", "(1,λ) EA": "comma", "(1+1) EA": "one_plus_one"}
    points = tables["comparison"].set_index(["experiment", "algorithm", "n"])
    rows = re.findall(r"^\| ([12] \|.*) \|$", text("README.md"), re.MULTILINE)
    assert len(rows) == 4
    for figure, algorithm, q, *quoted in (row.split(" | ") for row in rows):
        point = points.loc[f"figure{figure}", names[algorithm], 1024]
        assert point["q"] == float(q)
        means = point[["published_mean", "simulated_mean", "exact_mean"]]
        assert quoted == [f"{mean:,.0f}" for mean in (*means, point["exact_sd"] / 10)]


def test_the_readmes_own_study_is_accepted(tmp_path):
    (tmp_path / "mine.yaml").write_text(re.search(r"```yaml\n(.*?)```", text("README.md"), re.S)[1])
    assert len(load_study(tmp_path / "mine.yaml").points) == 3


def test_the_python_example_prints_what_it_shows():
    outcome = doctest.testfile(str(ROOT / "docs/python.md"), False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize(("name", "axis", "points"), [("example", "n", 6), ("sweep", "q", 12)])
def test_the_example_studies_are_accepted(name, axis, points):
    study = load_study(ROOT / f"docs/{name}.yaml")
    estimate_cost(study)
    (experiment,) = study.experiments.values()
    assert (experiment.x, len(experiment.curves), len(study.points)) == (axis, 2, points)


@pytest.mark.parametrize("name", ["sweep", "cliff", "reevaluation", "algorithms"])
def test_the_page_shows_a_study_as_its_file_has_it(name):
    assert text(f"docs/{name}.yaml") in text("docs/studies.md")


def test_the_architecture_shows_a_rule_as_its_file_has_it():
    rule = re.search(r"```python\n(.*?)```", text("docs/architecture.md"), re.DOTALL)[1]
    assert rule in text("workflow/rules/runtimes.smk")


def test_every_link_to_a_section_of_the_docs_finds_its_heading():
    def headings(page):
        found = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in found}

    links = [
        (page.parent / target if target else page, section)
        for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"))
        for target, section in re.findall(r"\]\(((?:docs/)?\w+\.md)?#([^)]+)\)", text(page))
    ]
    assert links
    assert [(page, section) for page, section in links if section not in headings(page)] == []


def test_the_page_quotes_the_exact_values_on_cliff():
    settings = [point.setting for point in load_study(ROOT / "docs/cliff.yaml").points]
    means = {(s.selection, s.q): exact_runtime(s).mean_evaluations for s in settings}
    plus, comma = ({q: rounded(means[name, q]) for q in (0, 0.3)} for name in ("plus", "comma"))
    assert (
        f"plus selection takes {plus[0]} evaluations and comma selection {comma[0]}. "
        f"At q = 0.3 they take {plus[0.3]} and {comma[0.3]},"
    ) in text("docs/studies.md")


def test_every_key_column_and_table_is_documented(paper, tables):
    top = schema()["properties"]
    keys = [*top, *top["experiments"]["additionalProperties"]["properties"], "label"]
    assert [key for key in keys if f"`{key}`" not in text("docs/configuration.md")] == []
    for path in (paper / "results").glob("*.csv"):
        assert f"`{text(path).splitlines()[0]}`" in text("docs/outputs.md")
    index = text(paper / "results/tables/README.md")
    assert [name for name in set(tables) - {"claims"} if f"]({name}." not in index] == []


def test_every_link_and_every_file_of_the_manifest_exists(paper):
    def exists(path):
        name = path.resolve().relative_to(ROOT)
        home = paper if name.parts[0] in ("results", "figures") else ROOT
        return (home / name).exists() or str(name) == "results/extensions/REPORT.md"

    def links(page):
        return re.findall(r'(?:\]\(|src=")(?!http)([^)#"]+)', text(page))

    files = [ROOT / entry["file"] for entry in yaml.safe_load(text("codecheck.yml"))["manifest"]]
    files += [ROOT / "results" / link for link in links(paper / "results/REPORT.md")]
    for page in (paper / "results/tables").glob("*.md"):
        files += [ROOT / "results/tables" / link for link in links(page)]
    for page in (*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")):
        files += [page.parent / link for link in links(page)]
    assert [file for file in files if not exists(file)] == []
