"""Decide when a figure or the article may differ from its rebuild in its bytes.

That is safe where it is allowed, because the tables that they are made from are compared too.
"""

import json
from pathlib import Path
from typing import Any

from noisy_ea.check.drawings import same_drawing, same_words
from noisy_ea.folder.manifest import read_manifest
from noisy_ea.pipeline.targets import target_of
from noisy_ea.render.figures.record import LIBRARIES, RECORD
from noisy_ea.support.files import file_digest


def excuse(stored: Path, rebuilt: Path, path: Path) -> str | None:
    """Return why the two files may differ, or None if they may not.

    A file that was edited after it was written never has an excuse.
    """
    target = target_of(str(path))
    manifest = read_manifest(stored / target.results)
    is_figure, is_article = path.parts[0] == "figures", path.name == "article.pdf"
    if not manifest or not (is_figure or is_article):
        return None
    if manifest.sha256.get(str(path)) != file_digest(stored / path):
        return None
    if path.name == RECORD:
        return "it records the figures' bytes, and the figures are compared themselves"

    old, new = (_environment(folder / target.figures) for folder in (stored, rebuilt))
    other_libraries = any(old.get(name) != new.get(name) for name in LIBRARIES)
    if path.suffix == ".png":
        return "drawn on another platform; its data are compared instead" if old != new else None
    if same_drawing(stored / path, rebuilt / path):
        return "its bytes differ, but its text is the same, and its coordinates nearly"
    if other_libraries and is_figure:
        return "drawn by other versions of the libraries; its data are compared instead"
    if other_libraries and same_words(stored / path, rebuilt / path):
        return "set by other versions of the libraries, with the same text"
    return None


def _environment(figures: Path) -> dict[str, Any]:
    """Return the platform and the libraries that drew the figures, if that is recorded."""
    try:
        return dict(json.loads((figures / RECORD).read_bytes())["environment"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}
