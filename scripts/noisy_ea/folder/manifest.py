"""The manifest, in which a finished run records the folder's format and each output's hash."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from noisy_ea.support.errors import InputError

FORMAT = 7
FIRST_FORMAT = 2  # Format 1 had no manifest.
MANIFEST = "manifest.json"
STUDY_FILE = "results/study.yaml"


class Manifest(NamedTuple):
    """The content of manifest.json."""

    identity: str  # A hash of the configuration.
    config: dict[str, Any]  # What the extensions took from the study.
    sha256: dict[str, str | None]
    format: int = FORMAT

    def as_text(self) -> str:
        content = {"product": "noisy-ea", "format": self.format} | self._asdict()
        return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def read_manifest(results: Path) -> Manifest | None:
    """Read the manifest in this folder, or return None if there is no valid one of ours.

    Raise InputError if it is of a later format than this version knows.
    """
    try:
        content = json.loads((results / MANIFEST).read_bytes())
        version = content["format"]
        if content["product"] != "noisy-ea" or type(version) is not int or version < FIRST_FORMAT:
            return None
        if version <= FORMAT:
            identity, config, sha256 = content["identity"], content["config"], content["sha256"]
            return Manifest(str(identity), dict(config), dict(sha256), version)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    raise InputError(
        f"{results / MANIFEST} has format {version}, and this version of noisy-ea reads up to "
        f"{FORMAT}; upgrade it, or use another folder"
    )
