"""Refuse a study that would never end, before any of it is simulated."""

import math

from noisy_ea.errors import InputError
from noisy_ea.exact.solver import check_solvable, exact_runtime
from noisy_ea.simulation.runner import check_simulable, work_per_evaluation
from noisy_ea.study.model import Point, Study

# Evaluations are counted as they are up to the paper's work for each, and weighted beyond it.
USUAL_WORK = 3


def check_cost(study: Study) -> None:
    for point in study.points:
        try:
            if point.setting.has_chain:
                check_solvable(point.setting)
            if point.runs:
                check_simulable(point.setting, point.max_evaluations)
        except InputError as error:
            raise InputError(f"{_name(point)}: {error}.") from None

    total, costs = 0.0, {}
    # Small sizes first: they are the quickest to solve, and may already settle it.
    for point in sorted((p for p in study.points if p.runs), key=lambda p: p.setting.n):
        weight = max(1, work_per_evaluation(point.setting) / USUAL_WORK)
        costs[point] = point.runs * _evaluations(point) * weight
        total += costs[point]
        if total > study.max_total_evaluations:
            raise InputError(_refusal(study, max(costs, key=costs.__getitem__)))


def _refusal(study: Study, dearest: Point) -> str:
    mean = _evaluations(dearest)
    cost = f"{mean:.2g}" if math.isfinite(mean) else "more than 1e308"
    exact_only = "  - exact values only: add `exact_only: true` to the experiment\n"
    return (
        f"The study is too costly to simulate. Its {dearest.runs} runs of {_name(dearest)} "
        f"{'would' if dearest.setting.has_chain else 'may'} take {cost} evaluations each, and the "
        f"whole study may take {study.max_total_evaluations:.2g}. The ways out:\n"
        f"{exact_only * dearest.setting.has_chain}"
        "  - a budget, at which runs are censored: add, say, `max_evaluations: 1e7`\n"
        "  - if you have the computers: raise `max_total_evaluations`"
    )


def _evaluations(point: Point) -> float:
    """At least the expected evaluations of one run."""
    mean = exact_runtime(point.setting).mean_evaluations if point.setting.has_chain else math.inf
    return min(mean, point.max_evaluations or math.inf)


def _name(point: Point) -> str:
    return f"{point.experiment}.{point.algorithm} at n = {point.setting.n}"
