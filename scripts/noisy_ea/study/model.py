"""The classes of an expanded study.

A study has experiments, and each experiment has one figure. The figure's curves consist of points,
and a point is one setting of one algorithm, with its number of runs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

# A curve has up to this many budgets.
BUDGETS = 100
# A user's function is slow, so its default budget is smaller by this factor.
PYTHON_BUDGET_DIVISOR = 10


@dataclass(frozen=True)
class Point:
    """One setting of one algorithm in an experiment, and how to simulate it."""

    experiment: str
    algorithm: str
    setting: Setting
    runs: int = 0  # Zero where only exact values are wanted.
    max_evaluations: int | None = None
    traced: bool = False
    shows_success: bool = False  # Whether its figure shows the share of runs that end in time.
    shows_fitness: bool = False  # Whether its figure shows the fitness over time.
    # For a setting with `code`, the content of the file when the study was read.
    source: bytes | None = field(default=None, repr=False)

    @property
    def fitness_at(self) -> list[int]:
        """Return the budgets at which its runs record their fitness, if they do."""
        if not (self.shows_fitness and self.max_evaluations):
            return []
        return spread_budgets(1, self.max_evaluations)

    def columns(self) -> dict[str, Any]:
        """Return the point's names and its setting, as the columns of a table's row."""
        names = {"experiment": self.experiment, "algorithm": self.algorithm}
        return names | self.setting.all_columns()


@dataclass(frozen=True)
class Curve:
    """The points of one algorithm that differ only in the key along the figure's axis.

    If that key has no effect on the algorithm, its one point is repeated at every place.
    """

    algorithm: str
    label: str | None  # In matplotlib's notation; see labels.py.
    # The other keys as the study gives them: a formula, a choice, or None if it has no effect.
    given: Mapping[str, Any]
    points: tuple[Point, ...]
    along: tuple[Any, ...]  # For each point, the axis's key as the study gives it.
    places: tuple[float, ...]  # For each point, the axis's key as a number.

    def __post_init__(self) -> None:
        object.__setattr__(self, "given", frozen(self.given))

    @property
    def code(self) -> str | None:
        return self.points[0].setting.code

    def singly(self, x: str) -> list["Curve"]:
        """Split the curve into one for each point, whose `given` also has the axis's key `x`."""
        singles = {
            point: replace(
                self,
                given={**self.given, x: value},
                points=(point,),
                along=(value,),
                places=(place,),
            )
            for point, value, place in zip(self.points, self.along, self.places, strict=True)
        }
        return list(singles.values())


class Wording(NamedTuple):
    """The user's labels for a figure. None keeps the default, and an empty one removes it."""

    title: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None


@dataclass(frozen=True)
class Experiment:
    """The curves of one figure, and the study file's keys on how to show them."""

    name: str
    plot: str
    x: str
    y: str
    normalise: Formula | None
    budget_formula: Formula | None  # Only if the budget is given as a formula.
    error_bars: str
    wording: Wording
    math: bool  # Whether the user's labels may hold mathematics.
    width: float | None  # In inches.
    ylim: tuple[float | None, float | None]
    compared: bool
    curves: tuple[Curve, ...]

    @property
    def singles(self) -> list[Curve]:
        """Return a curve of one point for each point of each curve."""
        return [single for curve in self.curves for single in curve.singly(self.x)]

    @property
    def is_over_time(self) -> bool:
        """Return whether the figure has a line for each point, along the evaluations."""
        return self.y in ("ecdf", "fitness")

    @property
    def points(self) -> list[Point]:
        """Return the distinct points. Two formulas may give the same setting, which counts once."""
        return list(dict.fromkeys(point for curve in self.curves for point in curve.points))

    @property
    def traced(self) -> bool:
        return self.curves[0].points[0].traced

    @property
    def budget(self) -> int | None:
        """Return the budget of evaluations if all settings share one, and otherwise None."""
        budgets = {point.max_evaluations for point in self.points}
        return budgets.pop() if len(budgets) == 1 else None

    def divisor(self, setting: Setting) -> float:
        """Return the value of the `normalise` formula for this setting, or 1 if there is none."""
        return 1.0 if self.normalise is None else float(_value_at(self.normalise, setting))


@dataclass(frozen=True)
class Study:
    """A validated study file, expanded to experiments."""

    seed: int
    seeds_per_job: int
    max_total_evaluations: float
    check_paper: bool
    experiments: Mapping[str, Experiment]
    config: Mapping[str, Any]  # The file's content after overrides and defaults.
    source: str = field(compare=False)  # The name of the file, for messages.
    code_files: Mapping[str, bytes]  # The content of each file that `code` names, by its name.

    @property
    def points(self) -> list[Point]:
        return [point for experiment in self.experiments.values() for point in experiment.points]

    @property
    def traced(self) -> list[Experiment]:
        """Return the experiments with `trace: true`."""
        return [experiment for experiment in self.experiments.values() if experiment.traced]

    @property
    def compared(self) -> list[Experiment]:
        """Return the experiments with `compare: true`."""
        return [experiment for experiment in self.experiments.values() if experiment.compared]

    @property
    def distributions(self) -> list[Experiment]:
        """Return the experiments with `y: ecdf`."""
        return [experiment for experiment in self.experiments.values() if experiment.y == "ecdf"]

    @property
    def fitness_views(self) -> list[Experiment]:
        """Return the experiments with `y: fitness`."""
        return [experiment for experiment in self.experiments.values() if experiment.y == "fitness"]


def spread_budgets(first: float, last: float) -> list[int]:
    """Return whole budgets that are evenly spread on a logarithmic axis, and end at `last`."""
    # Four digits are the same on every processor.
    budgets = (
        round(float(f"{budget:.4g}")) for budget in np.geomspace(first, float(last), BUDGETS)
    )
    return sorted({min(budget, int(last)) for budget in budgets} | {int(last)})


def budget_from(given: int | str, setting: Setting) -> int:
    """Return a setting's budget, from a number or from a formula, which is rounded down."""
    return given if isinstance(given, int) else int(_value_at(Formula(f"floor({given})"), setting))


def _value_at(formula: Formula, setting: Setting) -> float:
    columns = setting.all_columns()
    return formula(**{key: value for key, value in columns.items() if value is not None})


def default_budget(setting: Setting) -> int:
    """Return a budget for a setting of unknown cost: some 50 times its noise-free runtime."""
    n, samples = setting.n, setting.samples
    for_each_bit = n if setting.problem == "leadingones" else math.ceil(3 * math.log(n))
    budget = max(10**6, 100 * n * samples * (for_each_bit + (setting.lam or 1) + setting.mu - 1))
    return budget // PYTHON_BUDGET_DIVISOR if setting.code else budget
