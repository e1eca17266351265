"""The cache of exact values in an output folder, with one file for each version of the solvers."""

import json
import threading
from collections.abc import Callable, Iterable
from dataclasses import astuple
from functools import cache
from pathlib import Path

from noisy_ea import exact
from noisy_ea.exact.runtime import Runtime
from noisy_ea.model.setting import Setting
from noisy_ea.support.files import append_line, file_digest, fingerprint
from noisy_ea.support.libraries import NUMERICAL, versions
from noisy_ea.support.locations import PACKAGE


def solved_file() -> str:
    """Its name is a hash of the solver's code and libraries, so no value outlives a change."""
    patterns = "model/**/*.py", "exact/**/*.py"
    code = [path for pattern in patterns for path in sorted(PACKAGE.glob(pattern))]
    return f"results/jobs/exact/{fingerprint(*map(file_digest, code), *versions(*NUMERICAL))}.txt"


class Solved:
    """A cache of exact values in a file, to which several processes may append."""

    def __init__(self, path: Path) -> None:
        self._path, self._position = path, 0
        self._values: dict[str, list] = {}
        self._lock = threading.Lock()

    def runtime(self, setting: Setting) -> Runtime:
        """Return the setting's exact runtime, solving it only if it is not in the cache."""
        key = fingerprint(setting.columns())
        return Runtime(*self._kept(key, lambda: astuple(exact.exact_runtime(setting))))

    def success(self, setting: Setting, budgets: list[int]) -> list[float]:
        """Return the exact chance to end within each budget, computing it only if need be."""
        key = fingerprint(setting.columns(), budgets)
        return self._kept(key, lambda: exact.success_within(setting, budgets))

    def _kept(self, key: str, solve: Callable[[], Iterable]) -> list:
        """Return the cached values for a key. If no process has stored them yet, solve and store."""
        with self._lock:
            if key not in self._values:
                self._read_on()
            if key not in self._values:
                self._values[key] = list(solve())
                text = json.dumps([key, *self._values[key]])
                append_line(self._path, f"{text} {fingerprint(text)}")
            return list(self._values[key])

    def _read_on(self) -> None:
        """Read the lines that were appended since the last call, skipping any that are damaged."""
        if not self._path.exists():
            return
        with self._path.open("rb") as file:
            file.seek(self._position)
            news = file.read()
        self._position += max(news.rfind(b"\n"), 0)  # The last line may be under way.
        for line in news.decode(errors="replace").split("\n"):
            text, _, checksum = line.rpartition(" ")
            if checksum == fingerprint(text):
                key, *values = json.loads(text)
                self._values[key] = values


_opened = cache(Solved)


def open_solved(path: str) -> Solved:
    """Return the cache in this file. All callers in a process get the same object."""
    return _opened(Path(path).absolute())


def mean_evaluations(settings: list[Setting], solved: str | None) -> list[float]:
    """Return the exact mean evaluations of each setting, cached in the file `solved` if given."""
    solve = open_solved(solved).runtime if solved else exact.exact_runtime
    return [solve(setting).mean_evaluations for setting in settings]
