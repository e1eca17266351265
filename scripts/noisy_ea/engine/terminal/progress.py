"""The progress of a run: a bar on a terminal, and a few plain lines anywhere else."""

import atexit
import os
import sys
import threading
import time
from collections.abc import Iterable, Mapping
from typing import Any

from noisy_ea.engine.launch import BAR_VARIABLE
from noisy_ea.render.numbers import duration
from noisy_ea.support.display import only_display

BAR = "{percentage:3.0f}% |{bar}| {elapsed} so far, {remaining} left"
TICK_SECONDS = 0.25
PLAIN_LINES = 5
# A job that is still running counts as done up to this share.
NEARLY = 0.9


class Progress:
    """The share of the work that is done, with each job weighted by its expected time."""

    def __init__(self) -> None:
        self._lock = threading.RLock()  # A signal's handler may log while it is held.
        self._seconds: dict[int, float] = {}
        self._running: set[int] = set()
        self._total = self._done = self._began = 0.0
        self._bar: Any = None

    def begin(self, seconds: Mapping[int, float]) -> None:
        """Start showing the progress. `seconds` maps each job's id to its expected time."""
        with self._lock:
            self._seconds, self._total = dict(seconds), sum(seconds.values())
            self._began = time.monotonic()
            if self._seconds and _wants_bar():
                self._begin_bar()

    @only_display()
    def _begin_bar(self) -> None:
        """Draw the bar. If that fails, plain lines are printed instead."""
        from tqdm import tqdm

        tqdm.set_lock(self._lock)  # tqdm's own lock is a semaphore, which would outlive a kill.
        self._bar = tqdm(
            total=self._total, bar_format=BAR, smoothing=0, leave=False, dynamic_ncols=True
        )
        atexit.register(self.end)
        threading.Thread(target=self._keep_drawing, daemon=True).start()

    def started(self, jobs: Iterable[int]) -> None:
        """Note that the jobs with these ids are running."""
        with self._lock:
            self._running.update(self._seconds.keys() & jobs)

    def finished(self, job: int) -> None:
        """Note that a job is done. Without a bar, print a line after each fifth of the work."""
        with self._lock:
            if job not in self._seconds:
                return
            self._running.discard(job)
            before = self._done / self._total
            self._done += self._seconds.pop(job)
            share = self._done / self._total
            is_due = int(PLAIN_LINES * share) > int(PLAIN_LINES * before)
            if is_due and self._seconds and self._bar is None:
                left = duration(self._elapsed() * (self._total / self._reached() - 1))
                print(f"{share:.0%} of the work is done; about {left} left", file=sys.stderr)

    def make_room(self) -> None:
        """Clear the bar so that a message can be printed. It is soon redrawn below that."""
        with self._lock:
            if self._bar is not None:
                self._bar.clear()

    def end(self) -> None:
        """Remove the bar, and ignore all further jobs."""
        with self._lock:
            if self._bar is not None:
                self._bar.close()
            self._bar, self._seconds, self._running = None, {}, set()

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _reached(self) -> float:
        """Return the seconds of work done, including an estimate for the running jobs."""
        under_way = NEARLY * sum(self._seconds[job] for job in self._running)
        return min(max(self._elapsed(), self._done), self._done + under_way)

    @only_display()
    def _keep_drawing(self) -> None:
        while True:
            time.sleep(TICK_SECONDS)
            with self._lock:
                if self._bar is None:
                    return
                self._bar.n = min(max(self._bar.n, self._reached()), self._total)
                self._bar.refresh()


def _wants_bar() -> bool:
    if BAR_VARIABLE in os.environ:
        return True
    if not sys.stderr.isatty() or os.environ.get("CI"):
        return False
    return min(os.get_terminal_size(sys.stderr.fileno())) > 2  # Some report 0 × 0.
