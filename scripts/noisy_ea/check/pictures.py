"""When a picture may have other bytes: it is made from CSV files, and those are compared."""

import json
from pathlib import Path

from noisy_ea.files import file_digest
from noisy_ea.pipeline.manifest import read_manifest
from noisy_ea.render.record import RECORD


def is_extension(path: Path) -> bool:
    return path.parts[1] == "extensions"


def excuse(stored: Path, rebuilt: Path, path: Path, changed: list[Path]) -> str | None:
    """There is none for a file that was edited after it was written."""
    part = "extensions" if is_extension(path) else ""
    manifest = read_manifest(stored / "results" / part)
    if not manifest or not (path.parts[0] == "figures" or path.suffix == ".pdf"):
        return None
    if path.name != RECORD and manifest.sha256.get(str(path)) != file_digest(stored / path):
        return None
    old, new = (_environment(folder / "figures" / part) for folder in (stored, rebuilt))
    if old and new and old != new:
        return "drawn on another platform; its data are compared instead"

    # Processors round differently, which shows in the last digit of a coordinate.
    if path.name == RECORD or path.parts[0] == "results":
        others = (p for p in changed if p.parts[0] == "figures" and p.name != RECORD)
        own = [other for other in others if is_extension(other) == is_extension(path)]
        if own and all(excuse(stored, rebuilt, other, changed) for other in own):
            return "it holds figures that differ by less than a pixel"
    elif path.suffix != ".png" and path.with_suffix(".png") not in changed:
        return "its bytes differ, but its PNG is identical"
    return None


def _environment(figures: Path) -> object:
    try:
        return json.loads((figures / RECORD).read_bytes())["environment"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
