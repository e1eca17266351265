"""`noisy-ea replay`: simulate one stored run again, and print the two side by side."""

from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path
from typing import Any

from pandas import DataFrame

from noisy_ea.analysis.summary import rows_by_point
from noisy_ea.engine.consent import require_consent
from noisy_ea.folder.stored import RUNS, StoredOutputs, normal_name
from noisy_ea.model.setting import short
from noisy_ea.pipeline import runs
from noisy_ea.simulation.runner import run_once
from noisy_ea.study.model import Point, Study
from noisy_ea.support.display import warn
from noisy_ea.support.errors import InputError


def replay(folder: Path, experiment: str, algorithm: str, n: float, number: int) -> bool:
    """Replay run `number` of each setting that matches, and return whether all are as stored."""
    outputs = StoredOutputs(folder, warn)
    outputs.check_finished()
    study = outputs.study()
    points = _matching(study, experiment, algorithm, n, number)
    if points[0].setting.code:
        require_consent(study.code_files)
    table = outputs.table(RUNS)

    all_same = True
    for point in points:
        columns = (f"{key} = {value}" for key, value in point.setting.columns().items())
        print(f"Run {number} of {experiment}, {algorithm}, under the study's seed {study.seed}")
        print(f"  setting:   {', '.join(columns)}")
        print(f"  job file:  {_job_file(folder, study, point, number)}", flush=True)
        budget = point.max_evaluations
        run = run_once(point.setting, study.seed, number, budget, source=point.source).run
        now = run.iterations, run.evaluations, int(run.censored)
        rows = _rows_of(table, study, point)
        rows = rows.loc[rows["seed"] == number, ["iterations", "evaluations", "censored"]]
        for index, *counts in rows.itertuples():
            print(f"  stored:    {_in_words(*counts)} ({RUNS}, line {index + 2})")
        print(f"  replayed:  {_in_words(*now)}")
        if rows.to_numpy().tolist() == [list(now)]:
            print("OK: the run is the same.")
        else:
            print(f"FAIL: {RUNS} does not have this run exactly once, with these values.")
            all_same = False
    return all_same


def _matching(study: Study, experiment: str, algorithm: str, n: float, number: int) -> list[Point]:
    """Return the simulated points with these names and this size, or raise InputError."""
    points = [point for point in study.points if point.runs]
    points = _chosen(points, "experiment", experiment, [point.experiment for point in points])
    points = _chosen(points, "algorithm", algorithm, [point.algorithm for point in points])
    size = short(n) if isinstance(n, int) else str(n)
    points = _chosen(points, "n", size, [short(point.setting.n) for point in points])
    if not 0 <= number < points[0].runs:
        raise InputError(f"--seed must be from 0 to {points[0].runs - 1}, not {number}")
    return points


def _chosen(points: list[Point], flag: str, wanted: str, names: Sequence[str]) -> list[Point]:
    """Return the points whose entry in `names` is the one wanted, or raise InputError."""
    wanted = normal_name(wanted)
    if wanted not in names:
        present = ", ".join(dict.fromkeys(names)) or "none"
        raise InputError(f"there are no runs for --{flag} {wanted}. There are for: {present}")
    return [point for point, name in zip(points, names, strict=True) if name == wanted]


def _rows_of(table: DataFrame, study: Study, point: Point) -> DataFrame:
    """Return a point's rows of runs.csv. An older format has no column for a key it cannot vary."""
    rows = table[(table["algorithm"] == point.algorithm) & (table["n"] == point.setting.n)]
    rows = rows.assign(**{key: value for key, value in point.columns().items() if key not in table})
    return rows_by_point(rows, study.experiments[point.experiment])[point]


def _job_file(folder: Path, study: Study, point: Point, number: int) -> str:
    with chdir(folder):
        return runs.file_of(study, point, number)


def _in_words(iterations: Any, evaluations: Any, censored: Any) -> str:
    counts = f"{iterations} iterations, {evaluations} evaluations"
    return f"{counts}, stopped at its budget" if censored else counts
