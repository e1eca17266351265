"""Render a table as CSV, Markdown, TeX or plain text."""

from collections.abc import Callable

import pandas as pd

from noisy_ea.model.frames import as_csv
from noisy_ea.render import text
from noisy_ea.render.tables.cells import Cells, cells
from noisy_ea.render.tables.layouts import Layout
from noisy_ea.render.tables.tex import as_tex

# Beyond the solver's accuracy, digits would differ from one processor to the next.
CSV_DIGITS = 11


def table_forms(table: pd.DataFrame, layout: Layout | None) -> dict[str, str]:
    """Return the table's file content by suffix. Without a layout there is only the CSV."""
    forms = {"csv": as_csv(table, CSV_DIGITS)}
    if layout and layout.forms != ("csv",):
        shown = cells(layout, table)
        heading, caption = f"# {text.markdown(layout.title)}", text.markdown(layout.caption)
        forms["md"] = "\n\n".join([heading, caption, grid(shown), _meanings(shown)]) + "\n"
        forms["tex"] = as_tex(f"{layout.title}. {layout.caption}", shown)
    return forms


def table_in_tex(table: pd.DataFrame, layout: Layout) -> str:
    return as_tex(f"{layout.title}. {layout.caption}", cells(layout, table))


def meanings(layout: Layout, table: pd.DataFrame) -> str:
    """Return a Markdown list that defines the columns shown."""
    return _meanings(cells(layout, table))


def _meanings(shown: Cells) -> str:
    pairs = (map(text.markdown, (column.header, column.meaning)) for column in shown.columns)
    return "\n".join(f"- **{header}**: {meaning}." for header, meaning in pairs)


def as_markdown(layout: Layout, table: pd.DataFrame) -> str:
    return grid(cells(layout, table))


def grid(shown: Cells, as_header: Callable[[str], str] = text.markdown) -> str:
    """Return the cells as a Markdown table."""
    columns, rows, _ = shown
    lines = [[as_header(c.header) for c in columns], *(map(text.markdown, row) for row in rows)]
    header, *body = (f"| {' | '.join(line)} |" for line in lines)
    rule = "".join("|--:" if column.number_format else "|---" for column in columns) + "|"
    return "\n".join([header, rule, *body])


def as_plain(layout: Layout, table: pd.DataFrame) -> list[str]:
    """Return aligned lines for a terminal: the header, and then a line for each row."""
    columns, rows, _ = cells(layout, table)
    aligned = []
    for column, *texts in zip(columns, *rows, strict=True):
        width = max(map(len, [column.header, *texts]))
        align = str.rjust if column.number_format else str.ljust
        aligned.append([align(text, width) for text in (column.header, *texts)])
    return ["  ".join(line).rstrip() for line in zip(*aligned, strict=True)]
