"""The lines that come before a run: what it has to make, and what that costs."""

import textwrap
from itertools import groupby

from pandas import DataFrame

from noisy_ea.pipeline.collect import point_table
from noisy_ea.pipeline.forecast import Work
from noisy_ea.render.numbers import EVALUATIONS, cell, duration
from noisy_ea.render.tables.forms import as_plain
from noisy_ea.render.tables.layouts import BRIEF_POINT, Column, Layout

# With the lines around it, a table of this size fits a terminal of 24 lines.
MOST_ROWS, WIDTH = 11, 80
# The time that the workers take to load their libraries.
START_SECONDS = 3
COLUMNS = {
    "settings": Column("settings", EVALUATIONS, "how many the algorithm has"),
    "new": Column("runs to make", EVALUATIONS, "those that are not stored yet"),
    "reused": Column("to reuse", EVALUATIONS, "those that are"),
    "evaluations": Column("evaluations", EVALUATIONS, "expected for the runs to make"),
}


def summary(work: list[Work], seconds: float) -> str:
    """Return the lines with the numbers of settings, runs and evaluations, and a rough time."""
    new, reused = sum(w.new for w in work), sum(w.reused for w in work)
    lines = [f"Settings: {len(work):,}. Runs to make: {new:,}. Runs to reuse: {reused:,}."]
    if new:
        lines.append(f"Expected evaluations: {_evaluations(work)}.")
    or_less = ", or less if runs end before their budgets" if _has_limit(work) else ""
    lines.append(f"Rough time: {duration(START_SECONDS + seconds)}{or_less}.")
    return "\n".join(lines)


def rules(jobs: dict[str, int]) -> str:
    """Return a sentence that names the rules which would run, with their numbers of jobs."""
    names = (f"{name} ({count:,})" if count > 1 else name for name, count in jobs.items())
    return textwrap.fill(f"Rules that would run: {', '.join(names)}.", WIDTH)


def table(work: list[Work]) -> str:
    """Return a table with a row for each setting, or for each algorithm if those are too many."""
    if len(work) <= MOST_ROWS:
        groups, keys = [[w] for w in work], BRIEF_POINT
    else:
        by_algorithm = groupby(work, lambda w: (w.point.experiment, w.point.algorithm))
        groups = [list(group) for _, group in by_algorithm]
        keys = "experiment? algorithm settings"
    rows = point_table([group[0].point for group in groups]).join(DataFrame(map(_totals, groups)))
    header, *lines = as_plain(Layout("", "", keys, "new reused evaluations", COLUMNS), rows)
    if len(lines) > MOST_ROWS:
        lines[MOST_ROWS - 1 :] = [f"and {len(lines) - MOST_ROWS + 1} more algorithms"]
    return "\n".join([header, *lines])


def _totals(work: list[Work]) -> dict[str, int | str]:
    return {
        "settings": len(work),
        "new": sum(w.new for w in work),
        "reused": sum(w.reused for w in work),
        "evaluations": _evaluations(work),
    }


def _evaluations(work: list[Work]) -> str:
    total = cell(sum(w.new * w.each for w in work if w.new), EVALUATIONS)
    return f"at most {total}" if _has_limit(work) else total


def _has_limit(work: list[Work]) -> bool:
    """Return whether the cost of any new run is known only by its budget."""
    return any(w.is_limit for w in work if w.new)
