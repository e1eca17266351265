"""One measurement each of whole Snakemake runs, in empty folders."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from noisy_ea.locations import PAPER_STUDY
from noisy_ea.pipeline.launch import snakemake_call

EMPTY_JOBS = f"--snakefile={Path(__file__).with_name('empty.smk')}"
# Name, folder and flags. The caches start empty too, so "cold" pays for all compilation.
RUNS: tuple[tuple[str, str, list[str]], ...] = (
    ("empty", "empty", [EMPTY_JOBS]),
    ("empty, stock scheduler", "stock", [EMPTY_JOBS, "--scheduler-subsample=1000000"]),
    ("cold", "paper", []),
    ("nothing to do", "paper", []),
    ("quick look", "quick", ["--config", "runs=10", "max_size=256"]),
    ("2,800 batched", "few", ["--config", "runs=100", "seeds_per_job=10"]),
    ("28,000 batched", "many", ["--config", "runs=1000", "seeds_per_job=10"]),
)
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def measure() -> Iterator[tuple[str, float]]:
    with tempfile.TemporaryDirectory() as scratch:
        caches = {"NUMBA_CACHE_DIR": f"{scratch}/numba", "MPLCONFIGDIR": f"{scratch}/matplotlib"}
        for name, folder, flags in RUNS:
            command, environment = snakemake_call(PAPER_STUDY, Path(scratch, folder), "16", flags)
            seconds, megabytes = _cost(command, environment | caches)
            yield name, seconds
            yield f"{name}, memory", megabytes


def _cost(command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            log.seek(0)
            sys.exit(f"{log.read()[-2000:]}\nThis run failed: {' '.join(command)}")
    return seconds, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 1e6
