"""Write outputs into a folder that may hold other files, and know whether they are up to date.

Snakemake cannot know that: a fresh clone has outputs but no metadata, and dates say nothing after a
`git checkout`. So a finished run records the outputs' hashes in the manifest, and one hash of the
configuration, the code, the libraries and the runs, which is the seal.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from noisy_ea.folder.journal import Journal
from noisy_ea.folder.manifest import MANIFEST, STUDY_FILE, Manifest, read_manifest
from noisy_ea.folder.recorded import load_recorded, losses
from noisy_ea.folder.replaced import (
    copy_aside,
    discard_last_finished,
    keep_last_finished,
    move_aside,
)
from noisy_ea.pipeline.plan import Plan
from noisy_ea.pipeline.targets import JOBS, MAIN
from noisy_ea.study.model import Study
from noisy_ea.study.resolved import as_text
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import Files, digest, file_digest, fingerprint, read_lines, write_file
from noisy_ea.support.libraries import FOR_OUTPUTS, NUMERICAL, versions
from noisy_ea.support.locations import PACKAGE, ROOT

NAMES_SHOWN = 6


class Folder:
    """The outputs of one plan, in the current directory.

    A file counts as ours if the manifest or the journal has its hash. Any other file is copied to
    replaced/ before an output overwrites it.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._results = Path(plan.target.results)
        self._manifest = f"{self._results}/{MANIFEST}"
        self._journal = Journal(plan.target)
        self._seal = Path(JOBS, f"{plan.target.name}.seal")
        self._keeps_study = plan.target == MAIN

    @property
    def files(self) -> tuple[str, ...]:
        """Return the paths of all files that the manifest lists."""
        kept = (*self._code_copies(), STUDY_FILE) if self._keeps_study else ()
        return (*self.plan.outputs, *kept)

    def _code_copies(self) -> Files:
        """Return the study's files of code, by their paths beside the folder's study file."""
        files = self.plan.study.code_files.items()
        return {f"{self._results}/{name}": source for name, source in files}

    def write(self, files: Files) -> None:
        """Write each file, after noting its hash in the journal."""
        for path, content in files.items():
            self._journal.note(path, content)
            write_file(path, content)

    def prepare(self, damaged_runs: Sequence[str], code: str) -> Iterator[str]:
        """Save whatever the run would overwrite or orphan, and yield a note on each action.

        `code` is the result of `code_hash` when the run began.
        """
        manifest = read_manifest(self._results)
        if manifest:
            intact = _still_there(manifest.sha256.items())
            keep_last_finished(self.plan.target, [*intact, self._manifest])
        if damaged := [move_aside(Path(path)) for path in damaged_runs if os.path.lexists(path)]:
            said = "These files of runs are truncated or were edited, so their runs are made again."
            yield f"{said} They were moved: {some_of(damaged)}"

        ours = self._journal.entries() | set(manifest.sha256.items() if manifest else ())
        wanted = self.files if manifest else (*self.files, self._manifest)
        if self._keeps_study:
            yield from _report_losses(self.plan.study)

        foreign = [p for p in wanted if os.path.lexists(p) and (p, file_digest(p)) not in ours]
        if copies := [copy_aside(Path(path)) for path in foreign]:
            said = "No record shows that noisy-ea wrote these as they stand."
            yield f"{said} Copies: {some_of(copies)}"

        if moved := [move_aside(Path(path)) for path in sorted(_still_there(ours) - set(wanted))]:
            yield f"Outputs that this study does not make were moved: {some_of(moved)}"

        self._journal.begin(code)
        self.write(self._code_copies())
        # Until this run has finished, the outputs are of neither the earlier study nor this one.
        if self._keeps_study and file_digest(STUDY_FILE) != digest(as_text(self.plan.study)):
            self.write({STUDY_FILE: as_text(self.plan.study, finished=False)})

    def close(self) -> None:
        """Check that this run has written every output, and record the manifest and the seal."""
        code_at_start, written = self._journal.this_run()
        if old := sorted(set(self.plan.outputs) - written.keys()):
            raise InputError(
                f"this run did not make {some_of(old)} again, so the folder is not up to date. "
                "Run it without flags that leave out rules"
            )
        if self._keeps_study:
            self.write({STUDY_FILE: as_text(self.plan.study)})
            written[STUDY_FILE] = digest(as_text(self.plan.study))
        write_file(self._manifest, self._manifest_with(written.get).as_text())
        # If the code was edited under way, the outputs may be of either version.
        write_file(self._seal, self._state(code_at_start) if code_at_start == code_hash() else "")
        self._journal.discard()
        discard_last_finished(self.plan.target)

    def is_current(self) -> bool:
        """Return whether a run of this configuration has finished, and no output has changed."""
        return read_manifest(self._results) == self._manifest_with(file_digest)

    def is_sealed(self, code: str) -> bool:
        """Return whether the outputs are current, and were made by this code from these runs."""
        recorded = read_lines(self._seal)
        return bool(recorded) and recorded == [self._state(code)] and self.is_current()

    def _manifest_with(self, hash_of: Callable[[str], str | None]) -> Manifest:
        hashes = {path: hash_of(path) for path in sorted(self.files)}
        return Manifest(self.plan.identity, dict(self.plan.inherited), hashes)

    def _state(self, code: str) -> str:
        """Return the hash of everything that the seal covers."""
        files = self._manifest, *self.plan.run_files, *self.plan.markers
        return fingerprint(code, *map(file_digest, files))


def code_hash() -> str:
    """Return a hash of the package, the workflow and the versions of the libraries."""
    package = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("questions/*/*.jinja")]
    code = sorted([*package, ROOT / "Snakefile", *(ROOT / "workflow").glob("*/*.*")])
    return fingerprint(*versions(*NUMERICAL), *versions(*FOR_OUTPUTS), *map(file_digest, code))


def _report_losses(study: Study) -> Iterator[str]:
    """Yield a note if the study would drop rows from the tables, and keep the earlier study."""
    earlier = Path(STUDY_FILE)
    if not Path("results/exact.csv").exists() or file_digest(earlier) == digest(as_text(study)):
        return
    try:
        lost = "; ".join(losses(load_recorded(Path()), study))
    except InputError:  # Those tables are not ours, and are copied aside like any such file.
        return
    if lost:
        where = f"kept as {copy_aside(earlier)}" if earlier.is_file() else "recorded in logs/"
        yield (
            f"The tables shrink: {lost}. The earlier study is {where}, and its runs stay in "
            "results/jobs/."
        )


def _still_there(hashes: Iterable[tuple[str, str | None]]) -> set[str]:
    """Return those of these paths that lie where outputs do, and still have their hash.

    A manifest may come from anyone, and could name any path.
    """
    return {
        path
        for path, sha256 in hashes
        if path.startswith(("results/", "figures/"))
        and ".." not in Path(path).parts
        and not Path(path).is_relative_to(JOBS)
        and sha256 is not None
        and file_digest(path) == sha256
    }


def some_of(paths: list[Path] | list[str]) -> str:
    """List the first few paths for a message, and say how many more there are."""
    shown = ", ".join(map(str, paths[:NAMES_SHOWN]))
    return f"{shown} and {len(paths) - NAMES_SHOWN} more" if len(paths) > NAMES_SHOWN else shown
