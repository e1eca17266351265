"""Exact runtimes that this folder has worked out, in one file for each version of the solver."""

import json
from dataclasses import astuple
from functools import cache
from pathlib import Path

from noisy_ea.exact.solver import Runtime, exact_runtime
from noisy_ea.files import append_line, file_digest, fingerprint
from noisy_ea.locations import PACKAGE
from noisy_ea.setting import Setting


class _Store:
    """Other processes append to the file too, so a miss first reads what has come since."""

    def __init__(self, folder: Path) -> None:
        code = [PACKAGE / "setting.py", *sorted((PACKAGE / "exact").glob("*.py"))]
        self.path = folder / f"results/jobs/exact/{fingerprint(*map(file_digest, code))}.txt"
        self.values: dict[str, Runtime] = {}
        self._position = 0

    def find(self, key: str) -> Runtime | None:
        if key not in self.values and self.path.exists():
            with self.path.open("rb") as file:
                file.seek(self._position)
                news = file.read()
            self._position += max(news.rfind(b"\n"), 0)  # The last line may be under way.
            for line in news.decode(errors="replace").split("\n"):
                text, _, checksum = line.rpartition(" ")
                if checksum == fingerprint(text):
                    name, *runtime = json.loads(text)
                    self.values[name] = Runtime(*runtime)
        return self.values.get(key)


_store = cache(_Store)


def solved(setting: Setting, keep: bool = True) -> Runtime:
    store, key = _store(Path.cwd()), fingerprint(setting.columns())
    if runtime := store.find(key):
        return runtime
    runtime = exact_runtime(setting)
    if keep:
        text = json.dumps([key, *astuple(runtime)])
        append_line(store.path, f"{text} {fingerprint(text)}")
    return runtime


def means(settings: list[Setting], keep: bool) -> list[float]:
    return [solved(setting, keep).mean_evaluations for setting in settings]
