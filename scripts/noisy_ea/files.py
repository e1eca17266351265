"""Atomic writing, hashing, and CSV that reads back as it was written."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

StrPath = str | Path

# Names such as 007 or NA must not turn into numbers or gaps.
COLUMN_TYPES = {"experiment": str, "algorithm": str, "series": str, "chi": float, "q": float}


def write_file(path: StrPath, content: str | bytes) -> None:
    """The file appears whole or not at all, whatever happens to the process or the disk."""
    path = Path(path)
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def write_csv(table: pd.DataFrame, path: StrPath, digits: int | None = None) -> None:
    float_format = f"%.{digits}g" if digits else None
    write_file(path, table.to_csv(index=False, lineterminator="\n", float_format=float_format))


def read_csv(path: StrPath) -> pd.DataFrame:
    return pd.read_csv(path, dtype=COLUMN_TYPES, keep_default_na=False, na_values="")


def read_tables(paths: Iterable[StrPath]) -> dict[str, pd.DataFrame]:
    """The CSV files among these, by the stem of their names."""
    return {path.stem: read_csv(path) for path in map(Path, paths) if path.suffix == ".csv"}
