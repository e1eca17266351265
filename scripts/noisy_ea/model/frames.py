"""Data frames as CSV that reads back as it was written."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from noisy_ea.model.keys import KEYS, Kind
from noisy_ea.support.files import StrPath

Tables = dict[str, pd.DataFrame]

# Names such as 007 or NA must not turn into numbers or gaps.
NAMES = ("experiment", "algorithm", "series", "algorithm_a", "algorithm_b")


def _columns_of(kind: Kind) -> tuple[str, ...]:
    """The columns that hold keys of this kind, in any table. A comparison has each key twice."""
    names = (name for name, key in KEYS.items() if key.kind is kind)
    return tuple(name + side for name in names for side in ("", "_a", "_b"))


TEXTS = (*NAMES, *_columns_of(Kind.PROBLEM))
# A setting is written in full: its whole numbers may pass 2^64, and its rates decide its runs.
WHOLE, RATES = (*_columns_of(Kind.WHOLE), "study_seed"), _columns_of(Kind.REAL)


def _rates(table: pd.DataFrame) -> list[str]:
    """The table's columns of rates. In a table that holds no whole setting, p is a test's."""
    return [key for key in RATES if key in table and (key != "p" or "mutation" in table)]


def _in_full(rates: pd.Series) -> pd.Series:
    return rates.map({rate: repr(rate).removesuffix(".0") for rate in rates.dropna().tolist()})


def as_csv(table: pd.DataFrame, digits: int | None = None) -> str:
    rates = {key: _in_full(table[key]) for key in _rates(table)}
    float_format = f"%.{digits}g" if digits else None
    return table.assign(**rates).to_csv(index=False, lineterminator="\n", float_format=float_format)


def whole_numbers(numbers: Sequence[int | None]) -> pd.Series:
    """A column that keeps every digit. Left to itself, pandas makes floats of one with gaps."""
    if max(filter(None, numbers), default=0) >= 2**62:
        return pd.Series([pd.NA if number is None else number for number in numbers], dtype=object)
    return pd.Series(numbers, dtype="Int64" if None in numbers else "int64")


def with_key_types(table: pd.DataFrame) -> pd.DataFrame:
    """A table of settings, with the types that `read_csv` gives their keys."""
    whole = {key: whole_numbers(table[key].tolist()) for key in table.columns.intersection(WHOLE)}
    rates = dict.fromkeys(table.columns.intersection(RATES), float)
    return table.assign(**whole).astype(rates).infer_objects()


def with_all_keys(table: pd.DataFrame) -> pd.DataFrame:
    """A table of an older format, with the default of each key that came later."""
    missing = {name: key.default for name, key in KEYS.items() if name not in table}
    return table.assign(**missing)


def read_csv(path: StrPath) -> pd.DataFrame:
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys((*TEXTS, *WHOLE), str) | dict.fromkeys(RATES, float),
        keep_default_na=False,
        na_values="",
    )
    for key in table.columns.intersection(WHOLE):
        codes, texts = pd.factorize(table[key], use_na_sentinel=False)
        numbers = [None if pd.isna(text) else int(text) for text in texts]
        table[key] = whole_numbers(numbers).array.take(codes)
    return table


def for_drawing(table: pd.DataFrame) -> pd.DataFrame:
    """Round to seven digits. Later ones depend on the processor, and would change a PDF's bytes."""
    measured = table.select_dtypes("float").columns.difference(_rates(table))
    return table.assign(**{key: table[key].map(lambda x: float(f"{x:.7g}")) for key in measured})


def read_tables(paths: Iterable[StrPath]) -> Tables:
    """The CSV files among these, by the stem of their names."""
    return {path.stem: read_csv(path) for path in map(Path, paths) if path.suffix == ".csv"}
