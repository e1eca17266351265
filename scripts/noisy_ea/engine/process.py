"""What every command sets up first, before it loads any library."""

import os
import signal
import sys

from noisy_ea.engine import signals
from noisy_ea.support.display import protect_streams

# The id of a program of ours that has started this process, and whose end is to end it too.
CALLER_VARIABLE = "NOISY_EA_CALLER"


def set_up() -> None:
    signals.exit_at_once()
    _use_utf_8()
    protect_streams()
    if caller := os.environ.pop(CALLER_VARIABLE, None):
        signals.when_parent_ends(int(caller), lambda: os.kill(os.getpid(), signal.SIGTERM))


def _use_utf_8() -> None:
    """Start again if need be, so that files and their names are UTF-8 in any locale."""
    if sys.getfilesystemencoding() == "utf-8" or os.environ.get("PYTHONUTF8") == "1":
        return
    terminal = {"PYTHONIOENCODING": sys.getfilesystemencoding()}
    command = [sys.executable, *sys.orig_argv[1:]]
    os.execve(sys.executable, command, terminal | os.environ | {"PYTHONUTF8": "1"})
