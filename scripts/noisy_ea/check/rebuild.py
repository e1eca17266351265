"""Rebuild a folder's outputs in an empty one, and report how the two differ."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

from noisy_ea.check import older
from noisy_ea.check.cells import TOLERANCE
from noisy_ea.check.compare import Findings, compare_outputs, output_files
from noisy_ea.engine import signals
from noisy_ea.engine.launch import snakemake_call
from noisy_ea.engine.overrides import Overrides
from noisy_ea.folder.manifest import FORMAT, STUDY_FILE, read_manifest
from noisy_ea.folder.recorded import recorded_study
from noisy_ea.folder.stored import StoredOutputs
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PAPER_STUDY


def check_folder(
    folder: Path,
    study: Path | None,
    cores: str | None,
    flags: Sequence[str],
    overrides: Overrides,
    extensions: bool,
) -> bool:
    """Rebuild the folder's outputs, print each difference, and return whether all of them match."""
    study_format = older.format_of(folder / "results")
    extensions_format = older.format_of(folder / "results/extensions") if extensions else None
    if not (study_format or extensions_format):
        raise InputError(f"{folder.resolve()} has no results/ or figures/ to check")
    # The comparison below names each edit, so the reader need not warn of any.
    outputs = StoredOutputs(folder, warn=lambda _message: None)
    outputs.check_tables(extensions)
    # A format is None where the folder lacks that part. The oldest extensions had other series.
    rebuilds_extensions = (extensions_format or 0) >= older.PRESENT_SERIES
    targets = ["all"] if study_format else []
    if rebuilds_extensions:
        targets.append("extensions")

    found: list[Findings] = []
    with outputs.under_normal_names() as stored, _scratch_folder() as rebuilt:
        if targets:
            study = study or _own_study(folder, rebuilt / "study.yaml", study_format)
            call = snakemake_call(study, rebuilt, cores, [*targets, *flags], overrides)
            _run(rebuilt, *call)
        if study_format and study_format < FORMAT:
            found.append(older.compare_older(stored, rebuilt, "results"))
        if rebuilds_extensions and extensions_format != FORMAT:
            found.append(older.compare_older(stored, rebuilt, "results/extensions"))
        if FORMAT in (study_format, extensions_format):
            parts = {"extensions": extensions_format == FORMAT, "study": study_format == FORMAT}
            found.append(compare_outputs(stored, rebuilt, **parts))
        count = len(output_files(rebuilt))
        if extensions_format and not rebuilds_extensions:
            found.append(older.check_older_extensions(stored))

    for findings in found:
        for note in findings.notes:
            print(f"note: {note}")
        for problem in findings.problems:
            print(f"FAIL: {problem}")
    if any(findings.problems for findings in found):
        return False
    if {study_format, extensions_format} <= {FORMAT, None}:
        print(f"OK: {count} outputs match a rebuild (floats within {TOLERANCE:g}).")
    else:
        print(f"OK: all that can be compared matches (floats within {TOLERANCE:g}).")
    return True


def _run(rebuilt: Path, command: list[str], environment: dict[str, str]) -> None:
    """Run the rebuild, and raise InputError if it fails."""
    # Its standard output is hidden, since it would point at a folder that is about to be deleted.
    # It gets its own process group, so that a Ctrl-C is reported only once.
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, env=environment, stdin=quiet, stdout=quiet, process_group=0
    ) as process:

        def clean_up() -> None:
            process.kill()
            shutil.rmtree(rebuilt, ignore_errors=True)

        with signals.cleaning_up(clean_up):
            if not process.wait():
                return
    problem = "the rebuild failed, so nothing was compared"
    if logs := sorted(rebuilt.glob(".snakemake/log/*")):
        raise _FailedRebuild(f"{problem}. Its log is kept: {logs[-1]}")
    raise InputError(problem)


class _FailedRebuild(InputError):
    """A failed rebuild that has left a log."""


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    """Provide a temporary folder, which is kept only if it holds the log of a failure."""
    folder = Path(tempfile.mkdtemp(prefix="noisy-ea-check-"))
    with ExitStack() as cleanup:
        cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
        try:
            yield folder
        except _FailedRebuild:
            cleanup.pop_all()
            raise


def _own_study(folder: Path, scratch: Path, study_format: int | None) -> Path:
    """Return the file of the study that made the folder.

    If the study has to be reconstructed, it is written to `scratch`.
    """
    # The extensions take only a few keys from a study, so any study with those keys will do.
    if not study_format and (manifest := read_manifest(folder / "results/extensions")):
        scratch.write_text(
            yaml.safe_dump(yaml.safe_load(PAPER_STUDY.read_text()) | manifest.config)
        )
        return scratch
    found = recorded_study(folder)
    if isinstance(found, dict):  # Format 1 has its study only in logs/
        scratch.write_text(yaml.safe_dump(found, sort_keys=False))
        return scratch
    if found:
        return found
    raise InputError(
        f"{folder} does not say which study made it: it has no {STUDY_FILE} and no logs/. "
        "Name the study with --study"
    )
