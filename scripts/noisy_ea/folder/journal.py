"""The journal, in which a run notes the hash of each output before it writes that output.

After a crash, the journal shows which files we wrote, so they are not mistaken for the user's.
"""

from pathlib import Path

from noisy_ea.pipeline.targets import JOBS, Target
from noisy_ea.support.files import append_line, digest, read_lines

BEGINNING = "begun"


class Journal:
    """One target's journal. A finished run deletes it, and writes the manifest instead."""

    def __init__(self, target: Target, folder: Path = Path()) -> None:
        self._path = folder / JOBS / f"{target.name}.journal"

    def begin(self) -> None:
        """Mark the start of a run."""
        append_line(self._path, BEGINNING)

    def note(self, path: str, content: str | bytes) -> None:
        """Record that this content is about to be written to this path."""
        append_line(self._path, f"{digest(content)} {path}")

    def entries(self) -> set[tuple[str, str]]:
        """Return each noted path with its hash, from this run and from unfinished earlier ones."""
        return _entries(read_lines(self._path))

    def written_in_this_run(self) -> set[str]:
        """Return the paths that were noted since the last `begin`."""
        lines = read_lines(self._path)
        beginnings = [number for number, line in enumerate(lines) if line == BEGINNING]
        return {path for path, _ in _entries(lines[beginnings[-1] :] if beginnings else [])}

    def discard(self) -> None:
        self._path.unlink(missing_ok=True)


def _entries(lines: list[str]) -> set[tuple[str, str]]:
    return {(path, sha256) for sha256, _, path in (line.partition(" ") for line in lines) if path}
