"""Decide which parts a folder must have, and find what they lack, before anything is rebuilt.

A part is the study's outputs, or those of the extensions.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from noisy_ea.check.compare import output_files
from noisy_ea.folder.manifest import MANIFEST, Manifest, read_manifest
from noisy_ea.folder.stored import StoredOutputs
from noisy_ea.pipeline.targets import EXTENSIONS, JOBS, MAIN, Target
from noisy_ea.support.files import read_lines

FORMAT_1_RUNS = "experiment,algorithm,n,seed,lambda,iterations,evaluations,censored"
# Format 1 has no manifest. Every study of that format has these files, and its figures.
FORMAT_1_FILES = (
    *(f"results/{name}.csv" for name in ("runs", "summary", "exact", "claims")),
    *(f"results/tables/runtimes.{form}" for form in ("csv", "md", "tex")),
    *("results/REPORT.md", "figures/rendering.json"),
)


class Part(NamedTuple):
    """A part that the folder must have. Its manifest is None in format 1, or if it is lost."""

    target: Target
    manifest: Manifest | None

    @property
    def format(self) -> int:
        return self.manifest.format if self.manifest else 1

    @property
    def name(self) -> str:
        return f"the {self.target.name}"


def expected_parts(folder: Path, names_study: bool, extensions: bool | None) -> list[Part]:
    """Return the parts that the flags ask for, or of which the folder shows any trace.

    `extensions` is None if no flag says whether to check them.
    """
    wanted = {
        MAIN: names_study or _has_trace(folder, MAIN),
        EXTENSIONS: _has_trace(folder, EXTENSIONS) if extensions is None else extensions,
    }
    targets = (target for target, is_wanted in wanted.items() if is_wanted)
    return [Part(target, read_manifest(folder / target.results)) for target in targets]


def _has_trace(folder: Path, target: Target) -> bool:
    """Return whether any output of the target is left, or any record of a run of it."""
    records = (folder / JOBS / f"{target.name}.{kind}" for kind in ("seal", "journal"))
    return bool(output_files(folder, target)) or any(path.exists() for path in records)


def missing_files(outputs: StoredOutputs, part: Part) -> Iterator[str]:
    """Yield a problem for each file that the part must have, and lacks."""
    results = outputs.folder / part.target.results
    if part.manifest:
        wanted = tuple(part.manifest.sha256)
    elif os.path.lexists(results / MANIFEST):
        yield f"{part.target.results}/{MANIFEST}: damaged, or of no format that noisy-ea has had"
        return
    elif read_lines(results / "runs.csv")[:1] == [FORMAT_1_RUNS]:
        wanted = FORMAT_1_FILES if part.target == MAIN else ()
    else:
        yield f"{part.target.results}/{MANIFEST}: missing, so {part.name} cannot be checked"
        return
    yield from (f"{path}: missing" for path in wanted if not outputs.find(path))
