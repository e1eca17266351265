"""Compare two folders of outputs, naming each file and cell that differs."""

import csv
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from noisy_ea.check.cells import differences
from noisy_ea.check.pictures import excuse, is_extension
from noisy_ea.folder.manifest import MANIFEST, STUDY_FILE, read_manifest

REQUIRED_CLAIMS = ("figure1", "figure2", "theorem3")
SHOWN_PER_FILE = 5


class Findings(NamedTuple):
    """The problems that a comparison found, and its notes on harmless differences."""

    problems: list[str]  # These fail the check.
    notes: list[str]


def output_files(folder: Path, extensions: bool = True) -> set[Path]:
    """Return the relative paths of all files in results/ and figures/, except hidden ones.

    The files of single jobs, in results/jobs/, are left out too.
    """
    paths = [*(folder / "figures").rglob("*"), *(folder / "results").rglob("*")]
    return {
        path
        for path in (path.relative_to(folder) for path in paths if path.is_file())
        if not path.is_relative_to("results/jobs")
        and not any(part.startswith(".") for part in path.parts)
        and (extensions or not is_extension(path))
    }


def compare_outputs(
    stored: Path, rebuilt: Path, extensions: bool = True, study: bool = True
) -> Findings:
    """Compare two folders' outputs: those of the extensions, of the study, or of both."""
    old, new = (
        {path for path in output_files(folder, extensions) if study or is_extension(path)}
        for folder in (stored, rebuilt)
    )
    problems, notes = [f"{path}: missing" for path in sorted(new - old)], []
    recorded = _recorded_files(stored)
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
    if Path(STUDY_FILE) in new:
        problems += failed_claims(rebuilt)
    return Findings(problems, notes)


def first_few(path: Path | str, found: Iterable[str]) -> list[str]:
    """Return the first few differences, each with the file's name before it."""
    return [f"{path}: {difference}" for difference in islice(found, SHOWN_PER_FILE)]


def failed_claims(folder: Path) -> Iterator[str]:
    """Yield a problem for each of the paper's main claims that is not reproduced.

    Any other verdict only has to equal the stored one, so that an honest refutation passes.
    """
    with (folder / "results/claims.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["claim"] in REQUIRED_CLAIMS and row["verdict"] != "reproduced":
                yield f"results/claims.csv: {row['claim']} is {row['verdict']}: {row['evidence']}"


def _recorded_files(folder: Path) -> set[str]:
    """Return the paths that the folder's manifests list."""
    manifests = (read_manifest(folder / part) for part in ("results", "results/extensions"))
    return {path for manifest in manifests if manifest for path in manifest.sha256}


def _without_hashes(path: Path) -> tuple | None:
    """Return a manifest's content without the hashes, which change with a float's last digit."""
    manifest = read_manifest(path.parent)
    if manifest is None:
        return None
    return manifest.identity, manifest.config, list(manifest.sha256)
