"""The folder replaced/, in which a run keeps every file that it would otherwise destroy."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from noisy_ea.pipeline.targets import Target
from noisy_ea.support.files import file_digest, write_file

REPLACED = Path("replaced")


def copy_aside(path: Path) -> Path:
    """Copy a file into replaced/, and return the path of the copy."""
    if file_digest(path) is None:  # What cannot be read, such as a folder, can still be moved.
        return move_aside(path)
    write_file(place := _place_for(path), path.read_bytes())
    return place


def move_aside(path: Path) -> Path:
    """Move a file into replaced/, and return its new path."""
    place = _place_for(path)
    place.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(path, place)
    return place


def last_finished(target: Target) -> Path:
    """Return the folder that holds a copy of the last finished run, until the next has finished.

    Snakemake deletes an output before it makes it again, so a run that fails would lose it.
    """
    return REPLACED / f"last-finished-{target.name}"


def keep_last_finished(target: Target, paths: Iterable[str]) -> None:
    """Add these files to that copy. What an earlier unfinished run has copied stays."""
    for path in map(Path, paths):
        copy = last_finished(target) / path
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.unlink(missing_ok=True)
        try:  # A hard link takes no space, and is safe since we never write a file in place.
            os.link(path.resolve(), copy)
        except OSError:
            write_file(copy, path.read_bytes())


def discard_last_finished(target: Target) -> None:
    """Delete that copy, and replaced/ too if that leaves it empty."""
    shutil.rmtree(last_finished(target), ignore_errors=True)
    with suppress(OSError):
        REPLACED.rmdir()


def _place_for(path: Path) -> Path:
    """Return the file's path in replaced/, with a number if a different file is there already."""
    sha256, place, number = file_digest(path), REPLACED / path, 1
    while os.path.lexists(place) and not (sha256 and file_digest(place) == sha256):
        number += 1
        place = REPLACED / path.with_stem(f"{path.stem}.{number}")
    return place
