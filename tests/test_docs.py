"""What the README, the docs and the manifest state is what the pipeline does."""

import doctest
import re

import yaml

from noisy_ea.files import read_csv
from noisy_ea.locations import ROOT
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.study.document import schema
from noisy_ea.study.load import load_study


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_readmes_results_are_the_pipelines():
    section = text("README.md").split("## Results")[1].split("\n## ")[0]
    shown = re.findall(r"^\| (.+) \| (.+) \| (.+) \|$", section, re.MULTILINE)[1:]
    claims = read_csv(ROOT / "results/claims.csv")[["statement", "verdict", "evidence"]]
    assert len(shown) >= 3
    assert set(shown) <= set(claims.itertuples(index=False, name=None))

    slips = read_csv(ROOT / "results/tables/slips.csv")
    assert "five slips in the paper's text. The theorem depends on none" in section
    assert (slips["confirmed"].sum(), slips["theorem_depends"].sum()) == (5, 0)


def test_the_python_example_prints_what_it_shows():
    outcome = doctest.testfile(str(ROOT / "docs/studies.md"), False, encoding="utf-8")
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_example_study_is_accepted():
    study = load_study(ROOT / "docs/example.yaml")
    check_cost(study)
    assert len(study.points) == 6


def test_every_key_and_every_output_column_is_documented():
    page, top = text("docs/configuration.md"), schema()["properties"]
    keys = [*top, *top["experiments"]["additionalProperties"]["properties"]]
    headers = [text(path).splitlines()[0] for path in (ROOT / "results").glob("*.csv")]
    assert [name for name in (*keys, *headers) if f"`{name}`" not in page] == []


def test_every_link_and_every_file_of_the_manifest_exists():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *ROOT.glob("results/**/REPORT.md")]
    files = [ROOT / entry["file"] for entry in yaml.safe_load(text("codecheck.yml"))["manifest"]]
    for page in pages:
        files += [page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", text(page))]
    assert [file for file in files if not file.exists()] == []
