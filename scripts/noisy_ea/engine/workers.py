"""Worker processes, for steps that would hold the GIL and so stall Snakemake's scheduler.

We do not use `multiprocessing`, whose workers import the caller's script again, and outlive a
parent that is killed.
"""

import atexit
import gc
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any

from noisy_ea.engine.signals import when_parent_ends
from noisy_ea.support import interrupt
from noisy_ea.support.display import protect_streams
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PACKAGE

# The most workers for tables and figures. Each holds its own copy of the libraries.
FEW = 4
ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONUTF8": "1",
    # matplotlib refuses to load with a backend that is not installed, and notebooks export theirs.
    "MPLBACKEND": "agg",
}


class Workers:
    """A pool of worker processes, started on demand. With a count of 0, calls run here."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._few, self._all = threading.Semaphore(min(count, FEW)), threading.Semaphore(count)
        self._lock = threading.RLock()  # A signal's handler may stop the thread that holds it.
        self._idle: list[subprocess.Popen] = []
        self._started: list[subprocess.Popen] = []
        atexit.register(self.stop)

    def use_only_one(self) -> None:
        """Limit the pool to one worker. Call this before the first `call`."""
        self._all = threading.Semaphore(1)

    def call(self, function: Callable[..., Any], *arguments: Any, wide: bool = False) -> Any:
        """Call the function in a worker, and retry once if that worker dies.

        At most FEW calls run at a time, except that `wide` ones may use every worker.
        """
        if not self.count:
            os.environ["MPLBACKEND"] = ENVIRONMENT["MPLBACKEND"]
            return function(*arguments)
        question = pickle.dumps((function, arguments))
        with nullcontext() if wide else self._few, self._all:
            answer = self._ask(question) or self._ask(question)
        if not answer:
            raise ChildProcessError(f"the process for {function.__name__} died; is memory short?")
        value, error = answer
        if error:
            raise error
        return value

    def stop(self) -> None:
        """Kill all workers."""
        with self._lock:
            for process in self._started:
                process.kill()

    def _ask(self, question: bytes) -> tuple[Any, Exception | None] | None:
        """Send a pickled call to a worker. Return its answer, or None if the worker died."""
        process = self._take()
        assert process.stdin
        assert process.stdout
        try:
            process.stdin.write(question)
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            process.kill()
            interrupt.checkpoint()
            return None
        with self._lock:
            self._idle.append(process)
        return answer

    def _take(self) -> subprocess.Popen:
        """Return an idle worker, or else start a new one."""
        # Not sys.path, to which Snakemake adds the folders of its rule files.
        paths = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
        with self._lock:
            interrupt.checkpoint()
            self._idle = [process for process in self._idle if process.poll() is None]
            if self._idle:
                return self._idle.pop(0)
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(os.getpid())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | ENVIRONMENT | {"PYTHONPATH": paths},
                process_group=0,  # Ctrl-C is for the parent, which then stops its workers.
            )
            self._started.append(process)
            return process


def _serve(parent: int) -> None:
    """Answer the parent's calls until it ends. This is a worker's main loop."""
    gc.set_threshold(100_000)  # Most objects are the libraries', and stay.
    os.nice(10)  # Our work can fill the gaps that the simulations leave, but not the reverse.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not get into the answers.
    protect_streams()
    when_parent_ends(parent, lambda: os._exit(1))
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
    os._exit(0)


def _answer(function: Callable[..., Any], arguments: tuple) -> tuple[Any, Exception | None]:
    """Call the function, and return its result and its exception, one of which is None."""
    try:
        return function(*arguments), None
    except (InputError, OSError) as error:
        return None, error
    except Exception:  # As text, the trace reaches Snakemake's log.
        return None, RuntimeError(f"{function.__name__} failed:\n{traceback.format_exc()}")


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
