"""Folders that several tests read, and none changes. No test reads config.yaml or results/."""

import fcntl
import os
import shutil

import pytest

from noisy_ea.model.frames import read_tables
from project import NOISY_EA, PAPER, SMALL_STUDY, call, run


def shared(tmp_path_factory, name, fill):
    """Filled once, by whichever of the test processes asks first."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / name
    folder.mkdir(exist_ok=True)
    with folder.with_suffix(".lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.with_suffix(".done").exists():
            fill(folder)
            folder.with_suffix(".done").touch()
    return folder


@pytest.fixture(scope="session")
def small_study(tmp_path_factory):
    """A folder with study.yaml, and in `out` what `noisy-ea run` makes of it."""

    def fill(folder):
        (folder / "study.yaml").write_text(SMALL_STUDY)
        run(folder)

    return shared(tmp_path_factory, "small study", fill)


@pytest.fixture
def used(small_study, tmp_path):
    """A copy of that folder, to run into."""
    shutil.copytree(small_study, tmp_path, dirs_exist_ok=True)
    return tmp_path


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    command = *NOISY_EA, "run", PAPER, "--out", ".", "--config", "seeds_per_job=50"
    return shared(tmp_path_factory, "paper", lambda folder: call(*command, cwd=folder))


@pytest.fixture
def tables(paper):
    return read_tables([*(paper / "results/tables").iterdir(), paper / "results/claims.csv"])
