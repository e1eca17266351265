"""A record of each run, kept apart from the outputs because it differs every time."""

import json
import platform
import subprocess
import sys
from datetime import UTC, datetime
from importlib.metadata import distributions
from pathlib import Path

from noisy_ea.files import write_file
from noisy_ea.locations import ROOT
from noisy_ea.study.model import Study


def record_provenance(study: Study) -> None:
    now = datetime.now(UTC)
    packages = {package.name: package for package in distributions()}
    origin = packages["noisy-ea"].read_text("direct_url.json") if "noisy-ea" in packages else None
    record = {
        "started": now.isoformat(),
        "command": sys.argv,
        # pip notes the commit when it installs from git.
        "commit": _commit() or json.loads(origin or "{}").get("vcs_info", {}).get("commit_id"),
        "python": platform.python_version(),
        "platform": platform.platform(),
        "versions": {name: packages[name].version for name in sorted(packages)},
        "config": study.config,
    }
    Path("logs").mkdir(exist_ok=True)
    write_file(f"logs/{now:%Y%m%dT%H%M%S.%fZ}.json", json.dumps(record, indent=1) + "\n")


def _commit() -> str | None:
    if not (ROOT / ".git").exists():
        return None
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    except OSError:
        return None
