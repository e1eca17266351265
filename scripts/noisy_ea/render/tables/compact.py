"""An experiment's figure as a table: a row for each place on its axis, a column for each series."""

import math

import numpy as np
from pandas import DataFrame, Series, isna, notna

from noisy_ea.analysis.summary import endless
from noisy_ea.render.figures.measures import along, measure, rows_of
from noisy_ea.render.labels import series_labels, symbols_of
from noisy_ea.render.numbers import RATE, SHARE, cell, distinct_cells
from noisy_ea.render.pages.descriptions import settings_in_words
from noisy_ea.render.series_names import as_text, plain
from noisy_ea.render.tables.cells import Cells
from noisy_ea.render.tables.forms import grid
from noisy_ea.render.tables.layouts import Column
from noisy_ea.render.tables.tex import as_tex
from noisy_ea.render.text import markdown, markdown_label
from noisy_ea.study.model import Experiment

# A number below this one is written with an exponent.
SMALLEST_PLAIN = 1e-3
# What each kind of cell means.
MEAN = "the mean with its 95% confidence interval"
ONE_RUN = "the value of the only run"
EXACT = "the exact mean"
FINISHED = "how many runs finished, if some did not"
MEDIAN = "the median, if a heavy tail makes the mean unreliable"
SUCCEEDED = "the share with its 95% confidence interval"
CHANCE = "the exact chance"


def compact_forms(experiment: Experiment, runtimes: DataFrame) -> dict[str, str]:
    """Return the content of the table's files by suffix."""
    caption, table = _table(experiment, runtimes)
    names = [c.header if experiment.math else plain(c.header) for c in table.columns[1:]]
    frame = DataFrame(table.rows, columns=[experiment.x, *map(as_text, names)])
    settings = settings_in_words(experiment)
    opening = f"# {markdown(experiment.name)}\n\n{markdown(settings)}"
    return {
        "csv": frame.to_csv(index=False, lineterminator="\n"),
        "md": f"{opening}\n\n{_in_markdown(experiment, caption, table)}\n",
        "tex": as_tex(f"{caption} {settings}", table),
    }


def compact_in_markdown(experiment: Experiment, runtimes: DataFrame) -> str:
    """Return the table below its caption."""
    return _in_markdown(experiment, *_table(experiment, runtimes))


def _in_markdown(experiment: Experiment, caption: str, table: Cells) -> str:
    if experiment.math:
        return f"{markdown_label(caption)}\n\n{grid(table, markdown_label)}"
    return f"{markdown(plain(caption))}\n\n{grid(table, lambda label: markdown(plain(label)))}"


def _table(experiment: Experiment, runtimes: DataFrame) -> tuple[str, Cells]:
    """Return the caption and the cells. The caption and the headers are matplotlib labels."""
    rows, curves = rows_of(experiment, runtimes), list(experiment.curves)
    shown = measure(experiment, rows)
    runtime_columns = ["mean", "half_interval", "median", "exact_mean"]
    rows[runtime_columns] = rows[runtime_columns].div(shown.unit, axis=0)
    rows["endless"] = endless(rows)
    places = sorted({place for curve in curves for place in curve.places})
    by_column, meanings = [distinct_cells(places)], []
    for curve in curves:
        own, texts = along(rows, curve), {}
        number_format = _number_format(own)
        for place, (_, row) in zip(curve.places, own.iterrows(), strict=True):
            is_share = experiment.y == "success"
            texts[place], meaning = _share(row) if is_share else _runtime(row, number_format)
            meanings.append(meaning)
        by_column.append([texts.get(place, "") for place in places])
    # A lone series differs from no other, so only its algorithm can name it.
    headers = [f"${symbols_of(curves)[experiment.x]}$", *series_labels(curves, len(curves) == 1)]
    columns = [Column(header, RATE, "") for header in headers]
    kinds = ", or ".join(dict.fromkeys(meanings))
    caption = f"{shown.label} for each {headers[0]}. A cell gives {kinds}."
    return caption, Cells(columns, [list(row) for row in zip(*by_column, strict=True)], keys=1)


def _number_format(rows: DataFrame) -> str:
    """Return one format for a column, in which each mean has three digits and no interval is 0."""
    values = rows["mean"].fillna(rows["median"]) if rows["runs"].any() else rows["exact_mean"]
    needed = np.append(values, 100 * rows["half_interval"])
    smallest = needed[needed > 0].min(initial=100)
    if smallest < SMALLEST_PLAIN:
        return "#.3g"
    return f",.{2 - math.floor(math.log10(smallest))}f"


def _runtime(row: Series, number_format: str) -> tuple[str, str]:
    """Return the text of a runtime's cell, and what it means."""
    if not row["runs"]:
        return "infinite" if row["endless"] else cell(row["exact_mean"], number_format), EXACT
    if row["censored"]:
        return f"{row['runs'] - row['censored']} of {row['runs']}", FINISHED
    if row["runs"] == 1:
        return cell(row["mean"], number_format), ONE_RUN
    if isna(row["half_interval"]):
        return f"median {cell(row['median'], number_format)}", MEDIAN
    mean, half = (cell(row[key], number_format) for key in ("mean", "half_interval"))
    return f"{mean} ± {half}", MEAN


def _share(row: Series) -> tuple[str, str]:
    """Return the text of a cell for the share of successes, and what it means."""
    if notna(row["success"]):
        return "{success:.2f} [{success_low:.2f}, {success_high:.2f}]".format(**row), SUCCEEDED
    return cell(row["exact_success"], SHARE), CHANCE
