"""Rebuild a folder's outputs in an empty one, and report how the two differ."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

from noisy_ea.check import older
from noisy_ea.check.compare import Findings, compare_outputs
from noisy_ea.check.parts import Part, expected_parts, missing_files
from noisy_ea.engine import signals
from noisy_ea.engine.consent import require_consent
from noisy_ea.engine.launch import snakemake_call
from noisy_ea.engine.overrides import Overrides
from noisy_ea.folder.manifest import FORMAT, STUDY_FILE
from noisy_ea.folder.recorded import recorded_study
from noisy_ea.folder.stored import StoredOutputs
from noisy_ea.pipeline.targets import EXTENSIONS, MAIN
from noisy_ea.study.load import load_study
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PAPER_STUDY


def check_folder(
    folder: Path,
    study: Path | None,
    cores: str | None,
    flags: Sequence[str],
    overrides: Overrides,
    extensions: bool | None,
) -> bool:
    """Rebuild the folder's outputs, print each difference, and return whether all of them match.

    `extensions` says whether they must be there and are checked. With None, the folder decides.
    """
    parts = expected_parts(folder, study is not None, extensions)
    if not parts:
        raise InputError(f"{folder.resolve()} has no results/ or figures/ to check")
    # The comparison below names each edit, so the reader need not warn of any.
    outputs = StoredOutputs(folder, warn=lambda _message: None)
    outputs.check_tables([part.target for part in parts])
    if missing := [problem for part in parts for problem in missing_files(outputs, part)]:
        _print(Findings(missing, []))
        print("FAILED: the folder is not whole, so nothing was rebuilt or compared.")
        return False

    with outputs.under_normal_names() as stored, _scratch_folder() as rebuilt:
        for part in filter(older.can_be_rebuilt, parts):
            own = study or _own_study(folder, part, rebuilt / "study.yaml")
            loaded = load_study(own, overrides.config, overrides.files, sized=False)
            require_consent(loaded.code_files)
            rule = {MAIN: "all", EXTENSIONS: "extensions"}[part.target]
            _run(rebuilt, *snakemake_call(own, rebuilt, cores, [rule, *flags], overrides))
        found = [_compare(stored, rebuilt, part) for part in parts]
        sentences = [_what_was_compared(part) for part in parts]
    for findings in found:
        _print(findings)
    for target in (MAIN, EXTENSIONS):
        if target not in (part.target for part in parts):
            by_flag = target == EXTENSIONS and extensions is False
            reason = "because of --no-extensions" if by_flag else "of which the folder has no trace"
            sentences.append(f"Left out: the {target.name}, {reason}.")
    passed = not any(findings.problems for findings in found)
    print("OK:" if passed else "FAILED:", *sentences)
    return passed


def _compare(stored: Path, rebuilt: Path, part: Part) -> Findings:
    if part.format == FORMAT:
        return compare_outputs(stored, rebuilt, part.target)
    return older.compare_older(stored, rebuilt, part)


def _print(findings: Findings) -> None:
    for note in findings.notes:
        print(f"note: {note}")
    for problem in findings.problems:
        print(f"FAIL: {problem}")


def _what_was_compared(part: Part) -> str:
    """Return a sentence that says which of a part's files were compared, and with what."""
    tables = len(older.comparable_tables(part))
    if not part.manifest:
        rest = "only its CSV tables of runs and runtimes were" if tables else "nothing was"
        return f"In {part.name}, of format 1, {rest} compared."
    files = len(part.manifest.sha256)
    if part.format == FORMAT:
        return f"Compared all {files} files of {part.name} with a rebuild."
    return (
        f"Compared {tables} tables of {part.name}, in format {part.format}, with a rebuild, and "
        f"its {files - tables} other files only with its manifest."
    )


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


def _own_study(folder: Path, part: Part, scratch: Path) -> Path:
    """Return the file of the study that made this part of the folder.

    If the study has to be reconstructed, it is written to `scratch`.
    """
    # The extensions take only a few keys from a study, so any experiments will do.
    if part.target == EXTENSIONS and part.manifest:
        experiments = yaml.safe_load(PAPER_STUDY.read_bytes())["experiments"]
        scratch.write_text(yaml.safe_dump(part.manifest.config | {"experiments": experiments}))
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
