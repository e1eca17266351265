"""A study, resolved to a point for each setting of each algorithm, and to curves through them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen


@dataclass(frozen=True)
class Point:
    experiment: str
    algorithm: str
    setting: Setting
    runs: int = 0  # Zero where only exact values are wanted.
    max_evaluations: int | None = None
    traced: bool = False

    def columns(self) -> dict[str, Any]:
        names = {"experiment": self.experiment, "algorithm": self.algorithm}
        return names | self.setting.all_columns()


@dataclass(frozen=True)
class Curve:
    """The points of one algorithm that differ only along the figure's axis.

    An algorithm on which the axis's key has no effect has its one point at every place.
    """

    algorithm: str
    label: str | None
    # Each other key of a setting as the study has it: a formula, a choice, or None if it is idle.
    given: Mapping[str, Any]
    points: tuple[Point, ...]
    along: tuple[Any, ...]  # The axis's key as the study has it, for each point,
    places: tuple[float, ...]  # and as a number.

    def __post_init__(self) -> None:
        object.__setattr__(self, "given", frozen(self.given))

    def singly(self, x: str) -> list["Curve"]:
        """A curve for each point, with every key of its setting in `given`."""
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
    """A user's texts for the figure. None leaves ours, and an empty one removes it."""

    title: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None


@dataclass(frozen=True)
class Experiment:
    name: str
    plot: str
    x: str
    y: str
    normalise: Formula | None
    error_bars: str
    wording: Wording
    ylim: tuple[float | None, float | None]
    compared: bool
    curves: tuple[Curve, ...]

    @property
    def singles(self) -> list[Curve]:
        return [single for curve in self.curves for single in curve.singly(self.x)]

    @property
    def points(self) -> list[Point]:
        """Two formulas may meet in one setting, which then counts once."""
        return list(dict.fromkeys(point for curve in self.curves for point in curve.points))

    @property
    def traced(self) -> bool:
        return self.curves[0].points[0].traced

    @property
    def budget(self) -> int | None:
        """If all its settings have the same."""
        budgets = {point.max_evaluations for point in self.points}
        return budgets.pop() if len(budgets) == 1 else None

    def divisor(self, setting: Setting) -> float:
        """What `normalise` comes to; without it, 1."""
        if self.normalise is None:
            return 1.0
        columns = setting.all_columns()
        return float(self.normalise(**{k: v for k, v in columns.items() if v is not None}))


@dataclass(frozen=True)
class Study:
    seed: int
    seeds_per_job: int
    max_total_evaluations: float
    check_paper: bool
    experiments: Mapping[str, Experiment]
    config: Mapping[str, Any]  # The file's content after overrides and defaults.
    source: str = field(compare=False)  # For messages.

    @property
    def points(self) -> list[Point]:
        return [point for experiment in self.experiments.values() for point in experiment.points]

    @property
    def traced(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments.values() if experiment.traced]

    @property
    def compared(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments.values() if experiment.compared]

    @property
    def distributions(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments.values() if experiment.y == "ecdf"]


def default_budget(setting: Setting) -> int:
    """Where no cost can be foreseen: some 50 times the noise-free runtime."""
    n, samples = setting.n, setting.samples
    for_each_bit = n if setting.problem == "leadingones" else math.ceil(3 * math.log(n))
    return max(10**6, 100 * n * samples * (for_each_bit + setting.lam + setting.mu - 1))
