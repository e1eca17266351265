"""What the README, the docs and the manifest state is what the pipeline does."""

import doctest
import re

import pytest
import yaml

from noisy_ea import exact_runtime
from noisy_ea.model.frames import read_csv
from noisy_ea.render.pages.prose import rounded
from noisy_ea.study.document import schema
from noisy_ea.study.load import load_study
from noisy_ea.support.locations import ROOT
from stages import estimate_cost


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_readmes_results_are_the_pipelines(paper, tables):
    readme, claims = text("README.md"), tables["claims"].set_index("claim").drop("simulation")
    shown = dict(re.findall(r"^\| (\w+ \d) \| \[(.+?)\]", readme, re.MULTILINE))
    main = ["figure1", "figure2", "theorem3"]
    assert list(shown.values()) == claims["verdict"][main].tolist()
    assert sorted(claims["verdict"].drop(main)) == ["not reproduced"] + ["reproduced"] * 10
    assert re.search(
        r"Ten more claims are reproduced\S+ an unused clause of Lemma 11 is not", readme
    )
    assert "nine slips" in readme
    assert tables["slips"][["confirmed", "theorem_depends"]].sum().tolist() == [9, 0]

    for points, claim in zip(re.findall(r"at (\d+) points", readme), main[:2], strict=True):
        assert claims["evidence"][claim].startswith(f"{points} of {points} points")
    figures = r"at most (\S+) at (\d+) settings from (.*?)\. It fits (\d+) more"
    miss, by_chain, sizes, more = re.search(figures, readme).groups()
    assert f"at most {miss} at the {by_chain} from {sizes} " in claims["evidence"]["theorem3"]
    assert f"of {int(by_chain) + int(more)} settings" in claims["evidence"]["theorem3"]
    assert f"{len(read_csv(paper / 'results/runs.csv')):,} jobs" in readme


def test_the_readme_quotes_rows_of_the_table_for_the_theorem(paper):
    quoted = re.search(r"^\| part .*?\n\n", text("README.md"), re.MULTILINE | re.DOTALL)[0]
    assert len(quoted.splitlines()) > 4
    assert set(quoted.splitlines()) <= set(text(paper / "results/tables/theorem3.md").splitlines())


def test_the_python_example_prints_what_it_shows():
    outcome = doctest.testfile(str(ROOT / "docs/studies.md"), False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize(("name", "axis", "points"), [("example", "n", 6), ("sweep", "q", 12)])
def test_the_example_studies_are_accepted(name, axis, points):
    study = load_study(ROOT / f"docs/{name}.yaml")
    estimate_cost(study)
    (experiment,) = study.experiments.values()
    assert (experiment.x, len(experiment.curves), len(study.points)) == (axis, 2, points)


@pytest.mark.parametrize("name", ["sweep", "cliff"])
def test_the_page_shows_a_study_as_its_file_has_it(name):
    assert text(f"docs/{name}.yaml") in text("docs/studies.md")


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
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        files += [page.parent / link for link in links(page)]
    assert [file for file in files if not exists(file)] == []
