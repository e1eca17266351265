"""The progress of a run: a bar on a terminal, and a few plain lines anywhere else."""

import atexit
import os
import sys
import threading
import time
from collections.abc import Mapping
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
        self._simulations: Mapping[str, float] = {}
        self._step_seconds = 0.0
        self._seconds: dict[int, float] = {}  # The expected time of each job that has started.
        self._running: set[int] = set()
        self._total = self._done = self._began = 0.0
        self._bar: Any = None

    def begin(self, simulations: Mapping[str, float], steps: int, step_seconds: float) -> None:
        """Start showing the progress of some steps, and of files of runs with these times."""
        with self._lock:
            self._simulations, self._step_seconds = simulations, step_seconds
            self._total = sum(simulations.values()) + steps * step_seconds
            self._began = time.monotonic()
            if self._total and _wants_bar():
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

    def started(self, job: int, output: str, is_running: bool) -> None:
        """Note that the job with this id and this first output is running, or waits in a queue."""
        with self._lock:
            if self._total:
                self._seconds[job] = self._simulations.get(output, self._step_seconds)
                if is_running:
                    self._running.add(job)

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
            if is_due and share < NEARLY and self._bar is None:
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
            self._bar, self._total, self._seconds, self._running = None, 0, {}, set()

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _reached(self) -> float:
        """Return the predicted seconds of the finished jobs, and a share of the running ones."""
        running = sum(self._seconds[job] for job in self._running)
        # Real time beyond the prediction for the finished jobs is taken as progress on the others.
        overtime = max(self._elapsed() - self._done, 0)
        return self._done + min(overtime, NEARLY * running)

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
