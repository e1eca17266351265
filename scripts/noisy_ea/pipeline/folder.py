"""Writing into a folder that may hold the user's own files, or an earlier study."""

import os
import shutil
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from noisy_ea.files import Files, append_line, digest, file_digest, read_lines, write_file
from noisy_ea.pipeline.manifest import MANIFEST, STUDY_FILE, Manifest, read_manifest
from noisy_ea.pipeline.plan import Plan, StudyPlan
from noisy_ea.pipeline.shrinkage import losses
from noisy_ea.study.resolved import as_text

REPLACED = Path("replaced")
NAMES_SHOWN = 6


class Folder:
    """A file is ours if the manifest has its hash, or the journal of a run that is under way."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._manifest = f"{plan.results}/{MANIFEST}"
        self._journal = Path(f"results/jobs/{plan.name}.journal")
        self.study_files = [STUDY_FILE] if isinstance(plan, StudyPlan) else []

    def write(self, files: Files) -> None:
        for path, content in files.items():
            append_line(self._journal, f"{digest(content)} {path}")
            write_file(path, content)

    def prepare(self) -> Iterator[str]:
        """Make room for the outputs, and say what that took."""
        manifest = read_manifest(Path(self.plan.results))
        ours: set[tuple] = {line.partition(" ")[::-2] for line in read_lines(self._journal)}
        ours |= set(manifest.sha256.items() if manifest else ())
        wanted = [*self.plan.outputs, *self.study_files, *[self._manifest] * (not manifest)]
        if isinstance(self.plan, StudyPlan):
            yield from _report_losses(self.plan)

        foreign = [p for p in wanted if os.path.lexists(p) and (p, file_digest(p)) not in ours]
        if copies := [_keep(Path(path)) for path in foreign]:
            said = "No record shows that noisy-ea wrote these as they stand."
            yield f"{said} Copies: {_some(copies)}"

        left = {path for path, sha in ours if _is_output(path) and file_digest(path) == sha}
        if moved := [_keep(Path(path), move=True) for path in sorted(left - set(wanted))]:
            yield f"Outputs that this study does not make were moved: {_some(moved)}"
        # Until this run has finished, the outputs are of neither the earlier study nor this one.
        if isinstance(self.plan, StudyPlan) and file_digest(STUDY_FILE) != digest(self.plan.text):
            self.write({STUDY_FILE: as_text(self.plan.study, finished=False)})

    def close(self) -> None:
        if isinstance(self.plan, StudyPlan):
            self.write({STUDY_FILE: self.plan.text})
        write_file(self._manifest, self._present().as_text())
        self._journal.unlink(missing_ok=True)

    def is_current(self) -> bool:
        """Whether a run of this configuration finished, and its outputs are untouched."""
        return read_manifest(Path(self.plan.results)) == self._present()

    def _present(self) -> Manifest:
        hashes = {path: file_digest(path) for path in sorted(self.plan.outputs + self.study_files)}
        inherited = {} if self.study_files else self.plan.inherited
        return Manifest(self.plan.identity, inherited, hashes)


def _report_losses(plan: StudyPlan) -> Iterator[str]:
    if not (lost := losses(plan.study)):
        return
    earlier = Path(STUDY_FILE)
    if earlier.is_file() and file_digest(earlier) != digest(plan.text):
        where = f"The earlier study file is kept as {_keep(earlier)}"
    else:
        where = "The earlier study is recorded in logs/"
    yield f"The tables shrink: {lost}. {where}, and its runs stay in results/jobs/."


def _is_output(path: str) -> bool:
    """A manifest may come from anyone, and must not move files elsewhere."""
    parts = Path(path).parts
    inside = parts[:1] in (("results",), ("figures",)) and ".." not in parts
    return inside and parts[:2] != ("results", "jobs")


def _keep(path: Path, move: bool = False) -> Path:
    """A copy in replaced/, numbered if an earlier one differs."""
    names = (f"{path.stem}{f'.{number}' * (number > 1)}{path.suffix}" for number in count(1))
    sha = file_digest(path)
    copy = next(
        copy
        for copy in (REPLACED / path.with_name(name) for name in names)
        if not os.path.lexists(copy) or (sha and file_digest(copy) == sha)
    )
    copy.parent.mkdir(parents=True, exist_ok=True)
    if move or sha is None:  # What cannot be read, such as a folder, can still be moved.
        shutil.move(path, copy)
    else:
        write_file(copy, path.read_bytes())
    return copy


def _some(paths: list[Path]) -> str:
    more = len(paths) - NAMES_SHOWN
    return ", ".join(map(str, paths[:NAMES_SHOWN])) + f" and {more} more" * (more > 0)


def pull_back_dates(paths: list[str]) -> None:
    """Snakemake fails a job whose input is dated after its output, as an archive's may be."""
    now = time.time()
    for path in map(Path, paths):
        if path.exists() and path.stat().st_mtime > now - 1:
            os.utime(path, (now - 1, now - 1))
