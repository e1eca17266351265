"""Writing and reading data frames as CSV, so that names and settings come back unchanged."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from noisy_ea.model.keys import KEYS, Kind
from noisy_ea.support.files import StrPath

Tables = dict[str, pd.DataFrame]

# Names such as 007 or NA must not turn into numbers or gaps.
NAMES = ("experiment", "algorithm", "series", "algorithm_a", "algorithm_b")


def _columns_of(kind: Kind) -> tuple[str, ...]:
    """Return the names of the columns that can hold a key of this kind.

    A table that compares two algorithms has each key twice, with the suffixes _a and _b.
    """
    names = (name for name, key in KEYS.items() if key.kind is kind)
    return tuple(name + side for name in names for side in ("", "_a", "_b"))


TEXTS = (*NAMES, "code", *_columns_of(Kind.PROBLEM))
# A setting is written with all its digits: its whole numbers may exceed 2^64, and its real numbers
# enter the seeds of its runs.
WHOLE = (*_columns_of(Kind.WHOLE), "study_seed")
RATES = _columns_of(Kind.REAL)


def _rates(table: pd.DataFrame) -> list[str]:
    """Return the table's columns that hold real-valued keys of a setting.

    The column p is the noise probability only in a table that has all keys of a setting, which
    shows by its column `mutation`. Elsewhere it is a p-value.
    """
    return [key for key in RATES if key in table and (key != "p" or "mutation" in table)]


def _in_full(rates: pd.Series) -> pd.Series:
    """Format the numbers with all the digits that are needed to read them back."""
    return rates.map({rate: repr(rate).removesuffix(".0") for rate in rates.dropna().tolist()})


def as_csv(table: pd.DataFrame, digits: int | None = None) -> str:
    """Return the table as CSV text. `digits` rounds the measured values, but never a setting."""
    rates = {key: _in_full(table[key]) for key in _rates(table)}
    float_format = f"%.{digits}g" if digits else None
    return table.assign(**rates).to_csv(index=False, lineterminator="\n", float_format=float_format)


def whole_numbers(numbers: Sequence[int | None]) -> pd.Series:
    """Return a column of integers that keeps every digit.

    By default, pandas would convert a column with missing values to floats.
    """
    if max(filter(None, numbers), default=0) >= 2**62:
        return pd.Series([pd.NA if number is None else number for number in numbers], dtype=object)
    return pd.Series(numbers, dtype="Int64" if None in numbers else "int64")


def with_key_types(table: pd.DataFrame) -> pd.DataFrame:
    """Give the columns that hold keys of a setting the types that `read_csv` gives them."""
    whole = {key: whole_numbers(table[key].tolist()) for key in table.columns.intersection(WHOLE)}
    rates = dict.fromkeys(table.columns.intersection(RATES), float)
    return table.assign(**whole).astype(rates).infer_objects()


def with_all_keys(table: pd.DataFrame) -> pd.DataFrame:
    """Add a column with the default value for each key that a table of an older format lacks."""
    missing = {name: key.default for name, key in KEYS.items() if name not in table}
    return table.assign(**missing)


def read_csv(path: StrPath) -> pd.DataFrame:
    """Read one of our tables, keeping names as text and whole numbers exact."""
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys((*TEXTS, *WHOLE), str) | dict.fromkeys(RATES, float),
        keep_default_na=False,
        na_values="",
    )
    for key in table.columns.intersection(WHOLE):
        # A column repeats few values, so each distinct one is parsed only once.
        codes, texts = pd.factorize(table[key], use_na_sentinel=False)
        numbers = [None if pd.isna(text) else int(text) for text in texts]
        table[key] = whole_numbers(numbers).array.take(codes)
    return table


def for_drawing(table: pd.DataFrame) -> pd.DataFrame:
    """Round the measured values to seven digits.

    Later digits depend on the processor, and would change a figure's bytes.
    """
    measured = table.select_dtypes("float").columns.difference(_rates(table))
    return table.assign(**{key: table[key].map(lambda x: float(f"{x:.7g}")) for key in measured})


def read_tables(paths: Iterable[StrPath]) -> Tables:
    """Read the CSV files among these paths, and return them by file name without the suffix."""
    return {path.stem: read_csv(path) for path in map(Path, paths) if path.suffix == ".csv"}
