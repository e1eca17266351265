"""A cache in the user's cache folder, for results that are slow to compute."""

import os
import pickle
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from noisy_ea.support.files import file_digest, fingerprint, write_file

Result = TypeVar("Result")


def kept(kind: str, key: object, code: Iterable[Path], compute: Callable[[], Result]) -> Result:
    """Return the result of `compute`, from the cache if it is there.

    It is stored in the subfolder `kind`, under a hash of `key` and of the source files `code`.
    """
    try:
        home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    except RuntimeError:  # The user has no home.
        return compute()
    path = home / "noisy-ea" / kind / f"{fingerprint(key, *map(file_digest, code))}.pickle"
    with suppress(Exception):  # A damaged pickle can raise anything.
        return pickle.loads(path.read_bytes())
    result = compute()
    with suppress(OSError):  # A cache that cannot be written costs only time.
        write_file(path, pickle.dumps(result))
    return result
