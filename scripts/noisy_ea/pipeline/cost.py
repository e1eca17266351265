"""Solve a study's settings on all cores, and refuse it if its simulation would never end."""

import math
import sys
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace

from noisy_ea.errors import InputError
from noisy_ea.pipeline.workers import FEW, Workers
from noisy_ea.setting import Setting, short
from noisy_ea.simulation.limits import check_simulable, work_per_evaluation
from noisy_ea.study.model import Point, Study

# Evaluations are counted as they are up to the paper's work for each, and weighted beyond it.
USUAL_WORK = 3
# From so many settings on, pricing reports its progress and may take every core.
MANY = 200
PROGRESS_SECONDS = 5


def solve_all(
    settings: Iterable[Setting], workers: Workers, keep: bool = True
) -> Iterator[tuple[Setting, float]]:
    """Mean evaluations, smallest sizes first. Both stopping rules share most of a solve."""
    groups: dict[Setting, list[Setting]] = defaultdict(list)
    for setting in sorted({setting for setting in settings if setting.has_chain}, key=_order):
        groups[replace(setting, stop="accepted")].append(setting)
    wide = len(groups) >= MANY

    def solve(group: list[Setting]) -> list[float]:
        try:
            return workers.call("pipeline.solved:means", group, keep, wide=wide)
        except InputError as error:
            raise _UnsolvableError(str(error), group[0]) from None

    pool = ThreadPoolExecutor(max(1, workers.count if wide else min(workers.count, FEW)))
    try:
        for group, means in zip(groups.values(), pool.map(solve, groups.values()), strict=True):
            yield from zip(group, means, strict=True)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


class _UnsolvableError(InputError):
    def __init__(self, message: str, setting: Setting) -> None:
        super().__init__(message)
        self.setting = setting


def _order(setting: Setting) -> tuple:
    return setting.n, setting


def check_cost(study: Study, workers: Workers | None = None, keep: bool = False) -> None:
    """With `keep`, what is solved for the price is stored in the folder."""
    points = defaultdict(list)
    for point in study.points:
        points[point.setting].append(point)
        if point.runs:
            with _naming(point):
                check_simulable(point.setting, point.max_evaluations)
    bill = _Bill(study)
    for setting in points:
        if not setting.has_chain:
            bill.add(points[setting], math.inf)
    total, shown = sum(setting.has_chain for setting in points), time.monotonic()
    try:
        with closing(solve_all(points, workers or Workers(0), keep)) as means:  # type: ignore[type-var]
            for done, (setting, mean) in enumerate(means, 1):
                bill.add(points[setting], mean)
                step = total >= MANY and 10 * done // total > 10 * (done - 1) // total
                if step or time.monotonic() > shown + PROGRESS_SECONDS:
                    print(f"Pricing: {done} of {total} settings solved", file=sys.stderr)
                    shown = time.monotonic()
    except _UnsolvableError as error:
        with _naming(points[error.setting][0]):
            raise


class _Bill:
    def __init__(self, study: Study) -> None:
        self.limit, self.total = study.max_total_evaluations, 0.0
        self.dearest: tuple[float, float, Point] | None = None

    def add(self, points: list[Point], mean: float) -> None:
        for point in (point for point in points if point.runs):
            each = min(mean, point.max_evaluations or math.inf)
            cost = point.runs * each * max(1, work_per_evaluation(point.setting) / USUAL_WORK)
            self.total += cost
            if self.dearest is None or cost > self.dearest[0]:
                self.dearest = cost, each, point
            if self.total > self.limit:
                raise InputError(self._refusal(*self.dearest[1:]))

    def _refusal(self, each: float, point: Point) -> str:
        cost = f"{each:.2g}" if math.isfinite(each) else "more than 1e308"
        exact_only = "  - exact values only: add `exact_only: true` to the experiment\n"
        return (
            f"The study is too costly to simulate. Its {point.runs} runs of {_name(point)} "
            f"{'would' if point.setting.has_chain else 'may'} take {cost} evaluations each, and "
            f"the whole study may take {self.limit:.2g}. The ways out:\n"
            f"{exact_only * point.setting.has_chain}"
            "  - a budget, at which runs are censored: add, say, `max_evaluations: 1e7`\n"
            "  - if you have the computers: raise `max_total_evaluations`"
        )


@contextmanager
def _naming(point: Point) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{_name(point)}: {error}.") from None


def _name(point: Point) -> str:
    return f"{point.experiment}.{point.algorithm} at n = {short(point.setting.n)}"
