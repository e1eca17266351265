"""The user's consent to run the Python code that a study names.

It travels in the environment, which a cluster's jobs inherit and no study or override can set.
"""

import os
from collections.abc import Collection

from noisy_ea.support.errors import InputError

VARIABLE = "NOISY_EA_ALLOW_CODE"


def set_consent(is_given: bool) -> None:
    """Record whether the command has --allow-code, whatever the environment said before."""
    os.environ[VARIABLE] = "1" if is_given else "0"


def require_consent(files: Collection[str]) -> None:
    """Raise InputError if there are files of code, and the user has not allowed them to run."""
    if files and os.environ.get(VARIABLE) != "1":
        raise InputError(
            f"the study runs the Python code in {', '.join(files)}, which can do "
            "anything that you can. If you trust it, add --allow-code. `run_study` takes "
            f"allow_code=True instead, and bare snakemake the environment variable {VARIABLE}=1"
        )
