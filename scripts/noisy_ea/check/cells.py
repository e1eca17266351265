"""Describe how two versions of a file differ, by line and by cell."""

import csv
import math
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

# This is ten times the solver's accuracy. It is relative, except in the columns NEAR_ZERO.
TOLERANCE = 1e-8
NEAR_ZERO = ("z", "slope")
# From this format on, a parent that is not evaluated again has exact values, and no interval.
STORED_VALUE_FORMAT = 6
FROM_THE_SOLVER = ("exact_mean", "exact_sd", "method", "z")
INTERVALS = (
    "half_interval",
    *(f"{name}_{end}" for name in ("normalised", "over_bound") for end in ("low", "high")),
)
# This column repeats a figure's legend, whose wording may change from one format to the next.
LEGEND = "series"


def differences(stored: Path, rebuilt: Path) -> Iterator[str]:
    """Yield the differences between two files whose bytes differ, beyond the tolerance."""
    if stored.suffix in (".png", ".pdf"):
        yield "the bytes differ"
        return
    old, new = _lines(stored), _lines(rebuilt)
    if stored.suffix == ".csv" and old[:1] == new[:1] and len(old) == len(new):
        yield from _cell_differences(list(csv.reader(old)), list(csv.reader(new)))
        return
    for number, (was, now) in enumerate(zip_longest(old, new, fillvalue="(no line)"), 1):
        if was != now:
            yield f"line {number}: stored {was[:200]!r}, rebuilt {now[:200]!r}"
            return
    yield "the line ends differ"


def differences_in_columns(stored: Path, rebuilt: Path, written_in: int | None) -> Iterator[str]:
    """Yield the differences of a table of an older format, in the columns that it has.

    `written_in` is that format. It excuses the cells that have changed since, so pass None unless
    a manifest shows that the table is as it was written.
    """
    (columns, *old), (new_header, *new) = _rows(stored), _rows(rebuilt)
    if unknown := [name for name in columns if name not in new_header]:
        yield f"only one of the two has the column {unknown[0]}"
    elif any(len(row) != len(columns) for row in old):
        yield "a row has too many or too few cells"
    elif len(old) != len(new):
        yield f"stored {len(old)} rows, rebuilt {len(new)}"
    else:
        rebuilt_rows = [dict(zip(new_header, row, strict=True)) for row in new]
        for was, now in zip(old, rebuilt_rows, strict=True):
            for place, name in enumerate(columns):
                if written_in and _has_changed_since(written_in, name, was[place], now):
                    was[place] = now[name]
        new = [[now[name] for name in columns] for now in rebuilt_rows]
        yield from _cell_differences([columns, *old], [columns, *new])


def _has_changed_since(version: int, column: str, was: str, rebuilt: dict[str, str]) -> bool:
    """Return whether a later format has changed this cell. `rebuilt` is its row as it is today."""
    if column == LEGEND:
        return True
    if version >= STORED_VALUE_FORMAT:
        return False
    if column == "exact_success":  # The same format added it for larger n.
        return not was
    is_filled_in = column in FROM_THE_SOLVER and not was
    is_withdrawn = column in INTERVALS and not rebuilt[column]
    return (is_filled_in or is_withdrawn) and rebuilt.get("reevaluate") != "True"


def _rows(path: Path) -> list[list[str]]:
    return list(csv.reader(_lines(path))) or [["(no header)"]]


def _lines(path: Path) -> list[str]:
    return path.read_text("utf-8", "replace").removesuffix("\n").split("\n")


def _cell_differences(old: list[list[str]], new: list[list[str]]) -> Iterator[str]:
    for number, rows in enumerate(zip(old, new, strict=True), 1):
        for column, was, now in zip_longest(new[0], *rows, fillvalue="(no cell)"):
            if not _same_cell(column, was, now):
                place = f"line {number} ({','.join(rows[1][:4])[:60]}), column {column}"
                yield f"{place}: stored {was!r}, rebuilt {now!r}"


def _same_cell(column: str, was: str, now: str) -> bool:
    """Return whether two cells agree: text and integers exactly, and floats within TOLERANCE."""
    if was == now or (was.isdigit() and now.isdigit()):
        return was == now
    try:
        absolute = TOLERANCE if column.split("_")[0] in NEAR_ZERO else 0
        return math.isclose(float(was), float(now), rel_tol=TOLERANCE, abs_tol=absolute)
    except ValueError:
        return False
