"""Build a study from the experiments that the topics bring with them.

A topic is a claim of the paper or an open question (see `topic.py`). Its built-in experiments are
called its series. Three keys of the user's study apply to them too.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from noisy_ea.model.keys import MAX_N
from noisy_ea.pipeline.topic import Topic
from noisy_ea.study.load import study_from
from noisy_ea.study.model import Study

# `max_size` cuts the topics' experiments at this n at the lowest, so that each keeps some data.
SMALLEST_CUT = 256


class Inherited(NamedTuple):
    """The keys of the user's study that also apply to the topics' experiments."""

    seed: int
    max_size: int
    runs: int | None

    @classmethod
    def of(cls, study: Study) -> "Inherited":
        largest = max(study.config.get("max_size", MAX_N), SMALLEST_CUT)
        return cls(study.seed, largest, study.config.get("runs"))

    @property
    def is_full_size(self) -> bool:
        """Return whether neither `runs` nor `max_size` changes the topics' experiments."""
        return self.runs is None and self.max_size >= MAX_N

    def as_config(self) -> dict[str, Any]:
        """Return the keys that are set, as they would stand in a study file."""
        return {key: value for key, value in self._asdict().items() if value is not None}


def series_of(topics: Iterable[Topic], inherited: Inherited) -> Study | None:
    """Return a study of these topics' experiments, or None if they have none."""
    experiments = {name: entry for topic in topics for name, entry in topic.series.items()}
    if not experiments:
        return None
    return study_from({"experiments": experiments} | inherited.as_config(), "the extensions")
