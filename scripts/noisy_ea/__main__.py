"""The entry point of `python -m noisy_ea`."""

import sys

if not sys.flags.safe_path:
    del sys.path[0]  # The current directory, where a user's random.py would hide Python's.

from noisy_ea.cli import main

main()
