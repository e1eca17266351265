"""Worker processes, for steps that would hold the GIL and so stall Snakemake's scheduler.

We do not use `multiprocessing`, whose workers import the caller's script again, and outlive a
parent that is killed.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any, BinaryIO, NamedTuple

from noisy_ea.engine.signals import when_parent_ends
from noisy_ea.support import interrupt
from noisy_ea.support.display import protect_streams
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PACKAGE

# The most workers for tables and figures. Each holds its own copy of the libraries.
FEW = 4
STANDARD_ERROR = 2
ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONUTF8": "1",
    # matplotlib refuses to load with a backend that is not installed, and notebooks export theirs.
    "MPLBACKEND": "agg",
}
# A worker that has closed its pipe gets this long to end by itself, so that we learn why it did.
SECONDS_TO_END = 10


class _Worker(NamedTuple):
    """A process with two pipes of its own, since anything may print to its standard streams."""

    process: subprocess.Popen
    questions: BinaryIO
    answers: BinaryIO


class _WorkerDiedError(Exception):
    """A worker ended without an answer. The message says how."""


class Workers:
    """A pool of worker processes, started on demand. With a count of 0, calls run here."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._few, self._all = threading.Semaphore(min(count, FEW)), threading.Semaphore(count)
        self._lock = threading.RLock()  # A signal's handler may stop the thread that holds it.
        self._idle: list[_Worker] = []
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
            try:
                value, error = self._ask_twice(question)
            except _WorkerDiedError as death:
                raise ChildProcessError(f"the process for {function.__name__} {death}") from None
        if error:
            raise error
        return value

    def stop(self) -> None:
        """Kill all workers."""
        with self._lock:
            for process in self._started:
                process.kill()

    def _ask_twice(self, question: bytes) -> tuple[Any, Exception | None]:
        """Ask a worker, and ask another one if the first dies."""
        with suppress(_WorkerDiedError):
            return self._ask(question)
        return self._ask(question)

    def _ask(self, question: bytes) -> tuple[Any, Exception | None]:
        """Send a pickled call to a worker, and return its result and its exception."""
        worker = self._take()
        try:
            worker.questions.write(question)
            worker.questions.flush()
            answer = pickle.load(worker.answers)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            interrupt.checkpoint()
            raise _WorkerDiedError(_how_it_ended(worker.process)) from None
        with self._lock:
            self._idle.append(worker)
        return answer

    def _take(self) -> _Worker:
        """Return an idle worker, or else start a new one."""
        with self._lock:
            interrupt.checkpoint()
            self._idle = [worker for worker in self._idle if worker.process.poll() is None]
            if self._idle:
                return self._idle.pop(0)
            worker = _start_worker()
            self._started.append(worker.process)
            return worker


def _start_worker() -> _Worker:
    # Not sys.path, to which Snakemake adds the folders of its rule files.
    paths = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    (their_questions, questions), (answers, their_answers) = os.pipe(), os.pipe()
    theirs = their_questions, their_answers
    start = partial(
        subprocess.Popen,
        [sys.executable, "-P", "-m", __name__, *map(str, (os.getpid(), *theirs))],
        stdin=subprocess.DEVNULL,
        stdout=STANDARD_ERROR,  # Our standard output may be a result, as for --dag.
        pass_fds=theirs,
        env=os.environ | ENVIRONMENT | {"PYTHONPATH": paths},
    )
    try:
        # In a group of its own it does not get Ctrl-C, which is for the parent to handle.
        process = start(process_group=0)
    except PermissionError:  # A sandbox may refuse a new group.
        process = start()
    finally:
        for descriptor in theirs:
            os.close(descriptor)
    return _Worker(process, os.fdopen(questions, "wb"), os.fdopen(answers, "rb"))


def _how_it_ended(process: subprocess.Popen) -> str:
    """Wait for a worker that has stopped answering, and describe its end."""
    try:
        status = process.wait(SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
        return "stopped answering"
    if status >= 0:
        return f"ended with the exit status {status}"
    if status == -signal.SIGKILL:
        return "was killed by SIGKILL; is memory short?"
    return f"was killed by signal {-status} ({signal.strsignal(-status)})"


def _serve(parent: int, question_pipe: int, answer_pipe: int) -> None:
    """Answer the parent's calls until it ends. This is a worker's main loop."""
    gc.set_threshold(100_000)  # Most objects are the libraries', and stay.
    with suppress(OSError):  # A sandbox may refuse it.
        os.nice(10)  # Our work can fill the gaps that the simulations leave, but not the reverse.
    for pipe in (question_pipe, answer_pipe):
        os.set_inheritable(pipe, False)
    questions, answers = os.fdopen(question_pipe, "rb"), os.fdopen(answer_pipe, "wb")
    protect_streams()
    when_parent_ends(parent, lambda: os._exit(1))
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_answer(*pickle.load(questions)), answers)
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
    _serve(*map(int, sys.argv[1:]))
