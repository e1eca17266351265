"""The shape of a claim's or a question's module, which is all that the workflow knows of one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pandas import DataFrame

from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.exact.runtime import Runtime
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.render.tables.layouts import Layout
from noisy_ea.study.model import Curve, Point
from noisy_ea.support.frozen import frozen


@dataclass(frozen=True)
class Given:
    """What a topic makes its tables of."""

    seed: int
    studied: Sequence[Point]  # The user's points, if its rule passes them on.
    series: Mapping[str, tuple[Curve, ...]]  # The topic's own experiments, cut to `max_size`.
    largest: float  # No n may be larger.
    solve: Callable[[Setting], Runtime]
    runtimes: DataFrame  # Of the series, exact and simulated.
    runs: DataFrame  # Of the series.
    tables: Tables  # Those that its rule names as input.

    def mean(self, setting: Setting) -> float:
        return self.solve(setting).mean_evaluations

    def curves(self, experiment: str) -> tuple[Curve, ...]:
        return self.series.get(experiment, ())

    def points(self, experiment: str) -> list[Point]:
        return [point for curve in self.curves(experiment) for point in curve.points]

    def settings(self, experiment: str) -> list[Setting]:
        return [point.setting for point in self.points(experiment)]

    def rows(self, *experiments: str) -> DataFrame:
        return self.runtimes[self.runtimes["experiment"].isin(experiments)]


class Scope(NamedTuple):
    """What is known of a topic before anything is solved or run."""

    seed: int
    largest: float
    points: list[Point]  # Of its series.


class Picture(NamedTuple):
    name: str
    module: str  # Below the package. It has `draw` and `SIZE`, and loads matplotlib.
    caption: str


def _no_settings(_scope: Scope) -> list[Setting]:
    return []


@dataclass(frozen=True)
class Topic:
    name: str
    tables: Mapping[str, Layout]  # Its rule takes its outputs from these.
    tabulate: Callable[[Given], Tables]
    conclude: Callable[[Tables], Iterable[Verdict]] | None = None  # For a claim.
    series: Mapping[str, Any] = field(default_factory=dict)  # Experiments, as in a study file.
    # What `tabulate` solves besides, so that it is done early and on all cores.
    also_solves: Callable[[Scope], Iterable[Setting]] = _no_settings
    picture: Picture | None = None
    # For a table whose Markdown is more than its caption, its rows and the columns' meanings.
    pages: Mapping[str, Callable[[Tables], str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("tables", "series", "pages"):
            object.__setattr__(self, name, frozen(getattr(self, name)))
