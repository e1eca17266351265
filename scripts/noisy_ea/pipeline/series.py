"""The built-in experiments of the claims and questions, as far as a user's study bears on them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from noisy_ea.model.keys import MAX_N
from noisy_ea.pipeline.topic import Topic
from noisy_ea.study.load import study_from
from noisy_ea.study.model import Study

# `max_size` cuts the built-in series too, but leaves each topic something to show.
SMALLEST_CUT = 256


class Inherited(NamedTuple):
    """The user's keys that change the topics' results."""

    seed: int
    max_size: int
    runs: int | None

    @classmethod
    def of(cls, study: Study) -> "Inherited":
        largest = max(study.config.get("max_size", MAX_N), SMALLEST_CUT)
        return cls(study.seed, largest, study.config.get("runs"))

    @property
    def is_full_size(self) -> bool:
        return self.runs is None and self.max_size >= MAX_N

    def as_config(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value is not None}


def series_of(topics: Iterable[Topic], inherited: Inherited) -> Study | None:
    """These topics' own experiments, if they have any."""
    experiments = {name: entry for topic in topics for name, entry in topic.series.items()}
    if not experiments:
        return None
    return study_from({"experiments": experiments} | inherited.as_config(), "the extensions")
