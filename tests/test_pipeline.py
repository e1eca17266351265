import json
import math
import shutil
import statistics

import pytest

from noisy_ea import Setting, simulate
from noisy_ea.files import read_csv
from noisy_ea.locations import PAPER_STUDY, ROOT
from project import SMALL_STUDY, Project, outputs


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "a folder", SMALL_STUDY)


def test_runs_and_summary_hold_the_simulators_values(small_study):
    runs, summary = (read_csv(small_study / f"out/results/{n}.csv") for n in ("runs", "summary"))
    assert ",".join(runs).startswith("experiment,algorithm,n,seed,lambda,iterations,evaluations")
    assert ",".join(summary).startswith(
        "experiment,algorithm,n,lambda,runs,mean,sd,mean_normalised,sd_normalised"
    )
    assert len(runs) == 16
    expected = [simulate(Setting("comma", 32, 17, q=0.5), 3, run).evaluations for run in range(4)]
    chosen = "algorithm == 'comma' and n == 32"
    assert runs.query(chosen)["evaluations"].tolist() == expected
    (row,) = summary.query(chosen).itertuples()
    assert row.sd == pytest.approx(statistics.pstdev(expected))
    assert row.mean_normalised == pytest.approx(statistics.mean(expected) / (32 * math.log(32)))


def test_a_study_runs_none_of_the_papers_experiments(small_study):
    figures = {path.stem for path in (small_study / "out/figures").iterdir()}
    assert figures == {"small", "rendering"}


def test_a_run_records_its_versions_and_resolved_config_apart_from_the_outputs(small_study):
    (log,) = (small_study / "out/logs").iterdir()
    record = json.loads(log.read_text())
    assert record["config"]["experiments"]["small"]["stop"] == "accepted"
    assert {"numba", "snakemake"} <= record["versions"].keys()
    assert bool(record["commit"]) == (ROOT / ".git").exists()


def test_cores_batches_and_folder_change_no_byte_of_any_output(project, small_study):
    project.run("--cores", "1", "--config", "seeds_per_job=3")
    assert len(project.job_files()) == 8
    assert outputs(project.folder) == outputs(small_study / "out")


def test_only_what_a_change_touches_runs_again(project):
    project.run()
    runs, solved, first = project.job_files(), project.job_files("exact"), project.table("runs")
    assert len(runs) == 16
    assert "Nothing to be done" in project.run()

    def new_runs(name, old, new):
        before = project.job_files()
        project.edit(name, old, new)
        project.run()
        assert before <= project.job_files()
        return len(project.job_files() - before)

    assert new_runs("config.yaml", "32]\n    runs: 4", "32, 8]\n    runs: 5") == 4 + 10
    assert new_runs("config.yaml", "lambda: 12", "lambda: 13") == 15
    assert set(project.table("summary").query("algorithm == 'plus'")["lambda"]) == {13}
    assert new_runs("config.yaml", "seed: 3", "seed: 4") == 30
    assert new_runs("config.yaml", "q: 0.5", "q: 0.25") == 30
    assert solved <= project.job_files("exact")

    # Going back finds every job done, and must still bring the old numbers back.
    assert new_runs("config.yaml", (project.folder / "config.yaml").read_text(), SMALL_STUDY) == 0
    assert project.table("runs").equals(first)

    assert new_runs("scripts/noisy_ea/simulation/kernel.py", "uint64(30)", "uint64(29)") == 16
    assert not project.table("runs").equals(first)


def test_a_clone_with_stored_outputs_simulates_and_replaces_them(project, small_study):
    ignored = shutil.ignore_patterns("jobs", ".snakemake")
    shutil.copytree(small_study / "out", project.folder, ignore=ignored, dirs_exist_ok=True)
    project.edit("results/summary.csv", "small,plus,16,12,4,", "small,plus,16,12,4,9")
    project.run()
    assert len(project.job_files()) == 16
    assert outputs(project.folder) == outputs(small_study / "out")

    project.edit("results/summary.csv", "small,plus,16,12,4,", "small,plus,16,12,4,9")
    project.run()
    assert outputs(project.folder) == outputs(small_study / "out")


def test_a_bad_config_gets_one_line_before_any_job(project):
    project.edit("config.yaml", "runs", "run")
    (line,) = [s for s in project.run(succeeds=False).splitlines() if "profile" not in s]
    assert "line 5: experiments.small.run is an unknown key; write runs instead" in line
    assert not (project.folder / "results").exists()


def test_the_quick_look_repeats_the_stored_runs_and_claims_nothing_asymptotic(tmp_path):
    project = Project(tmp_path, PAPER_STUDY.read_text(encoding="utf-8"))
    quick = ("--config", "runs=10", "max_size=256")
    printed = project.run(*quick)
    stored = read_csv(ROOT / "results/runs.csv").query("n <= 256 and seed < 10")
    assert project.table("runs").equals(stored.reset_index(drop=True))
    assert "not tested  Theorem 3" in printed
    assert "results/REPORT.md" in printed.splitlines()[-1]
    assert "rule simulate" not in printed

    project.run("--report", "report.html", *quick)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Comparison with the paper" in page
    assert "figure1.png" in page
