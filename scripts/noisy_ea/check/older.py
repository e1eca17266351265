"""Check folders of an older format.

Their tables are compared with a rebuild. Their figures and pages look different by now, so those
are only checked against the folder's manifest.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

from noisy_ea.analysis.verdicts import SELF_CHECK, WORDS
from noisy_ea.check.cells import differences_in_columns
from noisy_ea.check.compare import Findings, failed_claims, first_few
from noisy_ea.folder.manifest import FORMAT, read_manifest
from noisy_ea.support.files import file_digest, read_lines

FORMAT_1_RUNS = "experiment,algorithm,n,seed,lambda,iterations,evaluations,censored"
FORMAT_1_DATA = ("results/runs.csv", "results/summary.csv", "results/exact.csv")
# For each format, the tables whose rows have changed since, by how their names begin.
_SINCE_5 = (
    *("tables/theorem3_proof.", "tables/figure2_beyond."),
    *("extensions/remedies", "extensions/runs.", "extensions/runtimes."),
)
_SINCE_4 = (
    *_SINCE_5,
    *("tables/theorem3_threshold.", "tables/slips.", "tables/theorem3_growing_noise."),
)
RESHAPED = {
    1: (),
    2: (*_SINCE_4, "tables/theorem3_"),
    3: (*_SINCE_4, "tables/theorem3_formula.", "tables/theorem3_criterion."),
    4: _SINCE_4,
    5: _SINCE_5,
}
# From this format on, the extensions have today's series.
PRESENT_SERIES = 3
CLAIMS = "results/claims.csv"


def format_of(results: Path) -> int | None:
    """Return the format of a folder of results, or None if no run has finished there.

    Format 1 has no manifest, and is recognised by the columns of runs.csv.
    """
    if manifest := read_manifest(results):
        return manifest.format
    if header := read_lines(results / "runs.csv")[:1]:
        return 1 if header == [FORMAT_1_RUNS] else FORMAT
    return None


def compare_older(stored: Path, rebuilt: Path, results: str) -> Findings:
    """Compare an older folder's tables with a rebuild, and its other files with its manifest."""
    manifest = read_manifest(stored / results)
    version = manifest.format if manifest else 1
    reshaped = tuple(f"results/{name}" for name in RESHAPED[version])
    recorded = list(manifest.sha256) if manifest else FORMAT_1_DATA
    tables = [path for path in recorded if path.endswith(".csv") and not path.startswith(reshaped)]
    problems = []
    for path in tables:
        if (stored / path).is_file() and (rebuilt / path).is_file():
            compare = _changed_verdicts if path == CLAIMS else differences_in_columns
            problems += first_few(path, compare(stored / path, rebuilt / path))
        else:
            problems.append(f"{path}: missing")
    note = (
        f"the folder has format {version}. {len(tables)} tables in {results}/ are "
        "compared on the columns that they have. The other files have changed their form, and are "
    )
    if not manifest:
        return Findings(problems, [note + "not compared"])
    problems += edited_files(stored, results, spared=tables)
    if CLAIMS in tables:
        problems += failed_claims(rebuilt)
    return Findings(problems, [note + "only held against the manifest"])


def _changed_verdicts(stored: Path, rebuilt: Path) -> Iterator[str]:
    """Yield each claim whose verdict differs. The other columns are prose, and may differ.

    So may the verdict on our own simulation, which now has more exact values to go by.
    """
    old, new = (
        {row.get("claim"): row.get("verdict") for row in csv.DictReader(read_lines(path))}
        for path in (stored, rebuilt)
    )
    for claim in old | new:
        is_excused = claim == SELF_CHECK and old.get(claim) in WORDS.values()
        if old.get(claim) != new.get(claim) and not is_excused:
            yield f"{claim}: stored {old.get(claim)!r}, rebuilt {new.get(claim)!r}"


def check_older_extensions(stored: Path) -> Findings:
    """Check old extensions against their manifest only, since their experiments have changed."""
    manifest = read_manifest(stored / "results/extensions")
    if not manifest:
        return Findings([], ["the extensions have format 1, and are not compared"])
    note = f"the extensions have format {manifest.format}, and are only held against their manifest"
    return Findings(edited_files(stored, "results/extensions", spared=[]), [note])


def edited_files(folder: Path, results: str, spared: list[str]) -> list[str]:
    """Return a problem for each file, except those `spared`, that the manifest does not match."""
    manifest = read_manifest(folder / results)
    assert manifest
    return [
        f"{path}: missing, or changed since it was written"
        for path, sha256 in manifest.sha256.items()
        if path not in spared and file_digest(folder / path) != sha256
    ]
