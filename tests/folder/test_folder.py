"""An output folder loses nothing of the user's, and never shows another study's results."""

import os
import re
import shutil
import time

import pytest

from noisy_ea.model.frames import read_csv
from noisy_ea.study.resolved import UNFINISHED
from project import PAPER, SMALL_STUDY, Project, outputs, run, run_files, snapshot


def test_the_users_files_are_copied_first_and_the_run_says_so(tmp_path, small_study):
    own = (
        "results/summary.csv",
        "figures/small.tex",
        "results/study.yaml",
        "results/manifest.json",
    )
    for name in (*own, "replaced/results/summary.csv", "results/REPORT.md/notes"):
        (tmp_path / "out" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "out" / name).write_text(f"my {name}")
    printed = run(tmp_path, study=small_study / "study.yaml")
    assert "replaced/figures/small.tex" in printed
    assert {name: text.decode() for name, text in outputs(tmp_path / "out/replaced").items()} == {
        "results/summary.csv": "my replaced/results/summary.csv",
        "results/summary.2.csv": "my results/summary.csv",
        "results/REPORT.md/notes": "my results/REPORT.md/notes",
    } | {name: f"my {name}" for name in own[1:]}
    assert outputs(tmp_path / "out") == outputs(small_study / "out")


def test_a_second_study_names_what_left_and_keeps_the_first_and_an_edited_output(used):
    earlier = (used / "out/results/study.yaml").read_bytes()
    (used / "out/results/summary.csv").write_text("edited")
    (used / "second.yaml").write_text(SMALL_STUDY.replace("small", "other"))
    printed = run(used, study="second.yaml")
    assert "the experiment small left" in printed
    assert "replaced/results/study.yaml" in printed
    kept = outputs(used / "out/replaced")
    assert (kept.pop("results/study.yaml"), kept.pop("results/summary.csv")) == (earlier, b"edited")
    figures = {f"figures/small.{form}" for form in ("png", "pdf", "svg", "pgf", "tex")}
    compact = {f"results/tables/compact/small.{form}" for form in ("csv", "md", "tex")}
    assert set(kept) == figures | compact | {"results/tables/runtimes/small.tex"}
    assert not list((used / "out/figures").glob("small.*"))


def test_no_date_blocks_a_run_or_hides_a_change_and_shrinking_is_announced(used):
    later = time.time() + 3 * 3600
    for path in (used / "out").rglob("*"):
        os.utime(path, (later, later))
    printed = run(used, "results/summary.csv", "--config", "runs=3", "max_size=16")
    assert "small loses 2 settings; small goes from 4 runs to 3" in printed
    assert read_csv(used / "out/results/summary.csv")["runs"].tolist() == [3, 3]
    assert "REPORT.md" not in printed
    assert (used / "out/results/study.yaml").read_text().startswith(UNFINISHED)


def test_a_folders_own_study_file_finds_nothing_to_do(used):
    os.utime(min(run_files(used / "out"))[0])
    before = snapshot(used / "out")
    run(used, study="out/results/study.yaml")
    assert snapshot(used / "out") == before


@pytest.mark.parametrize("loss", ["a damaged run", "all jobs"])
def test_dates_in_the_future_hide_no_loss(used, small_study, loss):
    first = min(run_files(used / "out"))[0]
    stored = first.read_text()
    if loss == "all jobs":
        shutil.rmtree(used / "out/results/jobs")
    else:
        first.write_text(stored[:-5])
    later = time.time() + 3 * 3600
    for path in (used / "out").rglob("*"):
        os.utime(path, (later, later))
    run(used)
    assert first.read_text() == stored
    assert outputs(used / "out") == outputs(small_study / "out")


@pytest.mark.parametrize("edited", ["scripts/noisy_ea/analysis/summary.py", "results/summary.csv"])
@pytest.mark.slow
def test_an_edit_while_a_run_is_under_way_is_not_sealed(tmp_path, small_study, edited):
    project = Project(tmp_path, SMALL_STUDY)
    edit_once = (
        'if not Path("edited").exists():\n'
        '            Path("edited").touch()\n'
        f'            print(file=open("{edited}", "a"), flush=True)\n'
    )
    project.edit("workflow/rules/report.smk", "SESSION.seal", f"{edit_once}        SESSION.seal")
    project.run()
    before = snapshot(tmp_path)
    project.run()
    assert (
        snapshot(tmp_path)[tmp_path / "results/summary.csv"]
        > before[tmp_path / "results/summary.csv"]
    )
    assert outputs(tmp_path) == outputs(small_study / "out")
    assert (tmp_path / "replaced" / edited).exists() == edited.endswith(".csv")


def test_a_question_writes_nothing_and_the_html_report_refuses_stale_outputs(used):
    before = snapshot(used / "out")
    other = "--config", "runs=5", "experiments={small: {q: 0.25}}"
    assert "Runs to make: 20." in run(used, "--dry-run", *other)
    run(used, "--summary", *other)
    refusal = run(used, "--report", "report.html", "--config", "runs=3", succeeds=False)
    assert "not those of this configuration" in refusal
    assert snapshot(used / "out") == before


def test_a_dry_run_refuses_a_hopeless_study(tmp_path):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY.replace("12", "1").replace("32", "512"))
    assert "too costly" in run(tmp_path, "--dry-run", succeeds=False)
    assert not (tmp_path / "out/results").exists()


def test_only_what_is_asked_for_is_planned_or_limited(tmp_path):
    many = "--config", "runs=10000", "seeds_per_job=1000"
    printed = run(tmp_path, "--dry-run", "--quiet", "rules", *many, study=PAPER)
    assert re.search(r"^simulate +280$", printed, re.MULTILINE)


@pytest.mark.parametrize("flag", ["--touch", "--no-hooks"])
def test_a_flag_that_would_get_round_the_guards_is_refused(used, flag):
    before = snapshot(used / "out")
    assert f"error: {flag} would" in run(used, flag, "--config", "runs=5", succeeds=False)
    assert snapshot(used / "out") == before
