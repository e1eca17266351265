"""Choose the columns that a table shows, and format its cells as plain text."""

from typing import Any, NamedTuple

import pandas as pd

from noisy_ea.model.keys import CHOICE_KEYS
from noisy_ea.render.numbers import RATE, cell, distinct_cells
from noisy_ea.render.tables.layouts import SHARES, Column, Layout


class Cells(NamedTuple):
    """A table as a reader sees it, before it is set in Markdown, TeX or a terminal."""

    columns: list[Column]
    rows: list[list[str]]
    keys: int  # So many columns at the left say which row it is.


def cells(layout: Layout, table: pd.DataFrame) -> Cells:
    """Apply a layout to a table."""
    if layout.rows:
        table = layout.rows(table)
    keys, values = (
        [name.rstrip("?") for name in names.split() if _says_something(name, table)]
        for names in (layout.keys, layout.values)
    )
    columns = [layout.column(key) for key in (*keys, *values)]
    by_column = [
        _column_cells(table[key].tolist(), column.number_format)
        for key, column in zip([*keys, *values], columns, strict=True)
    ]
    return Cells(columns, [list(row) for row in zip(*by_column, strict=True)], len(keys))


def _column_cells(values: list[Any], number_format: str) -> list[str]:
    if number_format == RATE:
        return distinct_cells(values)
    return [cell(value, number_format) for value in values]


def _says_something(name: str, table: pd.DataFrame) -> bool:
    """Return whether a column is worth showing. A name that ends in ? is shown if it varies."""
    key = name.removesuffix("?")
    if key == name:
        if key in ("runs", "censored"):
            return bool(table.empty or table[key].any())
        if key in SHARES and "exact_success" in table and not _has_failures(table):
            return False
        return bool(table.empty or table[key].notna().any())
    if key == "start_distance":  # Left unsaid, it would pass for a uniform start.
        return bool(table[key].notna().any())
    # A choice that follows from the algorithm's name tells no rows apart.
    if key in CHOICE_KEYS and "algorithm" in table:
        return bool((table.groupby(["experiment", "algorithm"])[key].nunique() > 1).any())
    return bool(table[key].nunique(dropna=key == "method") > 1)


def _has_failures(runtimes: pd.DataFrame) -> bool:
    """Return whether any run was censored, or the exact chance of success rounds to below 1."""
    return bool(runtimes["censored"].any() or (runtimes["exact_success"] < 0.9995).any())
