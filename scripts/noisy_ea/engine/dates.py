"""Files' dates, by which Snakemake decides what to run, set so that our seal decides instead."""

import atexit
import os
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from noisy_ea.support.errors import InputError

# More than the two seconds to which the coarsest file systems round a date.
CLEARLY_LATER = 3


def file_newer_than(paths: Iterable[str]) -> str:
    """Create an empty file that is newer than all of these, and return its path.

    As an input, it makes Snakemake run a job again. It lasts until this process ends.
    """
    dates = (path.stat().st_mtime for path in map(Path, paths) if path.exists())
    later = max([time.time(), *dates]) + CLEARLY_LATER
    descriptor, name = tempfile.mkstemp(prefix="out-of-date-", dir=".snakemake")
    os.close(descriptor)
    atexit.register(Path(name).unlink, missing_ok=True)
    os.utime(name, (later, later))
    return os.path.relpath(name)


def check_dates_can_be_set() -> None:
    """Raise InputError if the output folder refuses to set a file's date, as some shares do."""
    existing = [folder for folder in (Path("results"), Path("figures")) if folder.is_dir()]
    for folder in existing or [Path()]:
        with tempfile.NamedTemporaryFile(dir=folder, prefix=".", suffix=".partial") as probe:
            try:
                os.utime(probe.name)
            except OSError as error:
                raise InputError(
                    f"{folder.resolve()} does not allow setting a file's date ({error.strerror}), "
                    "which Snakemake does for every output. Run in another folder, and copy the "
                    "results here"
                ) from None


def pull_back_dates(paths: Iterable[str]) -> None:
    """Move modification times that lie in the future to the past.

    Snakemake fails a job whose input is newer than its output.
    """
    now = time.time()
    for path in map(Path, paths):
        if path.exists() and path.stat().st_mtime > now - 1:
            os.utime(path, (now - 1, now - 1))
