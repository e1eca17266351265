"""Estimate what a study's simulations cost, and refuse the study if that is too much."""

import math
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager

from noisy_ea.model.setting import Setting, short
from noisy_ea.pipeline.runs import runs_to_make
from noisy_ea.simulation.limits import check_simulable, work_per_evaluation
from noisy_ea.study.model import Point, Study
from noisy_ea.support.errors import InputError

# The work of an evaluation in the paper's experiments. A costlier one counts for more.
USUAL_WORK = 3
# With at least this many settings, every tenth of the progress is reported.
MANY = 200
PROGRESS_SECONDS = 5

# Mean evaluations, in the order of the settings.
Means = Generator[float, None, None]


def check_cost(study: Study, solve: Callable[[list[Setting]], Means]) -> dict[Setting, float]:
    """Raise InputError if the study is too costly, or has a setting that cannot be simulated.

    Otherwise return the exact mean evaluations of each setting that a solver can handle. `solve`
    yields those means, in the order of the settings that it is given.
    """
    points = defaultdict(list)
    for point in study.points:
        points[point.setting].append(point)
        if point.runs:
            with _naming(point):
                check_simulable(point.setting, point.max_evaluations)
    total = _Total(study)
    for setting in points:
        if not setting.has_exact_mean:
            total.add(points[setting], math.inf)

    # Small sizes come first: they are quick, and may already show that the study is too costly.
    solvable = sorted(
        (s for s in points if s.has_exact_mean), key=lambda setting: (setting.n, setting)
    )
    progress, costs = _Progress(len(solvable)), {}
    with closing(solve(solvable)) as means:
        for setting in solvable:
            with _naming(points[setting][0]):
                costs[setting] = _cost_of(next(means), points[setting])
            total.add(points[setting], costs[setting])
            progress.step()
    return costs


def _cost_of(mean: float, points: list[Point]) -> float:
    """Return the cost of one run, given its exact mean or NaN if the solver has refused that."""
    if not math.isnan(mean):
        return mean
    if all(point.runs for point in points):
        return math.inf  # The budget limits it.
    raise InputError(
        "without re-evaluation, its exact mean would take many minutes or exceed floating point. "
        "Lower n or q, or remove exact_only"
    )


class _Progress:
    """A count of the solved settings, which is printed now and then."""

    def __init__(self, total: int) -> None:
        self._done, self._total, self._shown = 0, total, time.monotonic()

    def step(self) -> None:
        self._done += 1
        another_tenth = self._total >= MANY and self._done % (self._total // 10) == 0
        if another_tenth or time.monotonic() > self._shown + PROGRESS_SECONDS:
            print(
                f"Estimating the cost: {self._done} of {self._total} settings solved",
                file=sys.stderr,
            )
            self._shown = time.monotonic()


class _Total:
    """The running total of the estimated costs, which refuses the study once it is too high."""

    def __init__(self, study: Study) -> None:
        self._limit, self._total = study.max_total_evaluations, 0.0
        self._highest_cost, self._refusal = -1.0, ""
        self._runs = runs_to_make(study)

    def add(self, points: list[Point], mean: float) -> None:
        """Add the missing runs of points that share one setting, each of `mean` evaluations."""
        for point in points:
            if not (runs := self._runs[point]):
                continue
            each = min(mean, point.max_evaluations or math.inf)
            cost = runs * each * max(1, work_per_evaluation(point.setting) / USUAL_WORK)
            self._total += cost
            if cost > self._highest_cost:
                self._highest_cost, self._refusal = cost, _refusal(point, runs, each, self._limit)
            if self._total > self._limit:
                raise InputError(self._refusal)


def _refusal(point: Point, runs: int, each: float, limit: float) -> str:
    """Return the message that names the costliest point, and what the user can do."""
    cost = f"{each:.2g}" if math.isfinite(each) else "more than 1e308"
    ways_out = [
        "a budget, at which runs are censored: add, say, `max_evaluations: 1e7`",
        "if you have the computers: raise `max_total_evaluations`",
    ]
    if point.setting.has_exact_mean:
        ways_out.insert(0, "exact values only: add `exact_only: true` to the experiment")
    if point.setting.code:
        weight = work_per_evaluation(point.setting) / USUAL_WORK
        ways_out[0] = f"a lower `max_evaluations`, since one in Python counts {weight:,.0f} times"
    return (
        f"The study is too costly to simulate. Its {runs} new runs of {_name(point)} "
        f"{'would' if point.setting.has_chain else 'may'} take {cost} evaluations each, and "
        f"the whole study may take {limit:.2g}. The ways out:"
    ) + "".join(f"\n  - {way}" for way in ways_out)


@contextmanager
def _naming(point: Point) -> Iterator[None]:
    """Put the point's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{_name(point)}: {error}.") from None


def _name(point: Point) -> str:
    return f"{point.experiment}.{point.algorithm} at n = {short(point.setting.n)}"
