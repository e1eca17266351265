import os
import re
import resource
import shutil
import signal
from contextlib import suppress

import psutil
import pytest

from noisy_ea import Results
from noisy_ea.folder.replaced import keep_last_finished, last_finished
from noisy_ea.pipeline.targets import MAIN
from project import PATIENCE, SMALL_STUDY, Project, outputs, run, run_files, shared

pytestmark = pytest.mark.slow

STUDY = """\
max_total_evaluations: 1e30
experiments:
  slow:
    sizes: {n}
    runs: {runs}
    q: 0.01
    algorithms:
      one_plus_one: {{selection: plus, lambda: 1}}
"""
SECONDS_LONG = STUDY.format(n=1024, runs=40)
ENDLESS = STUDY.format(n=4096, runs=2)


def press_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)


def terminate(process):
    process.terminate()


def kill(process):
    os.killpg(process.pid, signal.SIGKILL)


def fill_the_disk(process):
    """From now on every write to a file fails, which needs no root and no real disk."""
    if not hasattr(resource, "prlimit"):
        pytest.skip("only Linux can limit the file size of a running process")
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, 0))


@pytest.fixture(scope="module")
def clean_outputs(tmp_path_factory):
    return outputs(shared(tmp_path_factory, "clean", lambda f: Project(f, SECONDS_LONG).run()))


@pytest.mark.parametrize("fault", [press_ctrl_c, kill, fill_the_disk])
def test_after_a_fault_the_same_command_finishes_and_redoes_no_run(fault, tmp_path, clean_outputs):
    project = Project(tmp_path, SECONDS_LONG)
    with project.running(until=lambda: len(project.job_files()) >= 5) as process:
        before = dict(project.job_files())
        fault(process)
        process.communicate(timeout=PATIENCE)
    finished = project.job_files()
    assert process.returncode != 0
    assert before.keys() <= dict(finished).keys()
    assert len(finished) < 40
    project.run()
    assert finished <= project.job_files()
    assert outputs(tmp_path) == clean_outputs
    assert not (tmp_path / "replaced").exists()


def test_after_a_kill_among_the_last_steps_nothing_counts_as_the_users(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    with project.running(until=(tmp_path / "results/summary.csv").exists) as process:
        workers = psutil.Process(process.pid).children()
        kill(process)
        process.communicate(timeout=PATIENCE)  # The workers hold its pipe until they end.
    assert workers
    project.run()
    assert outputs(tmp_path) == outputs(small_study / "out")
    assert not (tmp_path / "replaced").exists()


@pytest.mark.parametrize("stop", [press_ctrl_c, terminate])
def test_a_live_run_keeps_its_folder_and_a_signal_ends_it_inside_an_endless_job(tmp_path, stop):
    project = Project(tmp_path, ENDLESS)
    with project.running(until=(tmp_path / "results/jobs/runs").exists) as process:
        refusal = project.run(succeeds=False)
        assert "holds the lock" in refusal
        assert str(process.pid) in refusal
        assert process.poll() is None
        stop(process)
        printed, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode == 130
    assert printed.endswith("\nInterrupted.\n")
    assert not re.search("Traceback|Error", printed)
    assert not project.job_files()


def test_all_damaged_runs_are_named_before_any_job_and_made_again(used, small_study):
    paths = [path for path, _ in sorted(run_files(used / "out"))[:3]]
    texts = [path.read_text() for path in paths]
    damaged = ["", texts[1][:-9], texts[2].replace("\n2,", "\n2,1")]
    for path, text in zip(paths, damaged, strict=True):
        path.write_text(text)
    assert "Runs to make: 3." in run(used, "--dry-run")
    assert not (used / "out/replaced").exists()

    before_jobs = run(used).partition("Runs to make: 3.")[0]
    for path, text in zip(paths, damaged, strict=True):
        moved = "replaced" / path.relative_to(used / "out")
        assert str(moved) in before_jobs
        assert (used / "out" / moved).read_text() == text
    assert [path.read_text() for path in paths] == texts
    assert outputs(used / "out") == outputs(small_study / "out")


def test_failed_runs_keep_the_finished_outputs_until_a_run_finishes(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    shutil.copytree(small_study / "out", tmp_path, dirs_exist_ok=True)
    steps = "scripts/noisy_ea/pipeline/steps.py"
    project.edit(steps, "summary.summarise(", "summary.broken(")
    kept = tmp_path / "replaced/last-finished-study"
    for seed in (3, 4):
        assert f"are kept in {kept}" in project.run("--config", f"seed={seed}", succeeds=False)
        assert not (tmp_path / "results/summary.csv").exists()
        assert outputs(kept) == outputs(small_study / "out")
    assert len(Results(kept).runs) == 16

    project.edit(steps, "summary.broken(", "summary.summarise(")
    project.run()
    assert not kept.exists()


def test_without_hard_links_the_finished_outputs_are_copied(used, monkeypatch):
    def refuse(*_paths):
        raise PermissionError

    monkeypatch.chdir(used / "out")
    monkeypatch.setattr(os, "link", refuse)
    keep_last_finished(MAIN, ["results/runs.csv"])
    assert (
        outputs(last_finished(MAIN))["results/runs.csv"]
        == outputs(used / "out")["results/runs.csv"]
    )


SLOW_TO_SOLVE = """\
experiments:
  slow: {sizes: 1000, q: 1, problem: jump, k: 2, exact_only: true, selection: plus,
         algorithms: {a: {lambda: 2^1..2^200}}}
"""


@pytest.mark.parametrize("flags", [[], ["--dry-run"], ["--snakefile", "importer.smk"]], ids=str)
def test_ctrl_c_during_the_cost_check_stops_quietly_and_ends_the_workers(tmp_path, flags):
    project = Project(tmp_path, SLOW_TO_SOLVE)
    module = 'module m:\n    snakefile: "Snakefile"\nuse rule * from m\n'
    (tmp_path / "importer.smk").write_text(module)

    def workers():
        children = psutil.Process().children(recursive=True)
        return [child for child in children if "noisy_ea.engine.workers" in command_of(child)]

    with project.running(*flags, until=workers) as process:
        press_ctrl_c(process)
        printed, _ = process.communicate(timeout=PATIENCE)  # Workers would hold its pipe.
    # A workflow that imports ours gets Snakemake's own status.
    assert process.returncode == (1 if "importer.smk" in flags else 130)
    assert "Traceback" not in printed
    solved = "".join(path.read_text() for path in tmp_path.glob("results/jobs/exact/*"))
    assert solved.count("\n") < 200


def command_of(process):
    with suppress(psutil.Error):
        return process.cmdline()
    return []
