"""Tables as CSV, Markdown and booktabs TeX."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from noisy_ea.files import StrPath, write_csv, write_file
from noisy_ea.render import text
from noisy_ea.render.layouts import COLUMNS, LAYOUTS, P_VALUE, Column

# Beyond the solver's accuracy, digits would differ from one processor to the next.
CSV_DIGITS = 11
WRAPPED_LENGTH = 45


def write_tables(tables: Mapping[str, pd.DataFrame], paths: Iterable[StrPath]) -> None:
    """Each path's stem names the table, and its suffix the format."""
    for path in map(Path, paths):
        table = tables[path.stem]
        if path.suffix == ".csv":
            write_csv(table, path, CSV_DIGITS)
        elif path.suffix == ".md":
            caption = text.markdown(LAYOUTS[path.stem].caption)
            write_file(path, f"{caption}.\n\n{as_markdown(path.stem, table)}\n")
        else:
            write_file(path, as_tex(path.stem, table))


def as_markdown(name: str, table: pd.DataFrame) -> str:
    columns, rows = _cells(name, table)
    header, *body = (
        f"| {' | '.join(map(text.markdown, row))} |" for row in [[c.header for c in columns], *rows]
    )
    rule = "".join("|--:" if column.number_format else "|---" for column in columns) + "|"
    return "\n".join([header, rule, *body])


def as_tex(name: str, table: pd.DataFrame) -> str:
    columns, rows = _cells(name, table)
    wrapped = [any(len(row[i]) > WRAPPED_LENGTH for row in rows) for i in range(len(columns))]
    alignment = "".join(
        r"p{0.3\linewidth}" if wrap else "r" if column.number_format else "l"
        for column, wrap in zip(columns, wrapped, strict=True)
    )
    header, *body = (
        " & ".join(map(text.tex, row)) + r" \\" for row in [[c.header for c in columns], *rows]
    )
    lines = [
        f"% {LAYOUTS[name].caption}. Needs the booktabs package.",
        rf"\begin{{tabular}}{{{alignment}}}",
        *(r"\toprule", header, r"\midrule", *body, r"\bottomrule"),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def _cells(name: str, table: pd.DataFrame) -> tuple[list[Column], list[list[str]]]:
    keys = [key for key in LAYOUTS[name].columns.split() if _says_something(key, table)]
    columns = [COLUMNS.get(key, Column(key.replace("_", " "))) for key in keys]
    rows = [
        [cell(value, column.number_format) for value, column in zip(row, columns, strict=True)]
        for row in table[keys].itertuples(index=False)
    ]
    return columns, rows


def _says_something(key: str, table: pd.DataFrame) -> bool:
    if table.empty:
        return True
    return bool(table[key].any() if key in ("runs", "censored") else table[key].notna().any())


def cell(value: Any, number_format: str) -> str:
    if pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not number_format:
        return str(value)
    if math.isinf(value):
        return "beyond 1e308"
    if number_format == P_VALUE and value < 1e-300:
        return "below 1e−300"
    shown = format(value, ".3g" if abs(value) >= 1e9 else number_format).rstrip(".")
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", shown).replace("-", "−")
