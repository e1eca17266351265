"""The folder replaced/, in which a run keeps every file that it would otherwise destroy."""

import os
import shutil
from pathlib import Path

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


def _place_for(path: Path) -> Path:
    """Return the file's path in replaced/, with a number if a different file is there already."""
    sha256, place, number = file_digest(path), REPLACED / path, 1
    while os.path.lexists(place) and not (sha256 and file_digest(place) == sha256):
        number += 1
        place = REPLACED / path.with_stem(f"{path.stem}.{number}")
    return place
