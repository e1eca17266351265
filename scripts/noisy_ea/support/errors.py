"""The error that reports bad input to users, and the way to show it without a traceback."""

import difflib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Something the user supplied is wrong. The message names the cause and the fix."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key  # Lets a study file point at the line that holds the value.


def likely_meant(typed: str, choices: Iterable[str]) -> str | None:
    """Return the choice of which the text is probably a misspelling, if there is one."""
    # The default cutoff of 0.6 would take twomax for onemax.
    close = difflib.get_close_matches(typed, list(choices), n=1, cutoff=0.75)
    return close[0] if close else None


@contextmanager
def plain_errors() -> Iterator[None]:
    """On an InputError or OSError, exit with its message alone, which a traceback would bury."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
