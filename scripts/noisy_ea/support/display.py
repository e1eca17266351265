"""Output that cannot fail, so that a broken terminal or pipe never stops the work."""

import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

# Substitutes for an encoding that lacks these. Other Greek letters are spelled out by name.
STAND_INS = {
    "λ": "lambda",
    "−": "-",
    "±": "+/-",
    "²": "^2",
    "√": "sqrt ",
    "≤": "<=",
    "≥": ">=",
    "×": "x",
    "⌊": "floor(",
    "⌋": ")",
    "⌈": "ceil(",
    "⌉": ")",
}


class SafeStream:
    """A text stream that replaces what it cannot encode, and stays silent after an error."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: Exception | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._noting_failure():
            if not self.failure:
                self._stream.write(readable(text, self._stream.encoding or "utf-8"))
        return len(text)

    def flush(self) -> None:
        with self._noting_failure():
            if not self.failure:
                self._stream.flush()

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as error:
            self.failure = error


def protect_streams() -> None:
    """Wrap sys.stdout and sys.stderr in a SafeStream, for the rest of the process."""
    for number, name in ((1, "stdout"), (2, "stderr")):
        stream = getattr(sys, name)
        if stream is None:  # It was closed. The next file to be opened would take its number.
            discard(number)
            stream = os.fdopen(number, "w", closefd=False)
        if not isinstance(stream, SafeStream):
            setattr(sys, name, SafeStream(stream))


def warn(message: str) -> None:
    """Print a warning to the standard error stream."""
    print(f"warning: {message}", file=sys.stderr)


def discard(descriptor: int) -> None:
    """Redirect a file descriptor to the null device."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    os.set_inheritable(descriptor, True)


@contextmanager
def only_display() -> Iterator[None]:
    """Turn any exception into a warning. Use it around code that only shows something."""
    try:
        yield
    except Exception as error:
        warn(f"the display failed, and the work goes on: {error!r}")


def readable(text: str, encoding: str) -> str:
    """Replace each character that the encoding lacks by a readable substitute."""
    if _fits(text, encoding):
        return text
    return "".join(c if _fits(c, encoding) else _stand_in(c) for c in text)


def _fits(text: str, encoding: str) -> bool:
    with suppress(UnicodeError):
        text.encode(encoding)
        return True
    return False


def _stand_in(character: str) -> str:
    if character in STAND_INS:
        return STAND_INS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return bare or f"(U+{ord(character):04X})"
