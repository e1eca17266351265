"""Record what the figures' bytes depend on besides their data, for `noisy-ea check`."""

import json
import platform
import zlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from noisy_ea.support.files import file_digest

RECORD = "rendering.json"
LIBRARIES = ("matplotlib", "matplot2tikz", "pillow", "fonttools", "numpy", "typst")


def rendering_record(folder: Path, figures: Iterable[str]) -> str:
    """Return JSON with the platform, the libraries' versions, and each figure's hash."""
    environment = {
        "platform": f"{platform.system()} {platform.machine()}",
        "zlib": zlib.ZLIB_RUNTIME_VERSION,
    } | {library: version(library) for library in LIBRARIES}
    hashes = {str(Path(path).relative_to(folder)): file_digest(path) for path in sorted(figures)}
    return json.dumps({"environment": environment, "sha256": hashes}, indent=1) + "\n"
