"""A table's columns and cells as plain text, whatever it is then set in."""

import math
import re
from typing import Any, NamedTuple

import pandas as pd

from noisy_ea.render.layouts import P_VALUE, RATE, WHOLE, Column, Layout
from noisy_ea.setting import short


class Cells(NamedTuple):
    columns: list[Column]
    rows: list[list[str]]
    keys: int  # So many columns at the left say which row it is.


def cells(layout: Layout, table: pd.DataFrame) -> Cells:
    table = layout.rows(table)
    keys, values = (
        [name.rstrip("?") for name in names.split() if _says_something(name, table)]
        for names in (layout.keys, layout.values)
    )
    columns = [layout.column(key) for key in (*keys, *values)]
    rows = [
        [cell(value, column.number_format) for value, column in zip(row, columns, strict=True)]
        for row in table[[*keys, *values]].itertuples(index=False)
    ]
    return Cells(columns, rows, len(keys))


def _says_something(name: str, table: pd.DataFrame) -> bool:
    if name.endswith("?"):
        # A key that follows from the algorithm's name tells no rows apart.
        by_name = name in ("selection?", "stop?", "noise?", "problem?", "reevaluate?")
        if by_name and "algorithm" in table and len(table):
            return bool(table.groupby(["experiment", "algorithm"])[name[:-1]].nunique().max() > 1)
        return bool(table[name[:-1]].nunique() > 1)
    if table.empty:
        return True
    return bool(table[name].any() if name in ("runs", "censored") else table[name].notna().any())


def cell(value: Any, number_format: str = RATE) -> str:
    if pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not number_format:
        return str(value)
    if number_format == WHOLE:
        return short(int(value))
    if math.isinf(value):
        return "beyond 1e308"
    if number_format == P_VALUE and value < 1e-300:
        return "below 1e−300"
    shown = format(value, ".3g" if abs(value) >= 1e9 else number_format).rstrip(".")
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", shown).replace("-", "−")
