"""The error that reports bad input to users, and the way to show it without a traceback."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Something the user supplied is wrong. The message names the cause and the fix."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key  # Lets a study file point at the line that holds the value.


@contextmanager
def plain_errors() -> Iterator[None]:
    """On an InputError or OSError, exit with its message alone, which a traceback would bury."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
