"""Compare two folders of outputs, naming each file and cell that differs."""

import csv
import json
import math
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

from noisy_ea.files import digest
from noisy_ea.paper.claims import NOT_TESTED, REPRODUCED
from noisy_ea.render.record import RECORD

# Relative. Ten times the solver's accuracy; as an absolute value for z-scores, which may be near 0.
TOLERANCE = 1e-8
NEAR_ZERO = ("z", "slope")
REQUIRED_CLAIMS = ("figure1", "figure2", "theorem3")
SHOWN_PER_FILE = 5


def output_files(folder: Path) -> set[Path]:
    paths = [*(folder / "figures").rglob("[!.]*"), *(folder / "results").rglob("[!.]*")]
    relative = (path.relative_to(folder) for path in paths if path.is_file())
    return {path for path in relative if not path.is_relative_to("results/jobs")}


def compare_outputs(stored: Path, rebuilt: Path) -> tuple[list[str], list[str]]:
    """Problems, which fail the check, and notes, which do not."""
    old, new = output_files(stored), output_files(rebuilt)
    problems = [f"{path}: missing" for path in sorted(new - old)]
    problems += [f"{path}: extra, the workflow does not make it" for path in sorted(old - new)]
    notes = []
    for path in sorted(old & new):
        if (stored / path).read_bytes() == (rebuilt / path).read_bytes():
            continue
        if path.parts[0] == "figures" and _drawn_elsewhere(stored / path, rebuilt / path):
            notes.append(
                f"{path}: drawn on another platform; its plotted data are compared instead"
            )
        else:
            found = islice(_differences(stored / path, rebuilt / path), SHOWN_PER_FILE)
            problems += [f"{path}: {difference}" for difference in found]
    return [*problems, *_failed_claims(rebuilt / "results/claims.csv")], notes


def _drawn_elsewhere(stored: Path, rebuilt: Path) -> bool:
    """Whether the stored figure is as its record says, and that names other libraries than ours.

    Figures are drawn from the CSV files in results/ and nothing else, and those are compared.
    """
    try:
        old, new = (json.loads(path.with_name(RECORD).read_bytes()) for path in (stored, rebuilt))
        untouched = stored.name == RECORD or old["sha256"][stored.name] == digest(stored)
        return untouched and old["environment"] != new["environment"]
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _differences(stored: Path, rebuilt: Path) -> Iterator[str]:
    if stored.suffix in (".png", ".pdf"):
        yield "the bytes differ"
        return
    old, new = (path.read_text("utf-8", "replace").splitlines() for path in (stored, rebuilt))
    if stored.suffix == ".csv" and old[:1] == new[:1] and len(old) == len(new):
        yield from _cell_differences(old, new)
        return
    for number, (was, now) in enumerate(zip_longest(old, new, fillvalue="(no line)"), 1):
        if was != now:
            yield f"line {number}: stored {was[:200]!r}, rebuilt {now[:200]!r}"
            return
    yield "the line ends differ"


def _cell_differences(old: list[str], new: list[str]) -> Iterator[str]:
    header = next(csv.reader(new))
    for number, rows in enumerate(zip(csv.reader(old), csv.reader(new), strict=False), 1):
        for column, was, now in zip_longest(header, *rows, fillvalue="(no cell)"):
            if not _same_cell(column, was, now):
                place = f"line {number} ({','.join(rows[1][:4])[:60]}), column {column}"
                yield f"{place}: stored {was!r}, rebuilt {now!r}"


def _same_cell(column: str, was: str, now: str) -> bool:
    if was == now or (was.isdigit() and now.isdigit()):
        return was == now
    try:
        absolute = TOLERANCE if column.split("_")[0] in NEAR_ZERO else 0
        return math.isclose(float(was), float(now), rel_tol=TOLERANCE, abs_tol=absolute)
    except ValueError:
        return False


def _failed_claims(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            fine = [REPRODUCED] if row["claim"] in REQUIRED_CLAIMS else [REPRODUCED, NOT_TESTED]
            if row["verdict"] not in fine:
                yield f"results/claims.csv: {row['claim']} is {row['verdict']}: {row['evidence']}"
