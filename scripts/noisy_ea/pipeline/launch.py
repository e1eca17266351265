"""Start the one workflow in any folder, on any study."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from noisy_ea.locations import PAPER_STUDY, ROOT

# Not a --config entry, which the user's own --config would replace. SLURM passes it on to jobs.
STUDY_VARIABLE = "NOISY_EA_STUDY"


def study_file(folder: Path = Path()) -> Path:
    """The study that the workflow runs in this folder."""
    local = folder / "config.yaml"
    return Path(os.environ.get(STUDY_VARIABLE) or (local if local.exists() else PAPER_STUDY))


def snakemake_call(
    study: Path, out: Path, cores: str, flags: Sequence[str], profile: str = "default"
) -> tuple[list[str], dict[str, str]]:
    """The command and its environment."""
    options = {
        "snakefile": ROOT / "Snakefile",
        "workflow-profile": ROOT / "profiles" / profile,
        "directory": out.resolve(),
        "cores": cores,
    }
    command = [sys.executable, "-m", "snakemake", *(f"--{k}={v}" for k, v in options.items())]
    return [*command, *flags], os.environ | {STUDY_VARIABLE: str(study.resolve())}
