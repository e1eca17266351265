"""Exact values that a folder has worked out, in one file for each version of the solver."""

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
    """A cache of exact values. Other processes append to its file, so a miss reads on first."""

    def __init__(self, path: Path) -> None:
        self._path, self._position = path, 0
        self._values: dict[str, list] = {}
        self._lock = threading.Lock()

    def runtime(self, setting: Setting) -> Runtime:
        key = fingerprint(setting.columns())
        return Runtime(*self._kept(key, lambda: astuple(exact.exact_runtime(setting))))

    def success(self, setting: Setting, budgets: list[int]) -> list[float]:
        key = fingerprint(setting.columns(), budgets)
        return self._kept(key, lambda: exact.success_within(setting, budgets))

    def _kept(self, key: str, solve: Callable[[], Iterable]) -> list:
        with self._lock:
            if key not in self._values:
                self._read_on()
            if key not in self._values:
                self._values[key] = list(solve())
                text = json.dumps([key, *self._values[key]])
                append_line(self._path, f"{text} {fingerprint(text)}")
            return list(self._values[key])

    def _read_on(self) -> None:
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
    """The one `Solved` that this process has for that file."""
    return _opened(Path(path).absolute())


def mean_evaluations(settings: list[Setting], solved: str | None) -> list[float]:
    """Their exact means. They are kept in the file `solved`, if one is given."""
    solve = open_solved(solved).runtime if solved else exact.exact_runtime
    return [solve(setting).mean_evaluations for setting in settings]
