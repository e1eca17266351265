"""The one reader of a folder's stored outputs, for `Results`, `replay` and `check`.

A file whose hash is in the folder's manifest is what we wrote, and is read as it is. Any other
file is inspected first. If it cannot be the output, that is an error. If it is well-formed, it is
read with a warning that it was edited. A folder of format 1 has no manifest, so all its files are
inspected, and none gets a warning.
"""

import csv
import io
import os
import tempfile
import unicodedata
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from pandas import DataFrame
from pandas.api.types import is_numeric_dtype

from noisy_ea.folder.journal import Journal
from noisy_ea.folder.manifest import MANIFEST, STUDY_FILE, read_manifest
from noisy_ea.folder.recorded import check_one_study, load_recorded
from noisy_ea.model.frames import read_csv
from noisy_ea.model.setting import ONLY_BUILT_IN_NEED
from noisy_ea.pipeline.targets import EXTENSIONS, JOBS, MAIN, Target, target_of
from noisy_ea.study.model import Study
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import digest

RUNS = "results/runs.csv"
LFS_POINTER = b"version https://git-lfs"
POINT = ("experiment", "algorithm", "n", "lambda")
COUNTS = ("seed", "iterations", "evaluations", "censored")
MEASURED = ("runs", "mean", "sd", "fastest", "censored")
SOLVED = ("selection", "chi", "q", "stop", "noise", "problem", "exact_mean", "exact_sd")
# Columns that these tables have in every format.
COLUMNS = {
    RUNS: (*POINT, *COUNTS),
    "results/summary.csv": (*POINT, *MEASURED),
    "results/exact.csv": (*POINT, *SOLVED),
    "results/claims.csv": ("claim", "verdict", "evidence"),
    "results/tables/runtimes.csv": (*POINT, *SOLVED, *MEASURED, "half_interval"),
}
NUMERIC = {*COUNTS, *MEASURED, "exact_mean", "exact_sd", "half_interval"}
ALWAYS_FILLED = {*POINT, *COUNTS, "selection"}


def normal_name(name: str) -> str:
    """Return a name in Unicode's form NFC, which we write. An archive from macOS may have NFD."""
    return unicodedata.normalize("NFC", name)


class StoredOutputs:
    """The outputs in a folder as they are now, by names such as results/runs.csv."""

    def __init__(self, folder: Path, warn: Callable[[str], None]) -> None:
        """List the folder's outputs, or raise InputError if it has a later format."""
        self.folder, self._warn = folder, warn
        self.paths = _outputs_in(folder)
        # Each name with its hash as we wrote it, in a finished run or in one that is under way.
        self._written: set[tuple[str, str | None]] = set()
        for target in (MAIN, EXTENSIONS):
            if manifest := read_manifest(folder / target.results):
                self._written |= set(manifest.sha256.items())
            self._written |= Journal(target, folder).entries()

    def check_finished(self) -> None:
        """Raise InputError unless the folder holds the runs of one study."""
        check_one_study(self.folder)
        if RUNS not in self.paths:
            raise InputError(
                f"{self.folder.resolve()} has no {RUNS}; give the folder of a finished run"
            )

    def study(self) -> Study:
        """Load the study that made the outputs."""
        if STUDY_FILE in self.paths:
            self.file(STUDY_FILE)
        study = load_recorded(self.folder)
        for name in study.code_files:
            if self.find(copy := f"{MAIN.results}/{name}"):
                self.file(copy)
        return study

    def find(self, name: str) -> Path | None:
        """Return the path of an output, whichever Unicode form its name has."""
        return self.paths.get(_key(name))

    def file(self, name: str) -> Path:
        """Return the path of an output that exists, after checking that it is no placeholder."""
        name = _key(name)
        content = self.paths[name].read_bytes()
        if not self._is_as_written(name, content):
            with self._refusing(name):
                _check_content(content)
            self._warn_of_change(name)
        return self.paths[name]

    def table(self, name: str) -> DataFrame:
        """Read a CSV file that exists, or raise InputError if it cannot be that table."""
        name = _key(name)
        content = self.paths[name].read_bytes()
        if self._is_as_written(name, content):
            return read_csv(self.paths[name])
        with self._refusing(name):
            table = _inspected_table(name, self.paths[name], content)
        self._warn_of_change(name)
        return table

    def check_tables(self, targets: Collection[Target]) -> None:
        """Raise InputError if any table of these targets is so damaged that it cannot be read."""
        ours = {name for name, _ in self._written} | set(COLUMNS)
        for name in sorted(ours & self.paths.keys()):
            if target_of(name) in targets and name.endswith(".csv"):
                self.table(name)

    @contextmanager
    def under_normal_names(self) -> Iterator[Path]:
        """Provide a folder in which each output has its name in the form NFC.

        If the folder itself is not like that, this is a temporary one with links into it.
        """
        if all(path == self.folder / name for name, path in self.paths.items()):
            yield self.folder
            return
        with tempfile.TemporaryDirectory(prefix="noisy-ea-names-") as links:
            for name, path in self.paths.items():
                Path(links, name).parent.mkdir(parents=True, exist_ok=True)
                Path(links, name).symlink_to(path.absolute())
            yield Path(links)

    def _is_as_written(self, name: str, content: bytes) -> bool:
        """Return whether we wrote this content, give or take its last line break."""
        return any((name, digest(whole)) in self._written for whole in (content, content + b"\n"))

    def _warn_of_change(self, name: str) -> None:
        manifest = f"{MAIN.results}/{MANIFEST}"
        if any(written == name for written, _ in self._written):
            self._warn(f"{self.paths[name]} was changed after noisy-ea wrote it")
        elif manifest in self.paths and not read_manifest(self.folder / MAIN.results):
            self._warn(f"{self.paths[manifest]} is damaged, so {name} cannot be verified")
        elif manifest in self.paths:
            self._warn(f"{self.paths[name]} is not among the files that noisy-ea wrote")

    @contextmanager
    def _refusing(self, name: str) -> Iterator[None]:
        try:
            yield
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{self.paths[name]} cannot be read: {error}. Restore the file, or run the study "
                "into this folder again"
            ) from None


def _key(name: str) -> str:
    return normal_name(os.path.normpath(name))


def _outputs_in(folder: Path) -> dict[str, Path]:
    """Map the normal name of each file in results/ and figures/ to its path, except for jobs/."""
    found: dict[str, Path] = {}
    waiting = [folder / "results", folder / "figures"]
    while waiting:
        path = waiting.pop()
        name = str(path.relative_to(folder))
        if path.is_dir() and name != JOBS:
            waiting += [child for child in path.iterdir() if not child.name.startswith(".")]
        # If a name is there in both forms, a later run has written the normal one.
        elif path.is_file() and (name == normal_name(name) or normal_name(name) not in found):
            found[normal_name(name)] = path
    return found


def _check_content(content: bytes) -> None:
    """Raise ValueError if the content is only a placeholder for a file."""
    if not content.strip():
        raise ValueError("it is empty")
    if content.startswith(LFS_POINTER):
        raise ValueError("it is a Git LFS pointer, which `git lfs pull` replaces by the file")


def _inspected_table(name: str, path: Path, content: bytes) -> DataFrame:
    """Read a table that may be damaged. Raise ValueError with the reason if it is."""
    _check_content(content)
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise ValueError("it is not UTF-8 text") from None
    if not text.endswith(("\n", "\r")):
        raise ValueError("it may be cut off, since its last line has no line break")
    lines = csv.reader(io.StringIO(text, newline=""), strict=True)
    header = next(lines)
    if len(header) < 2:
        raise ValueError("its first line is no header of comma-separated columns")
    if missing := [column for column in COLUMNS.get(name, ()) if column not in header]:
        raise ValueError(f"its first line has no column {missing[0]}")
    for row in lines:
        if "".join(row).strip() and len(row) != len(header):
            raise ValueError(f"line {lines.line_num} has {len(row)} cells, not {len(header)}")

    try:
        table = read_csv(path)
    except ValueError as error:
        raise ValueError(f"a column of numbers holds something else ({error})") from None
    if name in COLUMNS:
        _check_cells(table)
    return table


def _check_cells(table: DataFrame) -> None:
    """Raise ValueError if one of our main tables has text for a number, or lacks a value."""
    filled = ALWAYS_FILLED - set(ONLY_BUILT_IN_NEED) if "code" in table else ALWAYS_FILLED
    for column in table.columns:
        if column in NUMERIC and len(table) and not is_numeric_dtype(table[column]):
            raise ValueError(f"its column {column} holds something other than numbers")
        if column in filled and table[column].isna().any():
            raise ValueError(f"its column {column} has an empty cell")
