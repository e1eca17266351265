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

    def begin(self, code: str) -> None:
        """Mark the start of a run, with the hash that the code has at that moment."""
        append_line(self._path, f"{BEGINNING}{code}")

    def note(self, path: str, content: str | bytes) -> None:
        """Record that this content is about to be written to this path."""
        append_line(self._path, f"{digest(content)} {path}")

    def entries(self) -> set[tuple[str, str]]:
        """Return each noted path with its hash, from this run and from unfinished earlier ones."""
        return set(_entries(read_lines(self._path)))

    def this_run(self) -> tuple[str, dict[str, str]]:
        """Return the code's hash at the last `begin`, and that of each file noted since."""
        lines = read_lines(self._path)
        for number in reversed(range(len(lines))):
            if lines[number].startswith(BEGINNING):
                return lines[number].removeprefix(BEGINNING), dict(_entries(lines[number:]))
        return "", {}

    def discard(self) -> None:
        self._path.unlink(missing_ok=True)


def _entries(lines: list[str]) -> list[tuple[str, str]]:
    return [(path, sha256) for sha256, _, path in (line.partition(" ") for line in lines) if path]
