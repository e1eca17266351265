"""The plan lists everything that one target needs. It is complete before the first job starts.

A target is either the user's study or the extensions (see `targets.py`). A topic is a claim of the
paper or an open question, with its own settings and tables (see `topic.py`).
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from noisy_ea.pipeline import runs
from noisy_ea.pipeline.series import Inherited, series_of
from noisy_ea.pipeline.targets import JOBS, MAIN, Target, target_of
from noisy_ea.pipeline.topic import Topic
from noisy_ea.render.figures.record import RECORD
from noisy_ea.study.load import check_size
from noisy_ea.study.model import Study
from noisy_ea.study.resolved import as_text
from noisy_ea.support.files import fingerprint
from noisy_ea.support.frozen import frozen

# The extensions have too many runs for a job each.
SEEDS_PER_JOB = 10


@dataclass(frozen=True)
class Plan:
    """The study, the files of runs, the topics and the outputs of one target."""

    target: Target
    study: Study  # The study that the target simulates.
    identity: str  # A hash that is equal for two configurations exactly if their outputs are.
    inherited: Mapping[str, Any]  # What the extensions took from the user's study.
    run_files: tuple[str, ...]
    topics: Mapping[str, Topic]  # Each topic, by the file that marks its settings as solved.
    outputs: tuple[str, ...]
    # Whether the outputs are out of date, so that all but the runs are made again.
    # The session sets this, once it has compared the folder with its record of the last run.
    stale: bool = False

    @property
    def markers(self) -> list[str]:
        """Return the empty files that record which preparatory jobs are done."""
        return [self.target.begun, *self.topics]

    @property
    def own_experiments(self) -> tuple[str, ...]:
        """Return the names of the experiments that have a setting which the paper has not."""
        published = {setting for topic in self.topics.values() for setting in topic.replicates()}
        experiments = self.study.experiments.values()
        return tuple(e.name for e in experiments if {p.setting for p in e.points} - published)

    def tables(self) -> list[str]:
        """Return the CSV outputs, except runs.csv and the tables of single experiments."""
        folders = self.target.results, self.target.tables
        tables = (path for path in self.outputs if path.rpartition("/")[0] in folders)
        return [path for path in tables if path.endswith(".csv") and not path.endswith("/runs.csv")]

    def evidence(self) -> list[str]:
        """Return the tables on which verdicts may rest, which are those in the tables' folder."""
        return [path for path in self.tables() if path.startswith(self.target.tables)]

    def figures(self) -> list[str]:
        """Return the files of all figures."""
        folder = self.target.figures
        return [p for p in self.outputs if p.startswith(folder) and p != f"{folder}/{RECORD}"]

    def all_but_report(self) -> list[str]:
        return [path for path in self.outputs if path != f"{self.target.results}/REPORT.md"]


def make_plan(
    target: Target, study: Study, topics: tuple[Topic, ...], declared: Iterable[str]
) -> Plan:
    """Build the plan of a target. `declared` has the outputs of all the workflow's rules."""
    simulated = check_size(simulated_by(target, study, topics))
    inherited = {} if target == MAIN else Inherited.of(study).as_config()
    return Plan(
        target=target,
        study=simulated,
        identity=fingerprint(as_text(study) if target == MAIN else inherited),
        inherited=frozen(inherited),
        run_files=tuple(runs.run_files(simulated)),
        topics=frozen({target.solved(topic.name): topic for topic in topics}),
        outputs=tuple(p for p in declared if target_of(p) == target and not p.startswith(JOBS)),
    )


def simulated_by(target: Target, study: Study, topics: tuple[Topic, ...]) -> Study:
    """Return the study that a target simulates: the user's, or the experiments of the topics."""
    if target == MAIN:
        return study
    series = series_of(topics, Inherited.of(study))
    assert series
    return replace(
        series,
        seeds_per_job=max(study.config.get("seeds_per_job", series.seeds_per_job), SEEDS_PER_JOB),
        max_total_evaluations=study.max_total_evaluations,
    )
