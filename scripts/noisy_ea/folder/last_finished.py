"""A copy of the last finished run's outputs, which is kept until the next run has finished.

Snakemake deletes an output before it makes it again, so a run that fails or is killed would lose
it. The copy has the layout of an output folder, and `Results` can open it.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from noisy_ea.folder.manifest import MANIFEST, read_manifest
from noisy_ea.folder.replaced import REPLACED
from noisy_ea.pipeline.targets import Target
from noisy_ea.support.files import file_digest, write_file


class LastFinished:
    """The copy of one target's outputs, in replaced/."""

    def __init__(self, target: Target) -> None:
        self._results = Path(target.results)
        self.folder = REPLACED / f"last-finished-{target.name}"

    def keep(self, paths: list[str]) -> None:
        """Copy the manifest, and each of these outputs that is still as the manifest records it.

        What an earlier unfinished run has copied stays, since the original may be gone by now.
        """
        manifest = read_manifest(self._results)
        if manifest is None:
            return
        intact = [path for path in paths if file_digest(path) == manifest.sha256[path]]
        for path in (*map(Path, intact), self._results / MANIFEST):
            if path.is_file():
                _link_or_copy(path, self.folder / path)

    def discard(self) -> None:
        """Delete the copy, and replaced/ too if that leaves it empty."""
        shutil.rmtree(self.folder, ignore_errors=True)
        with suppress(OSError):
            REPLACED.rmdir()


def _link_or_copy(source: Path, copy: Path) -> None:
    """Make a hard link, which takes no space and is safe since we never write a file in place."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.unlink(missing_ok=True)
    try:
        os.link(source.resolve(), copy)
    except OSError:  # Some file systems have no hard links.
        write_file(copy, source.read_bytes())
