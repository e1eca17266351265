"""Time whole Snakemake runs in empty folders, and measure their memory."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from noisy_ea.engine.launch import snakemake_call
from noisy_ea.support.locations import PAPER_STUDY

# Our workflow lifts the limit on the rate of local jobs itself.
EMPTY_JOBS = [
    f"--snakefile={Path(__file__).with_name('empty.smk')}",
    "--max-jobs-per-timespan=1000000/1s",
]
# Name, folder and flags. The caches start empty too, so "cold" pays for all compilation.
RUNS: tuple[tuple[str, str, list[str]], ...] = (
    ("empty", "empty", EMPTY_JOBS),
    ("cold", "paper", []),
    ("nothing to do", "paper", []),
    ("quick look", "quick", ["--config", "runs=10", "max_size=256"]),
    ("2,800 runs", "few", []),
    ("28,000 runs", "many", ["--config", "runs=1000"]),
    ("2,800 runs on 2", "few on 2", ["--cores=2"]),
    ("28,000 runs on 2", "many on 2", ["--cores=2", "--config", "runs=1000"]),
)
SWEEPS = (40, 400)
SECONDS_BETWEEN_SAMPLES = 0.25


def measure() -> Iterator[tuple[str, float]]:
    """Yield the name and the value of each measurement."""
    with tempfile.TemporaryDirectory() as scratch:
        caches = {"NUMBA_CACHE_DIR": f"{scratch}/numba", "MPLCONFIGDIR": f"{scratch}/matplotlib"}
        runs = [(PAPER_STUDY, *run) for run in RUNS]
        runs += [(_sweep(scratch, size), f"{size} settings", str(size), []) for size in SWEEPS]
        for study, name, folder, flags in runs:
            command, environment = snakemake_call(study, Path(scratch, folder), "16", flags)
            seconds, megabytes = _cost(command, environment | caches)
            yield name, seconds
            yield f"{name}, memory", megabytes


def _sweep(folder: str, settings: int) -> Path:
    """Write a study with this many values of q up to 1, each with ten runs at n = 256."""
    rates = [step / settings for step in range(1, settings + 1)]
    algorithms = {"comma": {"selection": "comma", "lambda": 60}}
    sweep = {"sizes": 256, "runs": 10, "q": rates, "algorithms": algorithms}
    path = Path(folder, f"{settings}.yaml")
    path.write_text(json.dumps({"experiments": {"sweep": sweep}}), encoding="utf-8")
    return path


def _cost(command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """Run the command, and return its seconds and its peak memory in megabytes."""
    with tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        while process.returncode is None:
            peak = max(peak, _resident(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(SECONDS_BETWEEN_SAMPLES)
        seconds = time.perf_counter() - start
        if process.returncode:
            log.seek(0)
            sys.exit(f"{log.read()[-2000:]}\nThis run failed: {' '.join(command)}")
    return seconds, peak / 1e6


def _resident(pid: int) -> int:
    """Return the resident bytes of a process and its descendants, counting shared ones for each."""
    total, parent = 0, psutil.Process(pid)
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total
