"""A thread-safe cache, for work that must be done only once."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")


class Once(Generic[Key, Result]):
    """A function of one argument whose results are cached, behind a lock.

    A failure is not cached. So if a job is retried, a check that failed is made again.
    """

    def __init__(self, work: Callable[[Key], Result]) -> None:
        self._work, self._lock = work, threading.Lock()
        self._results: dict[Key, Result] = {}

    def __call__(self, key: Key) -> Result:
        with self._lock:
            if key not in self._results:
                self._results[key] = self._work(key)
            return self._results[key]

    def results(self) -> list[Result]:
        """Return all results so far."""
        with self._lock:
            return list(self._results.values())
