"""What the figures' bytes depend on besides their data, so that a check can tell the two apart."""

import json
import platform
import zlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from noisy_ea.files import StrPath, digest, write_file

RECORD = "rendering.json"
LIBRARIES = ("matplotlib", "matplot2tikz", "pillow", "fonttools", "numpy")


def write_record(figures: Iterable[StrPath], path: StrPath) -> None:
    environment = {
        "platform": f"{platform.system()} {platform.machine()}",
        "zlib": zlib.ZLIB_RUNTIME_VERSION,
    } | {library: version(library) for library in LIBRARIES}
    hashes = {figure.name: digest(figure) for figure in sorted(map(Path, figures))}
    write_file(path, json.dumps({"environment": environment, "sha256": hashes}, indent=1) + "\n")
