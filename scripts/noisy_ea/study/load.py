"""Read a study file, apply the overrides, expand it to settings, and check its size."""

import math
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml

from noisy_ea.study.code import read_sources
from noisy_ea.study.document import NULLS, Document
from noisy_ea.study.experiment import expand
from noisy_ea.study.model import Study
from noisy_ea.study.precedence import (
    COMMAND_LINE,
    RUN_KEYS,
    report_lost_values,
    spread_setting_keys,
)
from noisy_ea.study.sweep import Sweep
from noisy_ea.study.text import read_text
from noisy_ea.support.errors import InputError
from noisy_ea.support.frozen import frozen

MAX_POINTS = 10**4
MAX_JOBS = 10**5
# Snakemake's time for each job grows with their number, so by default there are no more than these.
USUAL_JOBS = 5000
MAX_RUNS = 10**7
MAX_TRACED_BITS = 2 * 10**7
# An experiment with one of these names turns `check_paper` on. No name has any other effect.
PAPER_EXPERIMENTS = ("figure1", "figure2")
# The files of the paper's own figures, which an experiment's figure must not overwrite.
RESERVED_NAMES = ("bit_groups", "comparison", "theorem3", "theorem3_threshold")


def load_study(
    path: Path,
    config: Mapping[str, Any] | None = None,
    configfiles: Iterable[Path | Mapping[str, Any]] = (),
    sized: bool = True,
    warn: Callable[[str], None] | None = None,
    only: Sequence[str] = (),
) -> Study:
    """Read a study file and apply the overrides, or raise InputError.

    `config` and `configfiles` are Snakemake's options of those names. If `sized` is false, the
    caller must call `check_size` before it runs the study. `warn` is called with a message for each
    thing that is valid but probably a mistake. If `only` names experiments, all others are left
    out.
    """
    document = Document(read_text(path), str(path))
    for file in configfiles:
        if isinstance(file, Path):
            overlay = Document(read_text(file), str(file))
        else:
            overlay = _document(file, "the module's config")
        document.overlay(overlay, depth=3)
        # Snakemake's own merge would also run the experiments that the file leaves out.
        if chosen := overlay.data.get("experiments"):
            document.data["experiments"] = {
                name: document.data["experiments"][name] for name in chosen
            }
    if config:
        document.overlay(_document(config, COMMAND_LINE), depth=math.inf)
    if only:
        _keep_only(document, [unicodedata.normalize("NFC", name) for name in only])
    report_lost_values(document)
    spread_setting_keys(document)
    study = _resolve(document, path.resolve().parent)
    if warn:
        for warning in document.warnings:
            warn(warning)
    return check_size(study) if sized else study


def _keep_only(document: Document, names: list[str]) -> None:
    """Leave out all other experiments, and the paper's checks unless --config asks for them."""
    entries = document.data.get("experiments", {})
    if unknown := [name for name in names if name not in entries]:
        present = ", ".join(entries) or "none"
        raise InputError(f"--only {unknown[0]}: the study has no such experiment. It has {present}")
    for name in entries:
        if name not in names and document.places["experiments", name] == COMMAND_LINE:
            raise document.error(("experiments", name), "is changed, but --only leaves it out")
    document.data["experiments"] = {name: entries[name] for name in entries if name in names}
    if document.places.get(("check_paper",)) != COMMAND_LINE:
        document.data["check_paper"] = False


def study_from(config: Mapping[str, Any], source: str) -> Study:
    """Build a study from data instead of a file, without checking its size.

    `source` names the data in error messages.
    """
    return _resolve(_document(config, source), Path())


def as_yaml(config: Mapping[str, Any], nulls: tuple[str, ...] = ()) -> str:
    """Write data as the text of a study file. The words in `nulls` count as None."""

    def as_typed(value: Any) -> Any:
        if hasattr(value, "tolist"):  # A NumPy array without an axis cannot be iterated.
            value = value.tolist()
        if isinstance(value, Mapping):
            return {str(key): as_typed(item) for key, item in value.items()}
        if isinstance(value, Iterable) and not isinstance(value, str):
            return [as_typed(item) for item in value]
        return None if value is None or value in nulls else str(value)

    return yaml.safe_dump(as_typed(config), sort_keys=False)


def _document(config: Mapping[str, Any], source: str) -> Document:
    # Snakemake hands over the null of --config as a word.
    return Document(as_yaml(config, NULLS), source, numbered=False)


def _resolve(document: Document, folder: Path) -> Study:
    """Validate the document, and expand its experiments. `folder` has the files of its code."""
    config = document.validated()
    sources = frozen(read_sources(document, config, folder))
    entries = config["experiments"]
    check_paper = config.get("check_paper", any(name in entries for name in PAPER_EXPERIMENTS))
    for name, entry in entries.items():
        if check_paper and name.lower() in RESERVED_NAMES:
            raise document.error(("experiments", name), "is a built-in figure's name; rename it")
        entry.update({key: config[key] for key in RUN_KEYS if key in config})
    sweeps = [
        sweep
        for name, entry in entries.items()
        for algorithm in entry["algorithms"]
        if (sweep := Sweep(document, config, name, algorithm, sources)).count
    ]
    if not sweeps:
        raise document.error(("max_size",), "leaves no size in any experiment; raise it")
    settings = sum(sweep.count for sweep in sweeps)
    _check_limit(document.source, settings, MAX_POINTS, "settings", "list fewer sizes or values")
    by_experiment = groupby(sweeps, key=lambda sweep: sweep.experiment)
    experiments = {name: expand(list(group)) for name, group in by_experiment}
    runs = [point.runs for experiment in experiments.values() for point in experiment.points]
    return Study(
        seed=config["seed"],
        seeds_per_job=config.get("seeds_per_job") or _usual_batch(runs),
        max_total_evaluations=config["max_total_evaluations"],
        check_paper=check_paper,
        experiments=frozen(experiments),
        config=frozen(config),
        source=document.source,
        code_files=sources,
    )


def _usual_batch(runs: list[int]) -> int:
    """Return the fewest runs for each job that give at most USUAL_JOBS, or a job to a setting."""
    batches = range(1, min(max(runs), MAX_RUNS))
    return 1 + bisect_left(batches, True, key=lambda batch: _jobs(runs, batch) <= USUAL_JOBS)


def _jobs(runs: list[int], batch: int) -> int:
    return sum((count + batch - 1) // batch for count in runs)


def check_size(study: Study) -> Study:
    """Return the study, or raise InputError if it has too many runs, jobs or traced bits."""
    points = study.points
    runs = sum(point.runs for point in points)
    jobs = _jobs([point.runs for point in points], study.seeds_per_job)
    traced = sum(point.runs * point.setting.n for point in points if point.traced)
    _check_limit(study.source, runs, MAX_RUNS, "runs", "lower runs")
    _check_limit(study.source, jobs, MAX_JOBS, "jobs", "raise seeds_per_job or lower runs")
    _check_limit(study.source, traced, MAX_TRACED_BITS, "bits in traced runs", "trace fewer")
    return study


def _check_limit(source: str, count: int, most: int, what: str, fix: str) -> None:
    if count > most:
        raise InputError(
            f"{source}: the study has {count:,} {what}, above the limit of {most:,}; {fix}."
        )
