"""Check a part of a folder that has an older format.

Its tables are compared with a rebuild. Its figures and pages look different by now, so those are
only checked against its manifest.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

from noisy_ea.analysis.verdicts import SELF_CHECK
from noisy_ea.check.cells import differences_in_columns
from noisy_ea.check.compare import Findings, failed_claims, first_few, output_files
from noisy_ea.check.parts import FORMAT_1_FILES, Part
from noisy_ea.folder.recorded import load_recorded
from noisy_ea.pipeline.targets import EXTENSIONS, MAIN
from noisy_ea.render.forms import FIGURE_FORMS
from noisy_ea.support.files import file_digest, read_lines

# For each format, the tables whose rows the next format changed, by how their names begin.
RESHAPED = {
    2: ("tables/theorem3_",),
    3: ("tables/theorem3_formula.", "tables/theorem3_criterion."),
    4: ("tables/theorem3_threshold.", "tables/theorem3_growing_noise."),
    5: (
        *("tables/theorem3_proof.", "tables/figure2_beyond."),
        *("extensions/remedies", "extensions/runs.", "extensions/runtimes."),
    ),
    6: ("tables/theorem3.", "tables/slips."),
}
# From this format on, the extensions have today's experiments.
PRESENT_SERIES = 3
CLAIMS = "results/claims.csv"


def can_be_rebuilt(part: Part) -> bool:
    """Return whether today's workflow makes any of the part's tables."""
    return part.target != EXTENSIONS or part.format >= PRESENT_SERIES


def comparable_tables(part: Part) -> list[str]:
    """Return the part's tables that a rebuild must repeat."""
    if not can_be_rebuilt(part):
        return []
    later = (names for version, names in RESHAPED.items() if version >= part.format)
    reshaped = tuple(f"results/{name}" for names in later for name in names)
    # The verdicts of format 1 came from other tests.
    files = part.manifest.sha256 if part.manifest else [p for p in FORMAT_1_FILES if p != CLAIMS]
    return [path for path in files if path.endswith(".csv") and not path.startswith(reshaped)]


def compare_older(stored: Path, rebuilt: Path, part: Part) -> Findings:
    """Compare the part's tables with a rebuild, and all its files with its manifest."""
    hashes = part.manifest.sha256 if part.manifest else {}
    edited = [path for path, sha256 in hashes.items() if file_digest(stored / path) != sha256]
    problems = [f"{path}: changed since it was written" for path in edited]
    for path in comparable_tables(part):
        written_in = part.format if path in hashes and path not in edited else None
        if not (rebuilt / path).is_file():
            problems.append(f"{path}: extra, the workflow does not make it")
        elif path == CLAIMS:
            problems += first_few(path, _changed_verdicts(stored, rebuilt, written_in))
        else:
            found = differences_in_columns(stored / path, rebuilt / path, written_in)
            problems += first_few(path, found)
    if part.target == MAIN:
        problems += failed_claims(rebuilt) if part.manifest else _missing_figures(stored, rebuilt)
    return Findings(problems, [])


def _changed_verdicts(stored: Path, rebuilt: Path, written_in: int | None) -> Iterator[str]:
    """Yield each claim whose verdict differs. The other columns are prose, and may differ.

    So may an unedited verdict on our own simulation, which now has more exact values to go by.
    """
    old, new = (
        {row.get("claim"): row.get("verdict") for row in csv.DictReader(read_lines(top / CLAIMS))}
        for top in (stored, rebuilt)
    )
    for claim in old | new:
        if old.get(claim) != new.get(claim) and not (claim == SELF_CHECK and written_in):
            yield f"{claim}: stored {old.get(claim)!r}, rebuilt {new.get(claim)!r}"


def _missing_figures(stored: Path, rebuilt: Path) -> list[str]:
    """Return a problem for each experiment's figure that a folder without a manifest lacks."""
    names, present = load_recorded(rebuilt).experiments, output_files(stored, MAIN)
    figures = (Path(MAIN.figures, f"{name}.{form}") for name in names for form in FIGURE_FORMS)
    return [f"{path}: missing" for path in figures if path not in present]
