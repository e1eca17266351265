"""Pass Ctrl-C on to other threads, since Python delivers it only to the main thread."""

import threading

requested = threading.Event()


def checkpoint() -> None:
    """Raise KeyboardInterrupt if Ctrl-C was pressed. Long computations call this regularly."""
    if requested.is_set():
        raise KeyboardInterrupt
