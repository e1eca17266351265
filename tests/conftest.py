"""Folders that several tests read, and none changes. No test reads config.yaml or results/."""

import shutil

import pytest

from noisy_ea.frames import read_tables
from project import NOISY_EA, PAPER, SMALL_STUDY, call


@pytest.fixture(scope="session")
def small_study(tmp_path_factory):
    """A folder with study.yaml, and in `out` what `noisy-ea run` makes of it."""
    folder = tmp_path_factory.mktemp("small study")
    (folder / "study.yaml").write_text(SMALL_STUDY)
    call(*NOISY_EA, "run", "study.yaml", "--out", "out", cwd=folder)
    return folder


@pytest.fixture
def used(small_study, tmp_path):
    """A copy of that folder, to run into."""
    shutil.copytree(small_study, tmp_path, dirs_exist_ok=True)
    return tmp_path


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    call(*NOISY_EA, "run", PAPER, "--out", ".", "--config", "seeds_per_job=50", cwd=folder)
    return folder


@pytest.fixture
def tables(paper):
    return read_tables([*(paper / "results/tables").iterdir(), paper / "results/claims.csv"])
