import pytest

from noisy_ea import exact_runtime
from noisy_ea.pipeline.forecast import JOB_SECONDS, forecast
from noisy_ea.pipeline.runs import run_files
from noisy_ea.study.load import load_study
from stages import written


def test_a_job_weighs_as_much_as_its_expected_evaluations(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = load_study(written(tmp_path, sizes=[8, 4096], runs=1, **{"lambda": 60}))
    costs = {p.setting: exact_runtime(p.setting).mean_evaluations for p in study.points}
    seconds = forecast(study, costs, run_files(study), cpus=2).seconds
    small, large = (time - JOB_SECONDS for time in seconds.values())
    assert large / small == pytest.approx(max(costs.values()) / min(costs.values()), rel=0.01)


def test_a_run_with_a_small_budget_still_pays_for_its_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = {"sizes": "2^24", "runs": 1, "start_distance": "n/2", "max_evaluations": 100}
    study = load_study(written(tmp_path, **keys))
    (seconds,) = forecast(study, {}, run_files(study), cpus=2).seconds.values()
    assert 0.3 < seconds < 1


def test_runs_that_are_neither_stored_nor_asked_for_are_not_reused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (work,) = forecast(load_study(written(tmp_path)), {}, [], cpus=2).work
    assert (work.new, work.reused) == (0, 0)
