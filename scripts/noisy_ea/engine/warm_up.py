"""Compile the solver and the simulator early, while a core would otherwise be idle."""

import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from noisy_ea.engine.workers import Workers
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.solved import mean_evaluations

# Solving or running it takes no time, but needs all the compiled functions.
TINY = Setting("plus", n=16, lam=8, q=1)


class WarmUp:
    """The compilation of the solver in the background."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._solver: list[threading.Thread] = []

    def begin_solver(self, workers: Workers, solved: str) -> None:
        """Have one worker compile the solver, unless this folder has exact values already.

        The other workers later load its machine code from numba's cache.
        """

        def solve() -> None:
            with suppress(Exception):  # The first real solve reports any failure.
                workers.call(mean_evaluations, [TINY], None)

        with self._lock:
            if not (self._solver or Path(solved).exists()):
                self._solver.append(threading.Thread(target=solve, daemon=True))
                self._solver[0].start()

    def is_under_way(self) -> bool:
        with self._lock:
            return any(thread.is_alive() for thread in self._solver)

    def wait_for_solver(self) -> None:
        with self._lock:
            for thread in self._solver:
                thread.join()


def load_kernel(settings: Iterable[Setting]) -> None:
    """Compile or load the tuned kernel in this process, if any of these settings needs it."""
    if any(setting.is_plain for setting in settings):
        from noisy_ea.simulation.runner import run_once

        run_once(TINY)
