"""Read the file of a user's function. It is only read here, and never run."""

import re
from pathlib import Path

from noisy_ea.study.document import Document

# The file has no folder, so that its copy can stand beside the study in the output folder.
FILE_AND_FUNCTION = re.compile(r"\w[\w .-]*\.py:\w+")


def file_of(code: str) -> str:
    """Return the file's name in a text such as mine.py:name."""
    return code.partition(":")[0]


def read_sources(document: Document, config: dict, folder: Path) -> dict[str, bytes]:
    """Return the content of each file that an algorithm's `code` names, by the file's name."""
    sources = {}
    for experiment, entry in config["experiments"].items():
        for algorithm, own in entry["algorithms"].items():
            if "code" not in own:
                continue
            keys = "experiments", experiment, "algorithms", algorithm, "code"
            if not FILE_AND_FUNCTION.fullmatch(own["code"]):
                wanted = "a file beside the study and a function in it, such as mine.py:name"
                raise document.error(keys, f"must name {wanted}, not {own['code']!r}")
            path = folder / file_of(own["code"])
            try:
                sources[path.name] = path.read_bytes()
            except OSError as error:
                raise document.error(keys, f"cannot be read: {path}: {error.strerror}") from None
    return sources
