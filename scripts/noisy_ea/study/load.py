"""Read a study, apply overrides, and expand it to points within the limits."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from noisy_ea.errors import InputError
from noisy_ea.setting import MAX_N, Setting
from noisy_ea.study.document import Document
from noisy_ea.study.formula import Formula
from noisy_ea.study.model import PAPER_FIGURES, Algorithm, Experiment, Point, Study
from noisy_ea.study.text import read_text

MAX_POINTS = 10**4
MAX_JOBS = 10**5
MAX_RUNS = 10**7
# At the top of a study, these hold for every experiment.
OVERRIDES = ("runs", "exact_only", "max_evaluations")
# The pipeline's own figures, which an experiment's figure must not overwrite.
RESERVED_NAMES = ("bit_groups", "comparison", "theorem3")


def load_study(
    path: Path, config: Mapping[str, Any] | None = None, configfiles: Iterable[Path] = ()
) -> Study:
    """`config` and `configfiles` are Snakemake's options of those names."""
    document = Document(read_text(path), str(path))
    for file in configfiles:
        overlay = Document(read_text(file), str(file))
        document.overlay(overlay, depth=3)
        # Snakemake's own merge would also run the experiments that the file leaves out.
        if chosen := overlay.data.get("experiments"):
            document.data["experiments"] = {
                name: document.data["experiments"][name] for name in chosen
            }
    if config:
        typed = yaml.safe_dump(dict(config), sort_keys=False)
        document.overlay(Document(typed, "--config", numbered=False), depth=math.inf)
    return _resolve(document)


def _resolve(document: Document) -> Study:
    config = document.validated()
    check_paper = config.get("check_paper", any(f in config["experiments"] for f in PAPER_FIGURES))
    for name, entry in config["experiments"].items():
        if check_paper and name.lower() in RESERVED_NAMES:
            raise document.error(("experiments", name), "is a built-in figure's name; rename it")
        if not all(2 <= n <= MAX_N for n in entry["sizes"]):
            raise document.error(("experiments", name, "sizes"), f"must be from 2 to {MAX_N:,}")
        entry.update({key: config[key] for key in OVERRIDES if key in config})
        entry["sizes"] = sorted({n for n in entry["sizes"] if n <= config.get("max_size", MAX_N)})
    entries = {name: entry for name, entry in config["experiments"].items() if entry["sizes"]}
    if not entries:
        raise document.error(("max_size",), "leaves no size in any experiment; raise it")
    _check_limits(document, entries.values(), config["seeds_per_job"])
    return Study(
        seed=config["seed"],
        seeds_per_job=config["seeds_per_job"],
        max_total_evaluations=config["max_total_evaluations"],
        check_paper=check_paper,
        experiments={name: _experiment(document, name, entry) for name, entry in entries.items()},
        config=config,
    )


def _check_limits(document: Document, entries: Iterable[dict], seeds_per_job: int) -> None:
    points = runs = jobs = 0
    for entry in entries:
        settings, each = len(entry["sizes"]) * len(entry["algorithms"]), _runs(entry)
        points += settings
        runs += settings * each
        jobs += settings * -(-each // seeds_per_job)
    for count, most, what, fix in (
        (points, MAX_POINTS, "settings", "list fewer sizes or algorithms"),
        (runs, MAX_RUNS, "runs", "lower runs"),
        (jobs, MAX_JOBS, "jobs", "raise seeds_per_job or lower runs"),
    ):
        if count > most:
            raise document.error((), f"has {count:,} {what}, above the limit of {most:,}; {fix}")


def _runs(entry: dict[str, Any]) -> int:
    return 0 if entry["exact_only"] else entry["runs"]


def _experiment(document: Document, name: str, entry: dict[str, Any]) -> Experiment:
    if entry["exact_only"] and entry["problem"] != "onemax":
        raise document.error(
            ("experiments", name, "problem"), "has no exact values; remove exact_only"
        )
    algorithms = tuple(
        Algorithm(label, algorithm["selection"], Formula(algorithm["lambda"]))
        for label, algorithm in entry["algorithms"].items()
    )
    points = []
    for algorithm in algorithms:
        for n in entry["sizes"]:
            setting = _setting(document, name, entry, algorithm, n)
            budget = entry.get("max_evaluations", _default_budget(setting))
            points.append(Point(name, algorithm.name, setting, _runs(entry), budget))
    plot = entry["plot"]
    if plot == "auto" and name in PAPER_FIGURES:
        plot = "normalised" if name == "figure1" else "raw"
    return Experiment(name, plot, algorithms, tuple(points))


def _setting(
    document: Document, name: str, entry: dict[str, Any], algorithm: Algorithm, n: int
) -> Setting:
    shared = {key: entry[key] for key in ("chi", "q", "stop", "noise", "problem")}
    lambda_keys = ("experiments", name, "algorithms", algorithm.name, "lambda")
    try:
        lam = algorithm.lam(n=n, chi=entry["chi"], q=entry["q"])
    except InputError as error:
        raise document.error(lambda_keys, f"{error} at n = {n}") from None
    try:
        return Setting(algorithm.selection, n, lam, **shared)  # type: ignore[arg-type]
    except InputError as error:
        problem = str(error).removeprefix(f"{error.key} ")
        if error.key != "lambda":
            raise document.error(("experiments", name, str(error.key)), problem) from None
        fix = f"max(1, floor({algorithm.lam.text}))" if "n" in algorithm.lam.text else "10"
        raise document.error(lambda_keys, f"{problem} (at n = {n}); try {fix}") from None


def _default_budget(setting: Setting) -> int | None:
    """Without a chain no cost can be foreseen, so allow some 50 times the noise-free runtime."""
    if setting.has_chain:
        return None
    return max(10**6, 100 * setting.n * (setting.n + setting.lam))
