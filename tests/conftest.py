import pytest

from project import NOISY_EA, SMALL_STUDY, call


@pytest.fixture(scope="session")
def small_study(tmp_path_factory):
    """A folder with study.yaml, and in `out` what `noisy-ea run` makes of it. Only for reading."""
    folder = tmp_path_factory.mktemp("small study")
    (folder / "study.yaml").write_text(SMALL_STUDY)
    call(*NOISY_EA, "run", "study.yaml", "--out", "out", cwd=folder)
    return folder
