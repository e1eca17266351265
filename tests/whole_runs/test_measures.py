import pytest

from project import NOISY_EA, run, warm
from stages import TWO, written


@pytest.mark.parametrize(
    ("keys", "output"),
    [
        ({"problem": "jump", "k": 2, "y": "success", "max_evaluations": 300}, "figures/e.png"),
        ({"mutation": ["one-bit", "heavy-tailed"], "y": "ecdf"}, "results/tables/ecdf/e.csv"),
        ({"p": 0.5, "algorithms": TWO, "compare": True}, "results/tables/compare/e.tex"),
    ],
)
@pytest.mark.slow
def test_each_feature_runs_through_the_command_and_passes_the_check(tmp_path, keys, output):
    written(tmp_path, runs=5, **keys)
    run(tmp_path)
    assert (tmp_path / "out" / output).is_file()
    assert "Nothing to be done" in run(tmp_path)
    assert "OK: " in warm(*NOISY_EA, "check", "out", cwd=tmp_path)
