"""A study, resolved to a point for each setting of each algorithm, and to curves through them."""

import math
from dataclasses import dataclass, field
from typing import Any

from noisy_ea.setting import Setting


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
    """The points of one algorithm that differ only along the figure's axis."""

    algorithm: str
    label: str | None
    given: dict[str, Any]  # Each other key of a setting as the study has it: a formula or a choice.
    points: tuple[Point, ...]
    along: tuple[Any, ...]  # The axis's key as the study has it, for each point.

    def singly(self, x: str) -> list["Curve"]:
        """A curve for each point, with every key of its setting in `given`."""
        return [
            Curve(self.algorithm, self.label, self.given | {x: value}, (point,), (value,))
            for point, value in zip(self.points, self.along, strict=True)
        ]


@dataclass(frozen=True)
class Experiment:
    name: str
    plot: str
    x: str
    curves: tuple[Curve, ...]

    @property
    def points(self) -> list[Point]:
        """Two formulas may meet in one setting, which then counts once."""
        return list(dict.fromkeys(point for curve in self.curves for point in curve.points))

    @property
    def traced(self) -> bool:
        return self.curves[0].points[0].traced


@dataclass(frozen=True)
class Study:
    seed: int
    seeds_per_job: int
    max_total_evaluations: float
    check_paper: bool
    experiments: dict[str, Experiment]
    config: dict[str, Any]  # The file's content after overrides and defaults.
    source: str = field(compare=False)  # For messages.

    @property
    def points(self) -> list[Point]:
        return [point for experiment in self.experiments.values() for point in experiment.points]

    @property
    def traced(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments.values() if experiment.traced]


def default_budget(setting: Setting) -> int:
    """Where no cost can be foreseen: some 50 times the noise-free runtime."""
    n, samples = setting.n, setting.samples
    for_each_bit = n if setting.problem == "leadingones" else math.ceil(3 * math.log(n))
    return max(10**6, 100 * n * samples * (for_each_bit + setting.lam + setting.mu - 1))
