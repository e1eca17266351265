import json
import math
import shutil
import statistics

import pytest

from noisy_ea import Setting, simulate
from noisy_ea.analysis.summary import settings_of
from noisy_ea.model.frames import read_csv
from noisy_ea.pipeline import runs
from noisy_ea.study.load import load_study
from noisy_ea.support.files import append_line
from noisy_ea.support.locations import ROOT
from project import SMALL_STUDY, Project, call, outputs, run, snapshot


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
    assert [row.lower_quartile, row.median, row.upper_quartile] == statistics.quantiles(
        expected, method="inclusive"
    )
    assert row.mean_normalised == pytest.approx(statistics.mean(expected) / (32 * math.log(32)))


@pytest.mark.parametrize("name", ["runs", "summary", "exact"])
def test_every_row_carries_its_whole_setting(small_study, name):
    table = read_csv(small_study / f"out/results/{name}.csv")
    assert settings_of(table)[-1] == Setting("comma", 32, 17, q=0.5)


def test_a_study_runs_none_of_the_papers_experiments(small_study):
    figures = {path.stem for path in (small_study / "out/figures").iterdir()}
    assert figures == {"small", "rendering"}


def test_a_run_records_its_versions_and_resolved_config_apart_from_the_outputs(small_study):
    (log,) = (small_study / "out/logs").iterdir()
    record = json.loads(log.read_text())
    assert record["config"]["experiments"]["small"]["stop"] == "accepted"
    assert {"numba", "snakemake"} <= record["versions"].keys()
    assert bool(record["commit"]) == (ROOT / ".git").exists()


def test_the_real_command_with_real_workers_makes_the_same_outputs(tmp_path, small_study):
    """Most other tests fork a process that has the libraries loaded, and has no workers."""
    run(tmp_path, study=small_study / "study.yaml", by=call)
    assert outputs(tmp_path / "out") == outputs(small_study / "out")


def test_cores_batches_and_folder_change_no_byte_of_any_output(project, small_study):
    project.run("--cores", "1", "--config", "seeds_per_job=3")
    assert len(project.job_files()) == 8
    assert outputs(project.folder) == outputs(small_study / "out")


@pytest.mark.slow
def test_only_what_a_change_touches_runs_again(project):
    project.run()
    first = outputs(project.folder)
    assert len(project.job_files()) == 16
    before = snapshot(project.folder)
    project.run("--config", "seeds_per_job=3")
    assert snapshot(project.folder) == before

    def new_runs(*edits):
        before = project.job_files()
        for edit in edits:
            project.edit(*edit)
        project.run()
        assert before <= project.job_files()
        return len(project.job_files() - before)

    more = "config.yaml", "32]\n    runs: 4", "32, 8]\n    runs: 5"
    assert new_runs(more, ("config.yaml", "lambda: 12", "lambda: 13")) == 15 + 2 + 5
    assert set(project.table("summary").query("algorithm == 'plus'")["lambda"]) == {13}
    assert new_runs(("config.yaml", "seed: 3", "seed: 4")) == 30

    # Going back finds every job done, and so does code that leaves the streams alone.
    back = "config.yaml", (project.folder / "config.yaml").read_text(), SMALL_STUDY
    append_line(project.folder / "scripts/noisy_ea/simulation/runner.py", "# An edit.")
    assert new_runs(back) == 0
    assert outputs(project.folder) == first

    assert new_runs(("scripts/noisy_ea/simulation/versions.py", 'KERNEL = "', 'KERNEL = "2')) == 16


def test_runs_under_another_budget_settle_these(used, monkeypatch):
    monkeypatch.chdir(used / "out")
    study = load_study(used / "study.yaml", {"max_evaluations": 300})
    expected = {p: [simulate(p.setting, 3, i, 300) for i in range(4)] for p in study.points}
    assert {run.censored for some in expected.values() for run in some} == {True, False}
    monkeypatch.setattr("noisy_ea.simulation.runner.run_once", None)
    points = runs.simulated_points(study)
    for path in runs.run_files(study):
        runs.simulate_file(points[path.rpartition("/")[0]], study.seed, path)
    stored = runs.StoredRuns(runs.run_files(study), study.seed)
    assert {p: [record.run for record in stored.of(p)] for p in study.points} == expected


def test_a_clone_with_stored_outputs_simulates_and_replaces_them(project, small_study):
    ignored = shutil.ignore_patterns("jobs", ".snakemake")
    shutil.copytree(small_study / "out", project.folder, ignore=ignored, dirs_exist_ok=True)
    project.edit("results/summary.csv", "small,plus,16,12,4,", "small,plus,16,12,4,9")
    project.run()
    assert len(project.job_files()) == 16
    assert outputs(project.folder) == outputs(small_study / "out")


def test_a_bad_config_gets_one_line_before_any_job(project):
    project.edit("config.yaml", "runs", "run")
    (line,) = [s for s in project.run(succeeds=False).splitlines() if "profile" not in s]
    assert "line 5: experiments.small.run is an unknown key; write runs instead" in line
    assert not (project.folder / "results").exists()


def test_a_study_without_any_run_gets_its_exact_values_tables_and_figure(project):
    project.run("--config", "exact_only=true")
    assert project.table("runs").empty
    assert project.table("tables/runtimes")["exact_mean"].count() == 4
    assert (project.folder / "figures/small.png").exists()
