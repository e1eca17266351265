"""Processes for all that would hold the GIL, which Snakemake's scheduler needs for itself.

Not multiprocessing: its workers import the caller's main script again, and outlive `kill -9`.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from noisy_ea import interrupt
from noisy_ea.errors import InputError
from noisy_ea.locations import PACKAGE

# Each holds its own copy of the libraries, and there is rarely work for more.
FEW = 4


class Workers:
    """Started on demand. With a count of 0, calls are made in this process."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._few = threading.Semaphore(min(count, FEW))
        self._all = threading.Semaphore(count)
        self._idle: list[subprocess.Popen] = []
        self._started: list[subprocess.Popen] = []

    def call(self, function: Callable[..., Any], *arguments: Any, wide: bool = False) -> Any:
        """A `wide` call may take any core."""
        if not self.count:
            return function(*arguments)
        if not wide:
            with self._few:
                return self.call(function, *arguments, wide=True)
        with self._all:
            interrupt.checkpoint()
            try:
                process = self._idle.pop(0)
            except IndexError:
                process = self._start()
            answer = _ask(process, function, arguments)
            self._idle.append(process)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def stop(self) -> None:
        for process in self._started:
            process.kill()

    def _start(self) -> subprocess.Popen:
        # Not sys.path, to which Snakemake adds the folders of its rule files.
        paths = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
            process_group=0,  # Ctrl-C is for the parent, which then stops its workers.
        )
        self._started.append(process)
        return process


def _ask(process: subprocess.Popen, function: Callable[..., Any], arguments: tuple) -> Any:
    assert process.stdin
    assert process.stdout
    try:
        pickle.dump((function, arguments), process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        interrupt.checkpoint()
        raise ChildProcessError(
            f"the process for {function.__name__} died; is memory short?"
        ) from None


def _serve() -> None:
    gc.set_threshold(100_000)  # Most objects are the libraries', and stay.
    os.nice(5)  # Our work can fill the gaps that the simulations leave, but not the reverse.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not get into the answers.
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = function(*arguments)
            except (InputError, OSError) as error:
                answer = error
            except Exception as error:
                sys.excepthook(type(error), error, error.__traceback__)
                answer = RuntimeError(f"{function.__name__} failed: {error!r}")
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


if __name__ == "__main__":
    _serve()
