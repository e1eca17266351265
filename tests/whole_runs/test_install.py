import shutil
import sys
from pathlib import Path

import pytest

from noisy_ea.check.compare import compare_outputs
from noisy_ea.support.locations import ROOT
from project import PAPER, call, outputs

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """The locked libraries without the project, far from the checkout."""
    folder = tmp_path_factory.mktemp("an environment")
    call(sys.executable, "-m", "venv", folder, cwd=folder)
    pip(folder, "install", "--require-hashes", "-r", ROOT / "envs/lock.txt")
    return folder


def pip(environment, *arguments):
    call(environment / "bin/python", "-m", "pip", *arguments, cwd=environment)


def test_a_wheel_reproduces_the_paper(environment, paper, tmp_path):
    pip(environment, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    pip(environment, "uninstall", "--yes", "noisy-ea")
    pip(environment, "install", *tmp_path.glob("*.whl"))
    command = environment / "bin/noisy-ea", "run"
    assert "simulate" in call(
        *command, "--out", "bundled", "--dry-run", "--quiet", "rules", cwd=tmp_path
    )
    call(*command, PAPER, "--out", "paper", cwd=tmp_path)
    assert compare_outputs(paper, tmp_path / "paper") == ([], [])


@pytest.fixture
def repository(tmp_path_factory):
    """A new one, since pip's partial clone of a shallow checkout starts git without bound."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("scripts", "workflow", "profiles"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=All"]):
        call(*git, *step, cwd=folder)
    assert call("git", "rev-parse", "--is-shallow-repository", cwd=folder).strip() == "false"
    return folder


def test_an_install_from_git_runs_a_study_and_records_its_commit(
    environment, repository, small_study, tmp_path
):
    pip(environment, "uninstall", "--yes", "noisy-ea")
    pip(environment, "install", f"git+{repository.as_uri()}")
    call(
        environment / "bin/noisy-ea", "run", small_study / "study.yaml", "--out", ".", cwd=tmp_path
    )
    assert outputs(tmp_path) == outputs(small_study / "out")
    commit = call("git", "rev-parse", "HEAD", cwd=repository).strip()
    assert commit in next((tmp_path / "logs").iterdir()).read_text()


def test_make_runs_the_code_of_its_own_checkout_wherever_that_is(repository, tmp_path):
    def home(checkout):
        call("make", ".venv/installed", f"PYTHON={sys.executable}", cwd=checkout)
        assert call(".venv/bin/noisy-ea", "--version", cwd=checkout)[0].isdigit()
        assert str(checkout) in (checkout / ".venv/bin/noisy-ea").read_text()
        code = "import numpy, noisy_ea; print(noisy_ea.__path__[0])"
        return Path(call(".venv/bin/python", "-c", code, cwd=checkout).strip()).parents[1]

    shutil.copy(ROOT / "Makefile", repository)
    shutil.copytree(ROOT / "envs", repository / "envs")
    assert home(repository) == repository
    call("make", "--question", ".venv/installed", cwd=repository)

    call("cp", "-a", repository, copy := tmp_path / "a copy", cwd=tmp_path)
    assert home(copy) == copy
    moved = copy.rename(tmp_path / "moved")
    assert home(moved) == moved

    # As a set-up leaves it that is cut short.
    (moved / ".venv/installed").unlink()
    next(moved.glob(".venv/lib/*/site-packages/numpy/version.py")).unlink()
    assert home(moved) == moved
