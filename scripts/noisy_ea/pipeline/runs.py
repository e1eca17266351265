"""The files in results/jobs/runs/, which store the simulated runs.

Each setting has a folder, whose name holds a hash of everything that determines its runs, including
the version of the simulator's random streams and any code of the user's. So a stored run is never
out of date. A file is named after the numbers of its runs, such as 3.csv or 0-9.csv, and each of
its lines ends in a checksum.
"""

import json
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from pathlib import Path

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.setting import Setting
from noisy_ea.simulation.results import Record, Run
from noisy_ea.simulation.versions import stream_version
from noisy_ea.study.model import Point, Study, budget_from, default_budget
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import digest, fingerprint, write_file
from noisy_ea.support.frozen import frozen

RUNS = "results/jobs/runs"
RUN_FILE = RUNS + "/{setting}/{seeds}.csv"
HEADER = "seed,iterations,evaluations,censored"


def folder_of(point: Point, seed: int) -> str:
    """Return the folder for a point's runs, under the study's seed."""
    setting = point.setting
    key = [stream_version(setting), setting.columns(), seed, point.max_evaluations]
    if point.traced:
        key.append("traced")
    if point.shows_fitness:
        key.append(point.fitness_at)
    if point.source is not None:
        return f"{RUNS}/code-n{setting.n}-{fingerprint(*key, digest(point.source))}"
    return f"{RUNS}/{setting.selection}-n{setting.n}-lambda{setting.lam}-{fingerprint(*key)}"


def simulated_points(study: Study) -> Mapping[str, Point]:
    """Return the point to simulate for each folder.

    If several points share a folder, this is the one with the most runs.
    """
    points = sorted((point for point in study.points if point.runs), key=lambda point: point.runs)
    return frozen({folder_of(point, study.seed): point for point in points})


def run_files(study: Study) -> list[str]:
    """Return the files that hold all of the study's runs, whether or not they exist yet."""
    return [
        path
        for folder, point in simulated_points(study).items()
        for path in _cover(folder, point.runs, study.seeds_per_job)
    ]


def file_of(study: Study, point: Point, number: int) -> str:
    """Return the file that holds this run, or that will hold it."""
    files = _cover(folder_of(point, study.seed), point.runs, study.seeds_per_job)
    return next(path for path in files if number in _seeds(path))


def _cover(folder: str, runs: int, batch: int) -> Iterator[str]:
    """Yield files that together hold the first `runs` runs.

    Existing files are used however they were batched. A new file gets up to `batch` runs.
    """
    waiting = sorted(map(_seeds, _stored_files(folder)), key=lambda seeds: -seeds.start)
    first = 0
    while first < runs:
        # Of the stored files that hold the run `first`, take the one that reaches furthest.
        seeds = range(0)
        while waiting and waiting[-1].start <= first:
            seeds = max(seeds, waiting.pop(), key=lambda seeds: seeds.stop)
        if first not in seeds:
            next_stored = waiting[-1].start if waiting else runs
            seeds = range(first, min(first + batch, runs, next_stored))
        name = f"{seeds[0]}-{seeds[-1]}" if len(seeds) > 1 else str(seeds[0])
        yield f"{folder}/{name}.csv"
        first = seeds.stop


def _stored_files(folder: str) -> list[str]:
    names = os.listdir(folder) if Path(folder).is_dir() else []  # noqa: PTH208 (Path is slow.)
    return [f"{folder}/{name}" for name in names if re.fullmatch(r"\d+(-\d+)?\.csv", name)]


def _seeds(path: str) -> range:
    """Return the numbers of the runs in a file, from its name."""
    ends = path.rpartition("/")[2].removesuffix(".csv").split("-")
    return range(int(ends[0]), int(ends[-1]) + 1)


def new_runs(point: Point, seed: int, path: str) -> int:
    """Return how many runs must be simulated to make this file."""
    return len(set(_seeds(path)).difference(_known_runs(point, seed)))


def runs_to_make(study: Study) -> Counter[Point]:
    """Count for each point the runs that no intact stored file settles."""
    points, missing = simulated_points(study), Counter[Point]()
    for path in files_to_make(study):
        point = points[path.rpartition("/")[0]]
        missing[point] += new_runs(point, study.seed, path)
    return missing


def simulate_file(point: Point, seed: int, path: str) -> None:
    """Simulate the runs that the file's name asks for, and write the file.

    A run is not simulated if it follows from one that is stored under another budget.
    """
    from noisy_ea.simulation.runner import run_once  # Only a run with work to do loads numba.

    fitness_at = point.fitness_at
    known, rows = _known_runs(point, seed), []
    for number in _seeds(path):
        run, trace, ranks = known.get(number) or run_once(
            point.setting,
            seed,
            number,
            point.max_evaluations,
            traced=point.traced,
            fitness_at=fitness_at,
            source=point.source,
        )
        row = f"{number},{run.iterations},{run.evaluations},{run.censored:d}"
        if point.traced:
            row += "," + " ".join(f"{time}:{fitness}" for time, fitness in trace)
        if point.shows_fitness:
            row += "," + " ".join(map(str, ranks))
        rows.append(row)
    write_file(path, _signed(path, point, rows))


def check_function(code: str, source: bytes) -> None:
    """Run a user's file, and raise InputError unless it has the function that `code` names."""
    from noisy_ea.simulation.own.loading import load_function  # Only a study with code loads it.

    load_function(code, source)


class StoredRuns:
    """A reader for these files of runs, which reads one point's files at a time."""

    def __init__(self, paths: Iterable[str], seed: int) -> None:
        self._seed, self._by_folder = seed, defaultdict(list)
        for path in paths:
            self._by_folder[path.rpartition("/")[0]].append(path)

    def of(self, point: Point) -> list[Record]:
        """Return the point's runs in order. Raise InputError if one of its files is damaged."""
        paths = self._by_folder[folder_of(point, self._seed)]
        records = dict(pair for path in paths for pair in _read(path, point))
        return [records[number] for number in range(point.runs)]


def files_to_make(study: Study) -> list[str]:
    """Return those of the study's files of runs that are missing, truncated or edited."""
    points = simulated_points(study)
    wanted = []
    for path in run_files(study):
        try:
            _checked_rows(path, points[path.rpartition("/")[0]])
        except (FileNotFoundError, InputError):
            wanted.append(path)
    return wanted


def damaged_files(study: Study) -> list[str]:
    """Return those of the study's files of runs that exist, but are truncated or were edited."""
    return list(filter(os.path.lexists, files_to_make(study)))


def _header(point: Point) -> str:
    """Return the names of the columns that the point's files have before the checksum."""
    header = f"{HEADER},trace" if point.traced else HEADER
    return f"{header},ranks" if point.shows_fitness else header


def _signed(path: str, point: Point, rows: Iterable[str]) -> str:
    """Return the file's text: a header, and each row with a checksum of the row and the path."""
    header = f"{_header(point)},checksum\n"
    return header + "".join(f"{row},{fingerprint(path, row)}\n" for row in rows)


def _checked_rows(path: str, point: Point) -> list[str]:
    """Return a file's rows without their checksums, or raise InputError if it is damaged."""
    content = Path(path).read_text(encoding="utf-8", errors="replace")
    rows = [line.rpartition(",")[0] for line in content.splitlines()[1:]]
    complete = len(set(rows)) == len(rows) == len(_seeds(path))
    if not complete or content != _signed(path, point, rows):
        raise InputError(f"{path} is truncated or was edited. Run again to replace it.")
    return rows


def _read(path: str, point: Point) -> Iterator[tuple[int, Record]]:
    """Yield each run's number and record, or raise InputError if the file is damaged."""
    for row in _checked_rows(path, point):
        cells = row.split(",")
        number, iterations, evaluations, censored = map(int, cells[:4])
        trace = list(map(int, re.split("[ :]", cells[4]))) if point.traced else []
        ranks = tuple(map(int, cells[-1].split())) if point.shows_fitness else ()
        run = Run(iterations, evaluations, bool(censored))
        yield number, Record(run, list(zip(trace[::2], trace[1::2], strict=True)), ranks)


@lru_cache(maxsize=256)
def _known_runs(point: Point, seed: int) -> Mapping[int, Record]:
    """Return the runs that follow from those stored under another budget, or with more records."""
    known: dict[int, Record] = {}
    budgets = {point.max_evaluations}
    if not point.shows_fitness:  # Under another budget, the fitness was recorded at other times.
        budgets |= {None, default_budget(point.setting), *_earlier_budgets(point.setting)}
    for budget, traced, shown in product(
        budgets, {True, point.traced}, {True, point.shows_fitness}
    ):
        other = replace(point, max_evaluations=budget, traced=traced, shows_fitness=shown)
        for path in _stored_files(folder_of(other, seed)) if other != point else ():
            with suppress(InputError):  # A damaged file settles nothing.
                cut = {number: _within(point, run) for number, run in _read(path, other)}
                known |= {number: record for number, record in cut.items() if record}
    return frozen(known)


def _within(point: Point, record: Record) -> Record | None:
    """Return the run as it would be under the point's budget, or None if that is unknown."""
    run = record.run
    if point.setting.code:  # Its iterations differ in cost, so no run can be cut short afterwards.
        assert point.max_evaluations
        spare = point.max_evaluations - run.evaluations
        return record if spare == 0 or (spare > 0 and not run.censored) else None
    cost = point.setting.evaluations_per_iteration
    limit = point.max_evaluations // cost if point.max_evaluations else None
    if not run.censored and (limit is None or run.iterations <= limit):
        return record
    if limit is None or run.iterations < limit:  # It was stopped earlier than this budget would.
        return None
    trace = [step for step in record.trace if step[0] <= limit * cost]
    return Record(Run(limit, limit * cost, censored=True), trace, record.ranks)


def _earlier_budgets(setting: Setting) -> Iterator[int]:
    """Yield the budgets that the earlier studies in logs/ would give this setting."""
    for given in _logged_budgets():
        with suppress(InputError):  # A formula may use a key that this setting lacks.
            yield budget_from(given, setting)


@cache
def _logged_budgets() -> frozenset[int | str]:
    """Return the budgets of the earlier studies that logs/ records, as numbers or formulas."""
    budgets: set[int | str] = set()
    for log in Path("logs").glob("*.json"):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            for entry in json.loads(log.read_bytes())["config"]["experiments"].values():
                given = entry.get("max_evaluations", 0)
                budgets.add(Formula.parse(given).text if isinstance(given, str) else int(given))
    return frozenset(budgets - {0})
