"""The cache of exact values in an output folder, with one file for each version of the solvers."""

import json
import math
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import astuple
from functools import cache
from pathlib import Path

from noisy_ea import exact
from noisy_ea.exact.runtime import Runtime
from noisy_ea.model.setting import Setting
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import append_line, file_digest, fingerprint
from noisy_ea.support.libraries import NUMERICAL, versions
from noisy_ea.support.locations import PACKAGE

# These parts of model/ cannot change an exact value. The keys' defaults could, but each value is
# stored under its whole setting, defaults included.
NO_EFFECT_ON_VALUES = ("keys.py", "frames.py", "scores.py")


def solved_file() -> str:
    """Return the cache's path, whose name is a hash of the code and libraries behind the values."""
    model = [path for path in PACKAGE.glob("model/**/*.py") if path.name not in NO_EFFECT_ON_VALUES]
    code = sorted([*model, *PACKAGE.glob("exact/**/*.py")])
    return f"results/jobs/exact/{fingerprint(*map(file_digest, code), *versions(*NUMERICAL))}.txt"


class Solved:
    """A cache of exact values in a file, to which several processes may append."""

    def __init__(self, path: Path) -> None:
        self._path, self._position = path, 0
        self._values: dict[str, list] = {}
        self._lock = threading.Lock()

    def runtime(self, setting: Setting) -> Runtime:
        """Return the setting's exact runtime, solving it only if it is not in the cache."""
        key = fingerprint(setting.all_columns())
        return Runtime(*self._kept(key, lambda: astuple(exact.exact_runtime(setting))))

    def runtime_if_known(self, setting: Setting) -> Runtime | None:
        """Return the setting's exact runtime, or None if it has to do without one."""
        return _if_known(self.runtime, setting)

    def success(self, setting: Setting, budgets: list[int]) -> list[float]:
        """Return the exact chance to end within each budget, or NaNs if the solver refuses."""
        return self._curve(
            "success", setting, budgets, lambda: exact.success_within(setting, budgets)
        )

    def fitness(self, setting: Setting, budgets: list[int]) -> list[float]:
        """Return the exact mean fitness at each budget, or NaNs if the solver refuses."""
        return self._curve("fitness", setting, budgets, lambda: exact.fitness_at(setting, budgets))

    def _curve(
        self, name: str, setting: Setting, budgets: list[int], solve: Callable[[], Iterable]
    ) -> list[float]:
        try:
            return self._kept(fingerprint(name, setting.all_columns(), budgets), solve)
        except InputError:
            return [math.nan] * len(budgets)

    def _kept(self, key: str, solve: Callable[[], Iterable]) -> list:
        """Return a key's cached values. If no process has stored them yet, solve and store."""
        with self._lock:
            if key not in self._values:
                self._read_on()
            if key not in self._values:
                self._values[key] = list(solve())
                text = json.dumps([key, *self._values[key]])
                append_line(self._path, f"{text} {fingerprint(text)}")
            return list(self._values[key])

    def _read_on(self) -> None:
        """Read the lines that were appended since the last call, skipping damaged ones."""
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
    """Return the exact mean evaluations of each setting, cached in the file `solved` if given.

    The mean is NaN for a setting that has to do without an exact value.
    """
    solve = open_solved(solved).runtime if solved else exact.exact_runtime
    runtimes = (_if_known(solve, setting) for setting in settings)
    return [runtime.mean_evaluations if runtime else math.nan for runtime in runtimes]


def _if_known(solve: Callable[[Setting], Runtime], setting: Setting) -> Runtime | None:
    """Solve the setting, or return None if it can be simulated safely without an exact value.

    A setting without re-evaluation always has a budget, so its solver's refusal need not stop a
    study. Any other refusal does, since nothing else would limit the runs.
    """
    if setting.has_stored_value_chain:
        with suppress(InputError):
            return solve(setting)
    return solve(setting) if setting.has_chain else None
