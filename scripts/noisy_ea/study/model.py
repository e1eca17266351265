"""A study, resolved to one point for each (experiment, algorithm, n)."""

from dataclasses import dataclass
from typing import Any

from noisy_ea.setting import Setting
from noisy_ea.study.formula import Formula

PAPER_FIGURES = ("figure1", "figure2")


@dataclass(frozen=True)
class Point:
    experiment: str
    algorithm: str
    setting: Setting
    runs: int = 0  # Zero where only exact values are wanted.
    max_evaluations: int | None = None

    def columns(self) -> dict[str, Any]:
        return {"experiment": self.experiment, "algorithm": self.algorithm} | self.setting.columns()


@dataclass(frozen=True)
class Algorithm:
    name: str
    selection: str
    lam: Formula


@dataclass(frozen=True)
class Experiment:
    name: str
    plot: str
    algorithms: tuple[Algorithm, ...]
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Study:
    seed: int
    seeds_per_job: int
    max_total_evaluations: float
    check_paper: bool
    experiments: dict[str, Experiment]
    config: dict[str, Any]  # The file's content after overrides and defaults.

    @property
    def points(self) -> list[Point]:
        return [point for experiment in self.experiments.values() for point in experiment.points]
