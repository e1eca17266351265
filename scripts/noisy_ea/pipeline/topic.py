"""Define a topic: one subject that we study, such as a claim of the paper or an open question.

A module in paper/, proofs/ or questions/ describes its subject in one `Topic`: the settings that it
needs, and the tables, picture and verdicts that it makes of their runtimes. The workflow knows
nothing else about that module.
"""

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
    """Everything from which a topic makes its tables.

    A topic has experiments of its own, which we call its series to tell them from the user's.
    """

    seed: int
    studied: Sequence[Point]  # The points of the user's study.
    series: Mapping[str, tuple[Curve, ...]]  # The topic's own experiments, cut to `max_size`.
    largest: float  # No n may be larger.
    solve: Callable[[Setting], Runtime]
    runtimes: DataFrame  # The exact and simulated runtimes of the series.
    runs: DataFrame  # The single runs of the series.
    tables: Tables  # The tables that the topic's rule names as input.

    def mean(self, setting: Setting) -> float:
        """Return the exact mean evaluations of a setting."""
        return self.solve(setting).mean_evaluations

    def curves(self, experiment: str) -> tuple[Curve, ...]:
        """Return the curves of one of the topic's experiments, or none if `max_size` removed it."""
        return self.series.get(experiment, ())

    def points(self, experiment: str) -> list[Point]:
        """Return the points of one of the topic's experiments."""
        return [point for curve in self.curves(experiment) for point in curve.points]

    def settings(self, experiment: str) -> list[Setting]:
        """Return the settings of one of the topic's experiments."""
        return [point.setting for point in self.points(experiment)]

    def rows(self, *experiments: str) -> DataFrame:
        """Return the exact and simulated runtimes of these experiments."""
        return self.runtimes[self.runtimes["experiment"].isin(experiments)]


class Scope(NamedTuple):
    """What is known about a topic before anything is solved or simulated."""

    seed: int
    largest: float
    points: list[Point]  # The points of the topic's own experiments.


class Picture(NamedTuple):
    """A topic's picture, and the module that draws it."""

    name: str
    module: str  # It has `draw` and `SIZE`. It is only named here, since it loads matplotlib.
    caption: str


def _no_settings(_scope: Scope) -> list[Setting]:
    return []


@dataclass(frozen=True)
class Topic:
    """One subject of study, with the functions that make its tables and verdicts."""

    name: str
    heading: str  # Its outputs are listed under this, in the index and in Snakemake's report.
    tables: Mapping[str, Layout]  # Its rule takes its outputs from these.
    tabulate: Callable[[Given], Tables]
    conclude: Callable[[Tables], Iterable[Verdict]] | None = None  # Only a claim has verdicts.
    series: Mapping[str, Any] = field(default_factory=dict)  # Experiments, as in a study file.
    # Further settings that `tabulate` needs. They are solved early, and on all cores.
    also_solves: Callable[[Scope], Iterable[Setting]] = _no_settings
    # The settings of the published experiments that the topic is about.
    replicates: Callable[[], Iterable[Setting]] = tuple
    picture: Picture | None = None
    # Functions that write a table's Markdown page, where the usual form is not enough.
    pages: Mapping[str, Callable[[Tables], str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("tables", "series", "pages"):
            object.__setattr__(self, name, frozen(getattr(self, name)))
