"""The lock that allows only one run at a time in a folder."""

import fcntl
import os
import socket
from contextlib import suppress
from pathlib import Path

from noisy_ea.support.display import warn
from noisy_ea.support.errors import InputError

LOCK = Path(".snakemake/noisy-ea.lock")


def lock_folder() -> None:
    """Lock the current folder, or raise InputError if another run has locked it.

    Unlike Snakemake's lock, this one is released when the process ends, even by a kill.
    """
    descriptor = os.open(LOCK, os.O_CREAT | os.O_RDWR, 0o666)  # Stays open until the process ends.
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        holder = os.read(descriptor, 200).decode(errors="replace") or "it is just starting"
        raise InputError(
            f"another run holds the lock on {Path.cwd()} ({holder}). Wait for it, stop it, or use "
            "another folder."
        ) from None
    except OSError as error:  # Some cluster file systems have no locks.
        warn(f"cannot lock this folder ({error.strerror})")
    with suppress(OSError):
        os.ftruncate(descriptor, 0)
        os.write(descriptor, f"process {os.getpid()} on {socket.gethostname()}".encode())
