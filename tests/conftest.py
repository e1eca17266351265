"""Folders that several tests read, and none changes. No test reads config.yaml or results/."""

import gc
import os
import shutil

import pytest

import watched
from noisy_ea.model.frames import read_tables
from project import NOISY_EA, PAPER, SMALL_STUDY, Project, call, run, shared


def pytest_configure():
    """Spare every test process the idle threads of BLAS, and most searches for garbage."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.set_threshold(100_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark each test as slow that needs one of the folders that take long to fill."""
    for item in items:
        if {"paper", "quick_look", "quick_extensions"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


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
def quick_extensions(tmp_path_factory):
    """A folder with study.yaml, and in `out` a quick look at the extensions alone."""

    def fill(folder):
        (folder / "study.yaml").write_text(SMALL_STUDY)
        run(folder, "extensions", "--config", "runs=1", "max_size=256")

    return shared(tmp_path_factory, "quick extensions", fill)


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    command = *NOISY_EA, "run", PAPER, "--out", ".", "--config", "seeds_per_job=50"
    return shared(tmp_path_factory, "paper", lambda folder: call(*command, cwd=folder))


@pytest.fixture(scope="session")
def quick_look(tmp_path_factory):
    project = Project(shared(tmp_path_factory, "quick look", watched.make_quick_look))
    project.printed = (project.folder / "printed").read_text(encoding="utf-8")
    return project


@pytest.fixture(scope="session")
def papers_tables(paper):
    results = paper / "results"
    return read_tables([*results.glob("*.csv"), *(results / "tables").iterdir()])


@pytest.fixture
def tables(papers_tables):
    """Copies of the claims, and of all in results/tables/."""
    data = ("runs", "summary", "exact")
    return {name: table.copy() for name, table in papers_tables.items() if name not in data}
