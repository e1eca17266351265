"""Write outputs into a folder that may hold the user's own files, or an earlier study."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from noisy_ea.folder.journal import Journal
from noisy_ea.folder.last_finished import LastFinished
from noisy_ea.folder.manifest import MANIFEST, STUDY_FILE, Manifest, read_manifest
from noisy_ea.folder.replaced import copy_aside, move_aside
from noisy_ea.folder.shrinkage import losses
from noisy_ea.pipeline.plan import Plan
from noisy_ea.pipeline.targets import JOBS, MAIN
from noisy_ea.study.model import Study
from noisy_ea.study.resolved import as_text
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import Files, digest, file_digest, write_file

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
        self.last_finished = LastFinished(plan.target)
        self._keeps_study = plan.target == MAIN

    @property
    def _files(self) -> tuple[str, ...]:
        return (*self.plan.outputs, STUDY_FILE) if self._keeps_study else self.plan.outputs

    def write(self, files: Files) -> None:
        """Write each file, after noting its hash in the journal."""
        for path, content in files.items():
            self._journal.note(path, content)
            write_file(path, content)

    def prepare(self, damaged_runs: Sequence[str]) -> Iterator[str]:
        """Save whatever the run would overwrite or orphan, and yield a note on each action."""
        manifest = read_manifest(self._results)
        if manifest:
            self.last_finished.keep([path for path in manifest.sha256 if _is_output(path)])
        if damaged := [move_aside(Path(path)) for path in damaged_runs if os.path.lexists(path)]:
            said = "These files of runs are truncated or were edited, so their runs are made again."
            yield f"{said} They were moved: {some_of(damaged)}"

        ours = self._journal.entries() | set(manifest.sha256.items() if manifest else ())
        wanted = self._files if manifest else (*self._files, self._manifest)
        if self._keeps_study:
            yield from _report_losses(self.plan.study)

        foreign = [p for p in wanted if os.path.lexists(p) and (p, file_digest(p)) not in ours]
        if copies := [copy_aside(Path(path)) for path in foreign]:
            said = "No record shows that noisy-ea wrote these as they stand."
            yield f"{said} Copies: {some_of(copies)}"

        left = {path for path, sha256 in ours if _is_output(path) and file_digest(path) == sha256}
        if moved := [move_aside(Path(path)) for path in sorted(left - set(wanted))]:
            yield f"Outputs that this study does not make were moved: {some_of(moved)}"

        self._journal.begin()
        # Until this run has finished, the outputs are of neither the earlier study nor this one.
        if self._keeps_study and file_digest(STUDY_FILE) != digest(as_text(self.plan.study)):
            self.write({STUDY_FILE: as_text(self.plan.study, finished=False)})

    def close(self) -> None:
        """Check that this run has written every output, and record them in the manifest."""
        if old := sorted(set(self.plan.outputs) - self._journal.written_in_this_run()):
            raise InputError(
                f"this run did not make {some_of(old)} again, so the folder is not up to date. "
                "Run it without flags that leave out rules"
            )
        if self._keeps_study:
            self.write({STUDY_FILE: as_text(self.plan.study)})
        write_file(self._manifest, self._present().as_text())
        self._journal.discard()
        self.last_finished.discard()

    def is_current(self) -> bool:
        """Return whether a run of this configuration has finished, and no output has changed."""
        return read_manifest(self._results) == self._present()

    def _present(self) -> Manifest:
        """Return the manifest that describes the files as they are now."""
        hashes = {path: file_digest(path) for path in sorted(self._files)}
        return Manifest(self.plan.identity, dict(self.plan.inherited), hashes)


def _report_losses(study: Study) -> Iterator[str]:
    """Yield a note if the study would drop rows from the tables, and keep the earlier study."""
    if not (lost := losses(study)):
        return
    earlier = Path(STUDY_FILE)
    if earlier.is_file() and file_digest(earlier) != digest(as_text(study)):
        where = f"The earlier study file is kept as {copy_aside(earlier)}"
    else:
        where = "The earlier study is recorded in logs/"
    yield f"The tables shrink: {lost}. {where}, and its runs stay in results/jobs/."


def _is_output(path: str) -> bool:
    """Return whether the path lies where outputs do.

    A manifest may come from anyone, and could name any path.
    """
    inside = path.startswith(("results/", "figures/")) and ".." not in Path(path).parts
    return inside and not Path(path).is_relative_to(JOBS)


def some_of(paths: list[Path] | list[str]) -> str:
    """List the first few paths for a message, and say how many more there are."""
    shown = ", ".join(map(str, paths[:NAMES_SHOWN]))
    return f"{shown} and {len(paths) - NAMES_SHOWN} more" if len(paths) > NAMES_SHOWN else shown
