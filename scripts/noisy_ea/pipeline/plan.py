"""All that one target asks for: its topics, their settings, and every file that it makes."""

from collections.abc import Iterator
from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from noisy_ea.errors import InputError
from noisy_ea.files import fingerprint
from noisy_ea.pipeline import runs
from noisy_ea.render.ioh import ioh_paths
from noisy_ea.render.record import RECORD
from noisy_ea.setting import MAX_N
from noisy_ea.study.load import check_size, study_from
from noisy_ea.study.model import Study
from noisy_ea.study.resolved import as_text

if TYPE_CHECKING:
    from noisy_ea.topic import Picture, Topic

PICTURE_FORMS, TABLE_FORMS = ("png", "pdf", "svg"), ("csv", "md", "tex")
FIGURE_FORMS = (*PICTURE_FORMS, "pgf", "tex")
# `max_size` cuts the built-in series too, but leaves each topic something to show.
SMALLEST_CUT = 256
SEEDS_PER_JOB = 10


def forms(stem: str, suffixes: tuple[str, ...]) -> list[str]:
    return [f"{stem}.{suffix}" for suffix in suffixes]


class Plan:
    """Nothing is worked out, or imported, before it is asked for."""

    name: str
    results: str
    tables: str
    figures: str
    catalogue: str  # Where its topics are listed.
    hint = ""  # For whoever asks for a file that it does not make.

    def __init__(self, study: Study) -> None:
        self.study = study
        self.largest = max(study.config.get("max_size", MAX_N), SMALLEST_CUT)
        self.report, self.record = f"{self.results}/REPORT.md", f"{self.figures}/{RECORD}"
        self.begun = f"results/jobs/{self.name}.begun"

    @cached_property
    def topics(self) -> dict[str, "Topic"]:
        return {topic.name: topic for topic in resolve_name(self.catalogue)}

    @property
    def inherited(self) -> dict[str, Any]:
        """The user's keys that change the topics' results."""
        return {"seed": self.study.seed, "max_size": self.largest}

    @cached_property
    def series(self) -> Study:
        """The experiments of all topics."""
        experiments = {k: v for topic in self.topics.values() for k, v in topic.series.items()}
        config = {
            "experiments": experiments,
            "seeds_per_job": max(self.study.seeds_per_job, SEEDS_PER_JOB),
            "max_total_evaluations": self.study.max_total_evaluations,
        }
        return study_from(config | self.inherited, f"the {self.name}")

    @property
    def simulated(self) -> Study:
        raise NotImplementedError

    @property
    def identity(self) -> str:
        """Equal for two configurations exactly if they give the same outputs."""
        raise NotImplementedError

    @cached_property
    def run_files(self) -> list[str]:
        return runs.run_files(self.simulated)

    def topic(self, name: str) -> "Topic":
        if name not in self.topics:
            raise InputError(f"this study has no tables on {name}{self.hint}")
        return self.topics[name]

    def topic_with(self, kind: str, name: str) -> "Topic":
        for topic in self.topics.values():
            if name in (topic.tables if kind == "table" else [p.name for p in topic.pictures]):
                return topic
        raise InputError(f"this study makes no {kind} named {name}{self.hint}")

    def picture(self, name: str) -> "Picture":
        return next(p for p in self.topic_with("figure", name).pictures if p.name == name)

    def bundle(self, topic: str) -> str:
        """A topic's tables in one file, from which other jobs take them."""
        return f"results/jobs/{self.name}/{topic}.json"

    def solved(self, topic: str) -> str:
        return f"results/jobs/{self.name}/{topic}.solved"

    def csv(self, *tables: str) -> list[str]:
        return [f"{self.tables}/{table}.csv" for table in tables]

    def files_of(self, topic: "Topic") -> Iterator[str]:
        for table, layout in topic.tables.items():
            yield from forms(f"{self.tables}/{table}", TABLE_FORMS if layout else ("csv",))
        for picture in topic.pictures:
            yield from forms(f"{self.figures}/{picture.name}", PICTURE_FORMS)

    def own_files(self) -> list[str]:
        raise NotImplementedError

    @cached_property
    def outputs(self) -> list[str]:
        of_topics = [path for topic in self.topics.values() for path in self.files_of(topic)]
        return [*self.own_files(), *of_topics, self.record, self.report]

    @property
    def steps_between(self) -> list[str]:
        names = self.topics
        return [self.begun, *map(self.bundle, names), *map(self.solved, names)]

    @property
    def all_tables(self) -> list[str]:
        return [path for path in self.outputs if path.endswith(".csv") and "/runs.csv" not in path]

    @property
    def all_figures(self) -> list[str]:
        return [path for path in self.outputs if path.startswith("figures") and path != self.record]


class StudyPlan(Plan):
    name, results, tables, figures = "study", "results", "results/tables", "figures"
    catalogue = "noisy_ea.paper.claims:TOPICS"
    hint = "; the paper's need check_paper: true"

    @cached_property
    def topics(self) -> dict[str, "Topic"]:
        return super().topics if self.study.check_paper else {}

    @cached_property
    def simulated(self) -> Study:
        check_size(self.study)
        return self.study

    @cached_property
    def text(self) -> str:
        return as_text(self.study)

    @property
    def identity(self) -> str:
        return fingerprint(self.text)

    @cached_property
    def ioh_files(self) -> list[str]:
        return [path for experiment in self.study.traced for path in ioh_paths(experiment)]

    def own_files(self) -> list[str]:
        files = [f"results/{name}.csv" for name in ("runs", "summary", "exact", "claims")]
        files += forms("results/tables/runtimes", TABLE_FORMS)
        for name in self.study.experiments:
            files += [
                *forms(f"figures/{name}", FIGURE_FORMS),
                f"results/tables/runtimes/{name}.tex",
            ]
        for experiment in self.study.traced:
            files += forms(f"figures/fixed_target/{experiment.name}", FIGURE_FORMS)
            files.append(f"results/tables/fixed_target/{experiment.name}.tex")
        if self.study.traced:
            files += [*forms("results/tables/fixed_target", TABLE_FORMS), *self.ioh_files]
        return files + ["results/article.pdf"] * self.study.check_paper


class ExtensionsPlan(Plan):
    name, figures = "extensions", "figures/extensions"
    results = tables = "results/extensions"
    catalogue = "noisy_ea.questions.catalogue:TOPICS"

    @property
    def inherited(self) -> dict[str, Any]:
        runs = self.study.config.get("runs")
        return super().inherited | ({"runs": runs} if runs else {})

    @property
    def simulated(self) -> Study:
        return self.series

    @property
    def identity(self) -> str:
        return fingerprint(self.inherited)

    def own_files(self) -> list[str]:
        return self.csv("runs", "runtimes")


PLANS: dict[str, type[Plan]] = {plan.name: plan for plan in (StudyPlan, ExtensionsPlan)}
