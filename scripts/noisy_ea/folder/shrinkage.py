"""Find the rows that a folder's tables would lose if another study were run in it."""

import csv
from collections import Counter
from pathlib import Path

from noisy_ea.model.frames import RATES
from noisy_ea.study.model import Study

NAMES = ("experiment", "algorithm")


def losses(study: Study) -> str:
    """Describe the experiments, settings and runs that would go. Return "" if there are none."""
    before = _rows("results/exact.csv")
    if not before:
        return ""
    earlier = dict.fromkeys(row["experiment"] for row in before)
    gone = [name for name in earlier if name not in study.experiments]
    lost = [f"the {_plural('experiment', len(gone))} {', '.join(gone)} left"] if gone else []

    dropped = Counter(row["experiment"] for row, runs in _runs_now(study, before) if runs is None)
    lost += [
        f"{name} loses {number} {_plural('setting', number)}" for name, number in dropped.items()
    ]

    fewer = {
        row["experiment"]: f"{row['experiment']} goes from {row['runs']} runs to {runs}"
        for row, runs in _runs_now(study, _rows("results/summary.csv"))
        if runs is not None and row.get("runs", "").isdecimal() and runs < int(row["runs"])
    }
    return "; ".join([*lost, *fewer.values()])


def _runs_now(study: Study, rows: list[dict[str, str]]) -> list[tuple[dict[str, str], int | None]]:
    """Pair each row with its setting's runs in the new study, or None if the setting is gone.

    Rows of an experiment that is gone altogether are left out.
    """
    keys = [key for key in study.points[0].columns() if rows and key in rows[0]]
    keys.append("start_distance")  # An older table lacks it, and has a uniform start.
    now = {_point(point.columns(), keys): point.runs for point in study.points}
    staying = [row for row in rows if row["experiment"] in study.experiments]
    return [(row, now.get(_point(row, keys))) for row in staying]


def _plural(noun: str, number: int) -> str:
    return noun if number == 1 else f"{noun}s"


def _rows(path: str) -> list[dict[str, str]]:
    """Read a table's rows, or return none if the file does not look like one of ours."""
    try:
        with Path(path).open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, restval=""))
    except (OSError, ValueError, csv.Error):
        return []
    return rows if rows and {*NAMES, "n", "lambda"} <= rows[0].keys() else []


def _point(row: dict, keys: list[str]) -> tuple[str, ...]:
    """Return these keys' values as text, in a form that is equal for a point and for its row."""

    def text(key: str) -> str:
        if row.get(key) is None:  # A key without effect is None in a point, and empty in a table.
            return ""
        try:  # Format 1 has rates to 11 digits.
            return f"{float(row[key]):.11g}" if key in RATES else str(row[key])
        except (ValueError, TypeError):
            return ""

    return tuple(map(text, keys))
