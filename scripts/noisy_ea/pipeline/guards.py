"""What makes a run safe to interrupt and to restart."""

import fcntl
import os
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from types import FrameType

from noisy_ea import interrupt
from noisy_ea.errors import InputError

LOCK = Path(".snakemake/noisy-ea.lock")


def lock_folder() -> None:
    """Unlike Snakemake's lock, this one ends with the process, however that dies."""
    descriptor = os.open(LOCK, os.O_CREAT | os.O_RDWR, 0o666)  # Stays open until the process ends.
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(
            f"another run holds the lock on {Path.cwd()}. Wait for it, or use another folder."
        ) from None
    except OSError as error:  # Some cluster file systems have no locks.
        print(f"warning: cannot lock this folder ({error.strerror})", file=sys.stderr)


def forward_interrupts(stop_workers: Callable[[], None]) -> None:
    """Snakemake waits for running jobs after Ctrl-C or SIGTERM, so they must hear of it too."""

    def stop(_signal: int, _frame: FrameType | None) -> None:
        interrupt.requested.set()
        stop_workers()
        raise KeyboardInterrupt

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, stop)
