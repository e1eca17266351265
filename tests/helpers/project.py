"""A scratch copy of the project, driven through real processes as a user would drive it."""

import fcntl
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

from noisy_ea.check.compare import output_files
from noisy_ea.model.frames import read_csv
from noisy_ea.support.locations import ROOT
from warm import PATIENCE, run_module

DATA = ROOT / "tests/data"
PAPER = DATA / "paper.yaml"
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores", "16"]
NOISY_EA = [sys.executable, "-m", "noisy_ea"]

SMALL_STUDY = """\
seed: 3
experiments:
  small:
    sizes: [16, 32]
    runs: 4
    q: 0.5
    algorithms:
      plus: {selection: plus, lambda: 12}
      comma: {selection: comma, lambda: floor(5 * ln(n))}
"""


def call(*command, cwd, succeeds=True, **variables):
    """Run to the end, and return all that it printed."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=PATIENCE,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def warm(*command, cwd, succeeds=True, **variables):
    """The same for `python -m`, without the seconds that it takes to load the libraries."""
    if variables:  # Python and the libraries read some of them as they load.
        return call(*command, cwd=cwd, succeeds=succeeds, **variables)
    status, printed = run_module(command[2], command[3:], cwd, os.environ)
    assert (status == 0) == succeeds, printed
    return printed


def run(folder, *flags, study="study.yaml", by=warm, **options):
    return by(*NOISY_EA, "run", study, "--out", "out", *flags, cwd=folder, **options)


def shared(tmp_path_factory, name, fill):
    """A folder that is filled once, by whichever of the test processes asks first."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / name
    folder.mkdir(exist_ok=True)
    with folder.with_suffix(".lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.with_suffix(".done").exists():
            fill(folder)
            folder.with_suffix(".done").touch()
    return folder


def run_files(folder):
    """With the inode, which is new if a job ran again."""
    paths = (folder / "results/jobs/runs").rglob("[!.]*.csv")
    return {(path, path.stat().st_ino) for path in paths}


def outputs(folder):
    return {str(path): (folder / path).read_bytes() for path in output_files(folder)}


def snapshot(folder):
    """The date of each output and run, which is new if any job has touched it."""
    paths = (path for top in ("results", "figures") for path in (folder / top).rglob("*"))
    return {path: path.stat().st_mtime_ns for path in paths if path.is_file()}


def copy_of(name, folder):
    """A released format's study, with its outputs in `out`."""
    shutil.copytree(DATA / name / "folder", folder / "out")
    shutil.copy(DATA / name / "study.yaml", folder)
    return folder


class Project:
    def __init__(self, folder, study=None):
        """Without a study, the folder holds a copy already."""
        self.folder = folder
        if study is None:
            return
        for name in ("scripts", "workflow", "profiles"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "config.yaml").write_text(study, encoding="utf-8")

    def run(self, *flags, by=warm, **options):
        return by(*SNAKEMAKE, *flags, cwd=self.folder, **options)

    @contextmanager
    def running(self, *flags, until):
        """A run in a process group of its own, as in a terminal, from the moment `until` holds."""
        with subprocess.Popen(
            [*SNAKEMAKE, *flags],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            start_new_session=True,
        ) as process:
            try:
                deadline = time.monotonic() + PATIENCE
                while not until():
                    assert process.poll() is None, process.stdout.read()
                    assert time.monotonic() < deadline
                    time.sleep(0.01)
                yield process
            finally:
                if process.poll() is None:
                    with suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        (self.folder / name).write_text(text.replace(old, new), encoding="utf-8")

    def table(self, name):
        return read_csv(self.folder / f"results/{name}.csv")

    def job_files(self):
        return run_files(self.folder)
