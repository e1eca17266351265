"""The files' modification times, which Snakemake sets and compares, although we ignore them."""

import os
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from noisy_ea.support.errors import InputError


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
