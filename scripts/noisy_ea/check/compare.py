"""Compare two folders of outputs, naming each file and cell that differs."""

import csv
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from noisy_ea.analysis.verdicts import WORDS, verdict_in_words
from noisy_ea.check.cells import differences
from noisy_ea.check.pictures import excuse
from noisy_ea.folder.manifest import MANIFEST, read_manifest
from noisy_ea.pipeline.targets import JOBS, MAIN, Target, target_of

REQUIRED_CLAIMS = ("figure1", "figure2", "theorem3")
SHOWN_PER_FILE = 5


class Findings(NamedTuple):
    """The problems that a comparison found, and its notes on harmless differences."""

    problems: list[str]  # These fail the check.
    notes: list[str]


def output_files(folder: Path, target: Target | None = None) -> set[Path]:
    """Return the relative paths of the files in results/ and figures/, or of one target's only.

    Hidden files are left out, and so are those of single jobs, in results/jobs/.
    """
    paths = [*(folder / "figures").rglob("*"), *(folder / "results").rglob("*")]
    return {
        path
        for path in (path.relative_to(folder) for path in paths if path.is_file())
        if not path.is_relative_to(JOBS)
        and not any(part.startswith(".") for part in path.parts)
        and target in (None, target_of(str(path)))
    }


def compare_outputs(stored: Path, rebuilt: Path, target: Target = MAIN) -> Findings:
    """Compare one target's outputs in two folders of the present format."""
    old, new = output_files(stored, target), output_files(rebuilt, target)
    problems, notes = [f"{path}: missing" for path in sorted(new - old)], []
    manifest = read_manifest(stored / target.results)
    recorded = manifest.sha256 if manifest else {}
    for path in sorted(old - new):
        if str(path) in recorded:
            problems.append(f"{path}: extra, the workflow does not make it")
        else:
            notes.append(f"{path}: not written by noisy-ea, and not compared")
    for path in sorted(old & new):
        if (stored / path).read_bytes() == (rebuilt / path).read_bytes():
            continue
        if path.name == MANIFEST:
            if _without_hashes(stored / path) != _without_hashes(rebuilt / path):
                problems.append(f"{path}: it records another study, or other files")
        elif reason := excuse(stored, rebuilt, path):
            notes.append(f"{path}: {reason}")
        else:
            problems += first_few(path, differences(stored / path, rebuilt / path))
    if target == MAIN:
        problems += failed_claims(rebuilt)
    return Findings(problems, notes)


def first_few(path: Path | str, found: Iterable[str]) -> list[str]:
    """Return the first few differences, each with the file's name before it."""
    return [f"{path}: {difference}" for difference in islice(found, SHOWN_PER_FILE)]


def failed_claims(folder: Path) -> Iterator[str]:
    """Yield a problem for each of the paper's main claims whose test has not passed.

    Any other verdict only has to equal the stored one, so that an honest refutation passes.
    """
    with (folder / "results/claims.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["claim"] in REQUIRED_CLAIMS and row["verdict"] != WORDS[True]:
                said = verdict_in_words(row["claim"], row["verdict"])
                yield f"results/claims.csv: {row['claim']} is {said}. {row['evidence']}"


def _without_hashes(path: Path) -> tuple | None:
    """Return a manifest's content without the hashes, which change with a float's last digit."""
    manifest = read_manifest(path.parent)
    if manifest is None:
        return None
    return manifest.identity, manifest.config, list(manifest.sha256)
