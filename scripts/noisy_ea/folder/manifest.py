"""The record that a finished folder keeps: its format, and a hash of each file that was written."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from noisy_ea.support.errors import InputError

FORMAT = 5
MANIFEST = "manifest.json"
STUDY_FILE = "results/study.yaml"


class Manifest(NamedTuple):
    identity: str  # Of the configuration.
    config: dict[str, Any]  # What the extensions took from the study.
    sha256: dict[str, str | None]
    format: int = FORMAT

    def as_text(self) -> str:
        content = {"product": "noisy-ea", "format": self.format} | self._asdict()
        return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def read_manifest(results: Path) -> Manifest | None:
    """None if there is no such file of ours."""
    try:
        content = json.loads((results / MANIFEST).read_bytes())
        if content["product"] != "noisy-ea":
            return None
        if content["format"] <= FORMAT:
            return Manifest(
                str(content["identity"]),
                dict(content["config"]),
                dict(content["sha256"]),
                content["format"],
            )
    except (OSError, ValueError, KeyError, TypeError):
        return None
    raise InputError(
        f"{results / MANIFEST} has format {content['format']}, and this version of noisy-ea reads "
        f"up to {FORMAT}; upgrade it, or use another folder"
    )
