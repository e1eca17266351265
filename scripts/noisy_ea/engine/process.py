"""The set-up of the process that every command does first, before it loads any library."""

import os
import signal
import sys

from noisy_ea.engine import signals
from noisy_ea.support.display import protect_streams

# If one of our programs started this process, it puts its id here, and we end when it ends.
CALLER_VARIABLE = "NOISY_EA_CALLER"


def set_up() -> None:
    """Install the signal handlers, switch to UTF-8, and make the standard streams fail-safe."""
    signals.exit_at_once()
    _use_utf_8()
    protect_streams()
    if caller := os.environ.pop(CALLER_VARIABLE, None):
        signals.when_parent_ends(int(caller), lambda: os.kill(os.getpid(), signal.SIGTERM))


def _use_utf_8() -> None:
    """Restart Python if necessary, so that files and their names are UTF-8 in any locale."""
    if sys.getfilesystemencoding() == "utf-8" or os.environ.get("PYTHONUTF8") == "1":
        return
    terminal = {"PYTHONIOENCODING": sys.getfilesystemencoding()}
    command = [sys.executable, *sys.orig_argv[1:]]
    os.execve(sys.executable, command, terminal | os.environ | {"PYTHONUTF8": "1"})
