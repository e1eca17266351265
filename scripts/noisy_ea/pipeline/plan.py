"""All that one target asks for: its topics, their settings, and every file that it makes."""

from functools import cached_property
from typing import Any

from noisy_ea.files import fingerprint
from noisy_ea.pipeline import runs
from noisy_ea.render.ioh import ioh_paths
from noisy_ea.render.record import RECORD
from noisy_ea.setting import MAX_N
from noisy_ea.study.load import check_size, study_from
from noisy_ea.study.model import Point, Study
from noisy_ea.study.resolved import as_text
from noisy_ea.topic import Topic

PICTURE_FORMS, TABLE_FORMS = ("png", "pdf", "svg"), ("csv", "md", "tex")
FIGURE_FORMS = (*PICTURE_FORMS, "pgf", "tex")
# `max_size` cuts the built-in series too, but leaves each topic something to show.
SMALLEST_CUT = 256
SEEDS_PER_JOB = 10


def forms(stem: str, suffixes: tuple[str, ...]) -> list[str]:
    return [f"{stem}.{suffix}" for suffix in suffixes]


class Plan:
    """Nothing is worked out before it is asked for."""

    name: str
    # Its folders.
    results: str
    tables: str
    figures: str

    def __init__(self, study: Study) -> None:
        self.study = study
        self.largest = max(study.config.get("max_size", MAX_N), SMALLEST_CUT)
        self.report, self.record = f"{self.results}/REPORT.md", f"{self.figures}/{RECORD}"
        self.begun = f"results/jobs/{self.name}.begun"

    @property
    def topics(self) -> tuple[Topic, ...]:
        raise NotImplementedError

    @property
    def simulated(self) -> Study:
        raise NotImplementedError

    @property
    def identity(self) -> str:
        """Equal for two configurations exactly if they give the same outputs."""
        raise NotImplementedError

    def own_files(self) -> list[str]:
        """The outputs that belong to no topic."""
        raise NotImplementedError

    @property
    def inherited(self) -> dict[str, Any]:
        """The user's keys that change the topics' results."""
        return {"seed": self.study.seed, "max_size": self.largest}

    def series(self, *topics: Topic) -> Study | None:
        """These topics' own experiments, if they have any."""
        experiments = {name: entry for topic in topics for name, entry in topic.series.items()}
        if not experiments:
            return None
        config = {
            "experiments": experiments,
            "seeds_per_job": max(self.study.seeds_per_job, SEEDS_PER_JOB),
            "max_total_evaluations": self.study.max_total_evaluations,
        }
        return study_from(config | self.inherited, f"the {self.name}")

    def points_of(self, topic: Topic) -> list[Point]:
        series = self.series(topic)
        return series.points if series else []

    def topic(self, name: str) -> Topic:
        return {topic.name: topic for topic in self.topics}[name]

    def solved(self, topic: str) -> str:
        """A file that marks the topic's settings as solved."""
        return f"results/jobs/{self.name}/{topic}.solved"

    @cached_property
    def run_files(self) -> list[str]:
        return runs.run_files(self.simulated)

    @cached_property
    def outputs(self) -> list[str]:
        files = self.own_files()
        for topic in self.topics:
            for table, layout in topic.tables.items():
                files += forms(f"{self.tables}/{table}", TABLE_FORMS if layout else ("csv",))
            if topic.picture:
                files += forms(f"{self.figures}/{topic.picture.name}", PICTURE_FORMS)
        return [*files, self.record, self.report]

    @property
    def markers(self) -> list[str]:
        return [self.begun, *(self.solved(topic.name) for topic in self.topics)]

    @property
    def all_tables(self) -> list[str]:
        """In CSV, but for the long one of all runs, and those of single experiments."""
        return [
            path
            for path in self.outputs
            if path.endswith(".csv")
            and path.rpartition("/")[0] in (self.results, self.tables)
            and path != f"{self.results}/runs.csv"
        ]

    @property
    def all_figures(self) -> list[str]:
        return [path for path in self.outputs if path.startswith("figures") and path != self.record]

    @property
    def all_but_report(self) -> list[str]:
        return [path for path in self.outputs if path != self.report]


class StudyPlan(Plan):
    name, results, tables, figures = "study", "results", "results/tables", "figures"

    @property
    def topics(self) -> tuple[Topic, ...]:
        if not self.study.check_paper:
            return ()
        from noisy_ea.paper.claims import TOPICS  # A user's own study needs none of the paper.

        return TOPICS

    @cached_property
    def simulated(self) -> Study:
        return check_size(self.study)

    @cached_property
    def text(self) -> str:
        return as_text(self.study)

    @property
    def identity(self) -> str:
        return fingerprint(self.text)

    @cached_property
    def papers_figures(self) -> list[str]:
        """The experiments that are drawn as the paper prints them, without exact values."""
        if not self.study.check_paper:
            return []
        from noisy_ea.paper.figures.published import titles

        return list(titles(self.study))

    @property
    def evidence(self) -> list[str]:
        """The tables on which the verdicts rest."""
        return [path for path in self.all_tables if path.startswith(self.tables)]

    @cached_property
    def ioh_files(self) -> list[str]:
        return [path for experiment in self.study.traced for path in ioh_paths(experiment)]

    def own_files(self) -> list[str]:
        files = [f"results/{name}.csv" for name in ("runs", "summary", "exact", "claims")]
        files += forms("results/tables/runtimes", TABLE_FORMS)
        for name in self.study.experiments:
            files += forms(f"figures/{name}", FIGURE_FORMS)
            files.append(f"results/tables/runtimes/{name}.tex")
        for experiment in self.study.traced:
            files += forms(f"figures/fixed_target/{experiment.name}", FIGURE_FORMS)
            files.append(f"results/tables/fixed_target/{experiment.name}.tex")
        if self.study.traced:
            files += [*forms("results/tables/fixed_target", TABLE_FORMS), *self.ioh_files]
        for experiment in self.study.compared:
            files += forms(f"results/tables/compare/{experiment.name}", TABLE_FORMS)
        for experiment in self.study.distributions:
            files.append(f"results/tables/ecdf/{experiment.name}.csv")
        if self.study.check_paper:
            files.append("results/article.pdf")
        return files


class ExtensionsPlan(Plan):
    name, figures = "extensions", "figures/extensions"
    results = tables = "results/extensions"

    @property
    def topics(self) -> tuple[Topic, ...]:
        from noisy_ea.questions.catalogue import TOPICS  # No other target needs them.

        return TOPICS

    @property
    def inherited(self) -> dict[str, Any]:
        inherited = super().inherited
        if "runs" in self.study.config:
            inherited["runs"] = self.study.config["runs"]
        return inherited

    @property
    def is_full_size(self) -> bool:
        return "runs" not in self.inherited and self.largest >= MAX_N

    @cached_property
    def simulated(self) -> Study:
        series = self.series(*self.topics)
        assert series
        return series

    @property
    def identity(self) -> str:
        return fingerprint(self.inherited)

    def own_files(self) -> list[str]:
        return ["results/extensions/runs.csv", "results/extensions/runtimes.csv"]
