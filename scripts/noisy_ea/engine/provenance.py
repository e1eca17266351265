"""Record each run's command, versions and study in logs/.

The record is kept apart from the outputs, because it differs every time.
"""

import json
import platform
import subprocess
import sys
from contextlib import suppress
from datetime import UTC, datetime
from importlib import import_module
from importlib.metadata import distribution, distributions
from importlib.util import find_spec
from pathlib import Path

from noisy_ea.study.model import Study
from noisy_ea.support.display import warn
from noisy_ea.support.files import write_file
from noisy_ea.support.locations import ROOT

# The results depend on these, so we record the version that `import` really finds.
LIBRARIES = ("numpy", "scipy", "pandas", "numba", "matplotlib")


def record_provenance(study: Study) -> None:
    """Write the record of this run, or print a warning if that fails."""
    now = datetime.now(UTC)
    try:
        record = {
            "started": now.isoformat(),
            "command": sys.argv,
            "commit": _commit(),
            "python": platform.python_version(),
            "platform": platform.platform(),
            "versions": versions(),
            "config": study.config,
        }
        text = json.dumps(record, indent=1, default=dict)
        write_file(f"logs/{now:%Y%m%dT%H%M%S.%fZ}.json", text + "\n")
    except Exception as error:  # A failed record must not stop the run.
        warn(f"this run is not recorded in logs/: {error}")


def versions() -> dict[str, str]:
    """Return the version of each installed package."""
    found: dict[str, tuple[str, Path]] = {}
    for package in distributions():  # In the order of sys.path, where the first wins.
        with suppress(Exception):
            metadata, home = package.metadata, Path(str(package.locate_file("")))
            found.setdefault(metadata["Name"].strip(), (metadata["Version"], home))
    for name in LIBRARIES:
        with suppress(Exception):
            origin = Path(str(find_spec(name).origin))  # type: ignore[union-attr]
            if name not in found or found[name][1] != origin.parents[1]:
                found[name] = import_module(name).__version__, origin
    return {name: found[name][0] for name in sorted(found)}


def _commit() -> str | None:
    """Return the git commit of this code, if it is known."""
    with suppress(Exception):
        if (ROOT / ".git").exists():
            command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
            return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
        # pip notes the commit when it installs from git.
        origin = distribution("noisy-ea").read_text("direct_url.json") or "{}"
        return json.loads(origin)["vcs_info"]["commit_id"]
    return None
