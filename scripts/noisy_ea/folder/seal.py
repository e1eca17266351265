"""The seal tells whether the outputs are what the present configuration and code would make.

Snakemake cannot tell that: a fresh clone has outputs but no metadata, and dates say nothing after a
`git checkout` or in an unpacked archive. So a finished run records one hash of the configuration,
the code, the libraries' versions, the runs and the outputs. That hash is the seal. If it no longer
matches, every step except the simulations is done again.
"""

from pathlib import Path

from noisy_ea.folder.outputs import Folder
from noisy_ea.pipeline.targets import JOBS
from noisy_ea.support.files import file_digest, fingerprint, read_lines, write_file
from noisy_ea.support.libraries import FOR_OUTPUTS, NUMERICAL, versions
from noisy_ea.support.locations import PACKAGE, ROOT


class Seal:
    """The seal of one target: the user's study, or the extensions."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._plan = folder, folder.plan
        self._record = Path(f"{JOBS}/{folder.plan.target.name}.seal")

    def intact(self) -> bool:
        """Return whether nothing has changed since the seal was recorded."""
        recorded = read_lines(self._record)
        return bool(recorded) and recorded == [self._state()] and self._folder.is_current()

    def close(self) -> None:
        """Record the present state as the seal."""
        write_file(self._record, self._state())

    def _state(self) -> str:
        """Return the hash of everything that the seal covers."""
        package = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("questions/*/*.jinja")]
        code = sorted([*package, ROOT / "Snakefile", *(ROOT / "workflow").glob("*/*.*")])
        plan = self._plan
        files = [*map(str, code), *plan.run_files, *plan.markers, *plan.outputs]
        libraries = *versions(*NUMERICAL), *versions(*FOR_OUTPUTS)
        return fingerprint(plan.identity, *libraries, *map(file_digest, files))
