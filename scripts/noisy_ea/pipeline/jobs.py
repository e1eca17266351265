"""The simulation and solver jobs, and their files.

A file's name holds a hash of everything that decides its content, the code included. So an
existing file is never stale, and whatever changes needs another file. Each line ends in a checksum.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pandas import DataFrame

from noisy_ea.errors import InputError
from noisy_ea.exact.solver import exact_runtime
from noisy_ea.files import digest, write_file
from noisy_ea.locations import PACKAGE
from noisy_ea.setting import Setting
from noisy_ea.simulation.runner import simulate
from noisy_ea.study.model import Point, Study

RUN_FILE = "results/jobs/runs/{setting}/{seeds}.csv"
EXACT_FILE = "results/jobs/exact/{setting}.csv"
RUN_HEADER = "seed,iterations,evaluations,censored"
EXACT_HEADER = "exact_mean,exact_sd"


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


def files_fingerprint(paths: Iterable[Path]) -> str:
    return fingerprint(*map(digest, sorted(paths)))


@cache
def _key(stage: str, setting: Setting, *more: object) -> str:
    name = f"{setting.selection}-n{setting.n}-lambda{setting.lam}"
    return f"{name}-{fingerprint(_code(stage), setting.columns(), *more)}"


@cache
def _code(stage: str) -> str:
    return files_fingerprint([PACKAGE / "setting.py", *(PACKAGE / stage).glob("*.py")])


@dataclass(frozen=True)
class Batch:
    """The runs of one job."""

    point: Point
    study_seed: int
    seeds: range

    @property
    def path(self) -> str:
        first, last = self.seeds[0], self.seeds[-1]
        return RUN_FILE.format(
            setting=_key(
                "simulation", self.point.setting, self.study_seed, self.point.max_evaluations
            ),
            seeds=first if first == last else f"{first}-{last}",
        )

    def simulate(self) -> None:
        rows = []
        for seed in self.seeds:
            run = simulate(self.point.setting, self.study_seed, seed, self.point.max_evaluations)
            rows.append(f"{seed},{run.iterations},{run.evaluations},{run.censored:d}")
        write_file(self.path, _signed(self.path, RUN_HEADER, rows))


def batches(study: Study) -> Iterator[Batch]:
    for point in study.points:
        for first in range(0, point.runs, study.seeds_per_job):
            yield Batch(point, study.seed, range(point.runs)[first : first + study.seeds_per_job])


def collect_runs(study: Study) -> DataFrame:
    rows = []
    for batch in batches(study):
        point = batch.point
        for line in _verified(batch.path, RUN_HEADER, len(batch.seeds)):
            seed, *counts = map(int, line.split(","))
            rows.append(
                (
                    point.experiment,
                    point.algorithm,
                    point.setting.n,
                    seed,
                    point.setting.lam,
                    *counts,
                )
            )
    columns = "experiment,algorithm,n,seed,lambda,iterations,evaluations,censored"
    return DataFrame(rows, columns=columns.split(","))


def exact_file(setting: Setting) -> str:
    return EXACT_FILE.format(setting=_key("exact", setting))


def exact_files(points: Iterable[Point]) -> list[str]:
    return [exact_file(point.setting) for point in points if point.setting.has_chain]


def solve(setting: Setting) -> None:
    runtime, path = exact_runtime(setting), exact_file(setting)
    row = f"{runtime.mean_evaluations!r},{runtime.sd_evaluations!r}"
    write_file(path, _signed(path, EXACT_HEADER, [row]))


def collect_exact(points: Iterable[Point]) -> DataFrame:
    """Each point's setting, with exact evaluations where there is a chain."""
    rows = []
    for point in points:
        mean = sd = float("nan")
        if point.setting.has_chain:
            (line,) = _verified(exact_file(point.setting), EXACT_HEADER, 1)
            mean, sd = map(float, line.split(","))
        rows.append(point.columns() | {"exact_mean": mean, "exact_sd": sd})
    return DataFrame(rows)


def _signed(path: str, header: str, rows: list[str]) -> str:
    return f"{header},checksum\n" + "".join(f"{row},{fingerprint(path, row)}\n" for row in rows)


def _verified(path: str, header: str, count: int) -> list[str]:
    content = Path(path).read_text(encoding="utf-8", errors="replace")
    rows = [line.rpartition(",")[0] for line in content.splitlines()[1:]]
    if len(set(rows)) != count or len(rows) != count or content != _signed(path, header, rows):
        raise InputError(f"{path} is truncated or was edited. Delete it and run again.")
    return rows
