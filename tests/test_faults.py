import os
import resource
import signal

import pytest

from noisy_ea.files import write_file
from project import PATIENCE, SMALL_STUDY, Project, outputs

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
SECONDS_LONG = STUDY.format(n=1024, runs=80)
ENDLESS = STUDY.format(n=4096, runs=2)


def press_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)


def kill(process):
    os.killpg(process.pid, signal.SIGKILL)


def fill_the_disk(process):
    """From now on every write to a file fails, which needs no root and no real disk."""
    if not hasattr(resource, "prlimit"):
        pytest.skip("only Linux can limit the file size of a running process")
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, 0))


@pytest.fixture(scope="module")
def clean_outputs(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("clean"), SECONDS_LONG)
    project.run()
    return outputs(project.folder)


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
    assert len(finished) < 80
    project.run()
    assert finished <= project.job_files()
    assert outputs(tmp_path) == clean_outputs


def test_a_live_run_keeps_its_folder_and_ctrl_c_ends_it_inside_an_endless_job(tmp_path):
    project = Project(tmp_path, ENDLESS)
    with project.running(until=(tmp_path / "results/jobs/runs").exists) as process:
        assert "another run holds the lock" in project.run(succeeds=False)
        assert process.poll() is None
        press_ctrl_c(process)
        printed, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode != 0
    assert "Traceback" not in printed
    assert not project.job_files()


def test_a_truncated_or_edited_run_is_named_and_never_averaged(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    project.run()
    path, _ = min(project.job_files())
    intact = path.read_text()
    for damaged in (intact[:-9], intact.replace("\n0,", "\n0,1")):
        path.write_text(damaged)
        printed = project.run(succeeds=False)
        assert f"{path.relative_to(tmp_path)} is truncated or was edited" in printed
        assert printed.count("results/jobs/runs") < 16
        assert outputs(tmp_path).items() <= outputs(small_study / "out").items()
    path.unlink()
    project.run()
    assert outputs(tmp_path) == outputs(small_study / "out")


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
def test_a_write_to_a_full_disk_names_the_file_and_keeps_the_old_one(tmp_path):
    write_file(tmp_path / "runs.csv", "old")
    (tmp_path / ".runs.csv.partial").symlink_to("/dev/full")
    with pytest.raises(OSError, match=r"No space left.*/runs\.csv"):
        write_file(tmp_path / "runs.csv", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"runs.csv": "old"}
