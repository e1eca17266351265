import pytest

from project import NOISY_EA, warm


def test_a_quick_look_runs_only_the_extensions_and_gives_no_answer(quick_extensions):
    folder = quick_extensions / "out/results"
    assert not (folder / "runs.csv").exists()
    report = (folder / "extensions/REPORT.md").read_text(encoding="utf-8")
    assert report.count("\n## ") == report.count("This run gives no answer") == 5
    assert "`make" not in report


@pytest.mark.slow
def test_the_command_takes_the_target_without_a_study_file(tmp_path):
    flags = "--dry-run", "--quiet", "rules", "--config", "runs=1", "max_size=256"
    assert "ask_parents" in warm(*NOISY_EA, "run", "--out", ".", "extensions", *flags, cwd=tmp_path)
