"""Compare vector figures and articles by their text and their coordinates."""

import io
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pypdf import PdfReader
from pypdf.errors import PyPdfError

# Processors round differently, which shows in the last of a coordinate's six or seven digits.
RELATIVE, ABSOLUTE = 2e-6, 2e-5
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
# An SVG names a path by the hash of its coordinates.
HASHED_NAME = re.compile(r"\b[mpC][0-9a-f_]{10,}\b")


def same_drawing(stored: Path, rebuilt: Path) -> bool:
    """Return whether two files have the same text, and the same numbers up to rounding."""
    try:
        old, new = (NUMBER.split(_source(path)) for path in (stored, rebuilt))
    except PyPdfError:
        return False
    same_text = old[::2] == new[::2]
    if not (same_text and all(map(_close, old[1::2], new[1::2]))):
        return False
    # A PDF's commands refer to letters by number, so compare the letters too.
    return stored.suffix != ".pdf" or same_words(stored, rebuilt)


def same_words(stored: Path, rebuilt: Path) -> bool:
    """Return whether two PDFs have the same text, wherever their lines break."""
    try:
        return _words(stored) == _words(rebuilt)
    except PyPdfError:
        return False


def _close(old: str, new: str) -> bool:
    if old.isdecimal() and new.isdecimal():
        return old == new
    return math.isclose(float(old), float(new), rel_tol=RELATIVE, abs_tol=ABSOLUTE)


def _words(path: Path) -> str:
    text = "".join(page.extract_text() for page in _pages(path))
    return re.sub(r"[\s\N{SOFT HYPHEN}-]", "", text)


def _pages(path: Path) -> Any:
    return PdfReader(io.BytesIO(path.read_bytes())).pages


def _source(path: Path) -> str:
    """Return the file's drawing commands as text."""
    if path.suffix != ".pdf":
        return HASHED_NAME.sub("name", path.read_text("utf-8", "replace"))
    parts = []
    for page in _pages(path):
        streams = [page.get_contents().get_data(), *_embedded(page)]
        parts += [stream.decode("latin-1") for stream in streams]
    return "\n".join(parts)


def _embedded(holder: Any) -> Iterator[bytes]:
    """Yield the drawings that a PDF's page embeds, such as markers and whole figures."""
    resources = holder["/Resources"] if "/Resources" in holder else {}  # noqa: SIM401 (No reference.)
    for reference in resources["/XObject"].values() if "/XObject" in resources else ():
        drawing = reference.get_object()
        yield drawing.get_data()
        yield from _embedded(drawing)
