import shutil
from functools import partial
from pathlib import Path

import pytest

from noisy_ea import InputError
from noisy_ea.engine.solving import solve_on
from noisy_ea.engine.workers import Workers
from noisy_ea.pipeline import runs
from noisy_ea.pipeline.collect import collect_exact
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.pipeline.solved import open_solved, solved_file
from noisy_ea.study.load import load_study, study_from
from noisy_ea.support.locations import PACKAGE
from project import SMALL_STUDY
from stages import estimate_cost


def test_overlapping_batches_give_each_run_once_and_leave_only_the_gaps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    study = load_study(tmp_path / "study.yaml", {"runs": 12, "seeds_per_job": 3, "max_size": 16})
    folder, point = next(iter(runs.simulated_points(study).items()))
    for seeds in ("0-1", "1-3", "2", "9-20"):
        runs.simulate_file(point, study.seed, f"{folder}/{seeds}.csv")
    planned = [path for path in runs.run_files(study) if path.startswith(folder)]
    assert [Path(path).stem for path in planned] == ["0-1", "1-3", "4-6", "7-8", "9-20"]


def test_estimating_the_cost_shows_progress_and_solves_nothing_twice(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    sweep = {"sizes": range(8, 28), "q": 0.1, "lambda": range(5, 15), "selection": "plus"}
    study = study_from({"experiments": {"e": sweep | {"algorithms": {"a": {}}}}}, "test")
    workers = Workers(2)
    check_cost(study, partial(solve_on, workers, "solved"))
    workers.stop()
    assert "Estimating the cost: 100 of 200 settings solved" in capsys.readouterr().err
    monkeypatch.setattr("noisy_ea.exact.solver.exact_runtime", None)
    assert (
        len(collect_exact(study.points, open_solved("solved")).dropna(subset="exact_mean")) == 200
    )


@pytest.mark.parametrize(
    ("edited", "is_kept"),
    [
        ("model/keys.py", True),
        ("model/scores.py", True),
        ("model/problems.py", False),
        ("model/arithmetic/exact.py", False),
        ("exact/dense/steps.py", False),
    ],
)
def test_only_code_that_can_change_an_exact_value_discards_the_cache(
    tmp_path, monkeypatch, edited, is_kept
):
    for folder in ("model", "exact"):
        shutil.copytree(PACKAGE / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__py*"))
    monkeypatch.setattr("noisy_ea.pipeline.solved.PACKAGE", tmp_path)
    before = solved_file()
    with (tmp_path / edited).open("a") as file:
        file.write("# An edit.")
    assert (solved_file() == before) == is_kept


def test_only_the_runs_still_to_be_made_count_against_the_limit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    study = load_study(tmp_path / "study.yaml", {"max_total_evaluations": 10})
    points, files = runs.simulated_points(study), runs.run_files(study)
    for path in files:
        runs.simulate_file(points[path.rpartition("/")[0]], study.seed, path)
    estimate_cost(study)
    Path(files[0]).write_text("damaged")
    with pytest.raises(InputError, match="too costly"):
        estimate_cost(study)
