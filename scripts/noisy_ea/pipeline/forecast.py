"""Predict how many runs the workflow is about to simulate, and roughly how long that takes."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from noisy_ea.model.setting import Setting
from noisy_ea.pipeline import runs
from noisy_ea.simulation.limits import work_per_evaluation
from noisy_ea.study.model import Point, Study
from noisy_ea.support.frozen import frozen

# These times are from the machine of docs/performance.md. The first two are for an evaluation or a
# bit flip in each simulator.
TUNED_SECONDS, READABLE_SECONDS = 3.5e-9, 19e-9
# Snakemake's own time for each job.
JOB_SECONDS = 0.002
# The time for each bit of the first parents, for a uniform start and for a given distance.
UNIFORM_SECONDS, PLACED_SECONDS = 2.5e-9, 33e-9


class Work(NamedTuple):
    """The runs that one point needs."""

    point: Point
    new: int
    reused: int
    each: float  # The evaluations of one run.
    is_limit: bool  # Whether `each` is only the budget, so that a run may take far less.


class Forecast(NamedTuple):
    """The work on each point, and the expected time of each job that simulates."""

    work: tuple[Work, ...]
    seconds: Mapping[str, float]  # For each file of runs that is to be made.


def forecast(
    study: Study, costs: Mapping[Setting, float], files: Iterable[str], cpus: int
) -> Forecast:
    """Predict the work and the time if Snakemake makes these files of runs.

    `costs` has the mean evaluations of each setting for which they are known.
    """
    points = runs.simulated_points(study)
    own = [(path, points[folder]) for path in files if (folder := _folder(path)) in points]
    new: Counter[Point] = Counter()
    seconds = {}
    for path, point in own:
        count = runs.new_runs(point, study.seed, path)
        new[point] += count
        setting = point.setting
        alone = count * (_seconds_to_start(setting) + _each(point, costs) * _seconds_each(setting))
        seconds[path] = JOB_SECONDS + alone / min(cpus, len(own))
    # If only a file such as exact.csv is asked for, the missing runs are neither made nor reused.
    others = (path for path in runs.run_files(study) if path not in seconds)
    left_out = {_folder(path) for path in others if not Path(path).exists()}
    work = []
    for point in study.points:
        # Of the points that share their runs, one makes them, and the others reuse them.
        made, each = min(new[point], point.runs), _each(point, costs)
        reused = 0 if runs.folder_of(point, study.seed) in left_out else point.runs - made
        work.append(Work(point, made, reused, each, each == point.max_evaluations))
    return Forecast(tuple(work), frozen(seconds))


def _folder(path: str) -> str:
    return path.rpartition("/")[0]


def _each(point: Point, costs: Mapping[Setting, float]) -> float:
    """Return the expected evaluations of one run, or its budget if that is smaller."""
    return min(costs.get(point.setting, math.inf), point.max_evaluations or math.inf)


def _seconds_to_start(setting: Setting) -> float:
    each_bit = UNIFORM_SECONDS if setting.start_distance is None else PLACED_SECONDS
    return setting.mu * setting.n * each_bit


def _seconds_each(setting: Setting) -> float:
    """Return the time of one evaluation."""
    # The work of a user's function is counted in flips of the tuned kernel.
    is_tuned = setting.is_plain or setting.code
    return work_per_evaluation(setting) * (TUNED_SECONDS if is_tuned else READABLE_SECONDS)
