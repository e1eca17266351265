"""Repeat the paper's run from empty caches, and check that every round gives the same bytes."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from noisy_ea.check.compare import output_files
from noisy_ea.engine.launch import snakemake_call
from noisy_ea.support.files import file_digest
from noisy_ea.support.locations import PAPER_STUDY


def cold_run(folder: Path, cores: str) -> dict[Path, str | None] | None:
    """Run the paper in this folder. Return each output's hash, or None if the run failed."""
    command, environment = snakemake_call(PAPER_STUDY, folder, cores, [])
    environment |= {"NUMBA_CACHE_DIR": f"{folder}/numba", "MPLCONFIGDIR": f"{folder}/matplotlib"}
    with (folder / "output.txt").open("w") as log:
        if subprocess.run(command, env=environment, stdout=log, stderr=log).returncode:
            return None
    return {path: file_digest(folder / path) for path in output_files(folder)}


def main(rounds: int, cores: str) -> None:
    first, passed = None, 0
    for number in range(1, rounds + 1):
        folder, start = Path(tempfile.mkdtemp(prefix="noisy-ea-soak-")), time.perf_counter()
        hashes = cold_run(folder, cores)
        first = first or hashes
        if not (first and hashes):
            outcome = f"FAILED; see {folder}/output.txt"
        elif other := sorted({str(path) for path, _ in first.items() ^ hashes.items()}):
            outcome = f"OTHER BYTES in {folder}: {', '.join(other)}"
        else:
            outcome, passed = f"{len(hashes)} outputs as in the first round", passed + 1
            shutil.rmtree(folder)
        print(f"round {number}: {time.perf_counter() - start:.1f} s, {outcome}", flush=True)
    print(f"{passed} of {rounds} rounds ended well, with the same bytes.")
    sys.exit(passed < rounds)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
