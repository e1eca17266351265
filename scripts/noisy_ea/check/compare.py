"""Compare two folders of outputs, naming each file and cell that differs."""

import csv
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from noisy_ea.check.cells import differences, differences_in_columns
from noisy_ea.check.pictures import excuse, is_extension
from noisy_ea.pipeline.manifest import MANIFEST, STUDY_FILE, read_manifest

REQUIRED_CLAIMS = ("figure1", "figure2", "theorem3")
SHOWN_PER_FILE = 5
FORMAT_1 = {
    "results/runs.csv": "experiment,algorithm,n,seed,lambda,iterations,evaluations,censored",
    "results/summary.csv": "experiment,algorithm,n,lambda,runs,mean,sd,mean_normalised,"
    "sd_normalised,fastest,censored,mean_at_least",
    "results/exact.csv": "experiment,algorithm,selection,n,lambda,chi,q,stop,noise,problem,"
    "exact_mean,exact_sd",
}

# Problems, which fail the check, and notes, which do not.
Findings = tuple[list[str], list[str]]


def output_files(folder: Path, extensions: bool = True) -> set[Path]:
    paths = [*(folder / "figures").rglob("[!.]*"), *(folder / "results").rglob("[!.]*")]
    relative = (path.relative_to(folder) for path in paths if path.is_file())
    return {
        path
        for path in relative
        if not path.is_relative_to("results/jobs") and (extensions or not is_extension(path))
    }


def is_format_1(folder: Path) -> bool:
    """Such a folder has no mark. One that merely lost its manifest has the newer columns."""
    runs = folder / "results/runs.csv"
    if read_manifest(folder / "results") or not runs.is_file():
        return False
    with runs.open(encoding="utf-8", errors="replace") as file:
        return file.readline().strip() == FORMAT_1["results/runs.csv"]


def compare_format_1(stored: Path, rebuilt: Path) -> Findings:
    problems = []
    for path, header in FORMAT_1.items():
        if (stored / path).is_file():
            problems += _some(path, differences_in_columns(stored / path, rebuilt / path, header))
        else:
            problems.append(f"{path}: missing")
    others = len(output_files(stored) - set(map(Path, FORMAT_1)))
    return problems, [
        "the folder has format 1. Its runs, summary and exact values are compared on their "
        f"columns; its other {others} files are not, as their form has changed"
    ]


def compare_outputs(stored: Path, rebuilt: Path, extensions: bool = True) -> Findings:
    old, new = output_files(stored, extensions), output_files(rebuilt, extensions)
    problems = [f"{path}: missing" for path in sorted(new - old)]
    problems += [f"{path}: extra, the workflow does not make it" for path in sorted(old - new)]
    changed = [
        p for p in sorted(old & new) if (stored / p).read_bytes() != (rebuilt / p).read_bytes()
    ]
    notes = []
    for path in changed:
        if path.name == MANIFEST:
            if _without_hashes(stored / path) != _without_hashes(rebuilt / path):
                problems.append(f"{path}: it records another study, or other files")
        elif reason := excuse(stored, rebuilt, path, changed):
            notes.append(f"{path}: {reason}")
        else:
            problems += _some(path, differences(stored / path, rebuilt / path))
    if Path(STUDY_FILE) in new:
        problems += _failed_claims(rebuilt / "results/claims.csv")
    return problems, notes


def _some(path: Path | str, found: Iterable[str]) -> list[str]:
    return [f"{path}: {difference}" for difference in islice(found, SHOWN_PER_FILE)]


def _without_hashes(path: Path) -> tuple | None:
    """The files themselves are compared, and some may differ in their last digits."""
    manifest = read_manifest(path.parent)
    return manifest and (manifest.identity, manifest.config, list(manifest.sha256))


def _failed_claims(path: Path) -> Iterator[str]:
    """Any other verdict only has to be the stored one, so an honest refutation passes."""
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["claim"] in REQUIRED_CLAIMS and row["verdict"] != "reproduced":
                yield f"results/claims.csv: {row['claim']} is {row['verdict']}: {row['evidence']}"
