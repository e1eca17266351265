"""Make Ctrl-C and SIGTERM end a command at any moment, with one line and the status 130."""

import atexit
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from noisy_ea.support import display, interrupt

SIGNALS, STATUS = (signal.SIGINT, signal.SIGTERM), 130
# This signal only wakes the main thread. Nothing else uses it.
NUDGE = signal.SIGURG
# An exception inside these can lose a task or leave a lock held, and the exit then waits for ever.
DELICATE_PACKAGES = ("asyncio", "concurrent", "logging", "queue", "threading")
# These functions of theirs only wait, perhaps for hours, and are safe to interrupt.
WAITS = ("wait", "join", "_wait_for_tstate_lock")
PUT_OFF_SECONDS = 0.01
POLL_SECONDS = 0.1


def exit_at_once(clean_up: Callable[[], None] = lambda: None) -> None:
    """Make a signal call `clean_up` and end the process, without unwinding the stack.

    Nothing is lost by that, since every file is written atomically.
    """

    def stop(_signal: int, _frame: FrameType | None) -> None:
        try:
            _announce()
            clean_up()
        finally:
            os._exit(STATUS)

    _handle_with(stop)


@contextmanager
def cleaning_up(clean_up: Callable[[], None]) -> Iterator[None]:
    """Within this block, make a signal call `clean_up` before it ends the process."""
    before = {number: signal.getsignal(number) for number in SIGNALS}
    exit_at_once(clean_up)
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def exit_through_snakemake(stop_workers: Callable[[], None], silently: bool) -> None:
    """Make a signal raise SystemExit, so that Snakemake can cancel cluster jobs and unlock.

    If `silently`, Snakemake's own report of the failure is suppressed.
    """

    def stop(_signal: int, frame: FrameType | None) -> None:
        if frame and _is_delicate(frame):
            # An exception here could leave a lock held, so a timer calls us again shortly.
            signal.signal(signal.SIGALRM, stop)
            signal.setitimer(signal.ITIMER_REAL, PUT_OFF_SECONDS, PUT_OFF_SECONDS)
            return
        signal.setitimer(signal.ITIMER_REAL, 0)
        if silently:  # Snakemake would report a failure of the workflow, and give status 1.
            _announce()
            atexit.register(os._exit, STATUS)
        interrupt.requested.set()  # Snakemake waits for running jobs, so they must hear of it.
        stop_workers()
        sys.exit(STATUS)

    _handle_with(stop)


def when_parent_ends(parent: int, action: Callable[[], None]) -> None:
    """Start a thread that calls `action` once the process that started this one has ended."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(POLL_SECONDS)
        action()

    threading.Thread(target=watch, daemon=True).start()


def _handle_with(handler: Callable[[int, FrameType | None], None]) -> None:
    if threading.current_thread() is threading.main_thread():
        for number in SIGNALS:
            signal.signal(number, handler)
        _wake_main_thread_on_signals()


def _wake_main_thread_on_signals() -> None:
    """Start a thread that wakes the main thread whenever a signal arrives.

    Python runs handlers only in the main thread, which keeps sleeping if the system delivers the
    signal to another one.
    """
    # Python can tell whether a descriptor is set only by replacing it. If one is, we put it back.
    if (present := signal.set_wakeup_fd(-1)) != -1:
        signal.set_wakeup_fd(present)
        return
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer)
    signal.signal(NUDGE, lambda _signal, _frame: None)
    main = threading.get_ident()

    def watch() -> None:
        while number := os.read(reader, 1):
            if number[0] != NUDGE:
                signal.pthread_kill(main, NUDGE)

    threading.Thread(target=watch, daemon=True).start()


def _announce() -> None:
    """Print "Interrupted.", and discard all later output.

    This bypasses Python's streams, since the signal may have interrupted a write to them.
    """
    with suppress(OSError):
        os.write(2, b"\r\x1b[KInterrupted.\n" if os.isatty(2) else b"Interrupted.\n")
    for descriptor in (1, 2):
        display.discard(descriptor)


def _is_delicate(frame: FrameType) -> bool:
    """Return whether an exception in this frame could leave a lock held or lose a task."""
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    return package in DELICATE_PACKAGES and frame.f_code.co_name not in WAITS
