"""Start the one workflow in any folder, on any study."""

import argparse
import getpass
import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.engine.process import CALLER_VARIABLE
from noisy_ea.support.files import user_path
from noisy_ea.support.locations import PAPER_STUDY, ROOT

# Not --config entries, which the user's own --config would replace. SLURM passes them on to jobs.
STUDY_VARIABLE = "NOISY_EA_STUDY"
# Snakemake's own reader of --configfile ends in a traceback on files that ours reads or explains.
OVERLAYS_VARIABLE = "NOISY_EA_CONFIGFILES"
# For `run_study`, which reads the output through a pipe, and passes it on to a screen.
BAR_VARIABLE = "NOISY_EA_BAR"
CLUSTER_FLAGS = ("--executor", "-e", "--profile", "--workflow-profile")


def study_file(folder: Path = Path()) -> Path:
    """The study that the workflow runs in this folder."""
    local = folder / "config.yaml"
    return Path(os.environ.get(STUDY_VARIABLE) or (local if local.exists() else PAPER_STUDY))


def overlay_files() -> list[Path]:
    return [Path(path) for path in json.loads(os.environ.get(OVERLAYS_VARIABLE, "[]"))]


def chooses_executor(flags: Sequence[str]) -> bool:
    return any(flag.partition("=")[0] in CLUSTER_FLAGS for flag in flags)


def snakemake_call(
    study: Path, out: Path, cores: str | None, flags: Sequence[str], overlays: Sequence[Path] = ()
) -> tuple[list[str], dict[str, str]]:
    """The command and its environment, for a process that is to end with this one."""
    arguments, environment = snakemake_arguments(study, out, cores, flags, overlays=overlays)
    command = [sys.executable, "-m", "noisy_ea.snakemake", *arguments]
    return command, environment | {CALLER_VARIABLE: str(os.getpid())}


def snakemake_arguments(
    study: Path,
    out: Path,
    cores: str | None,
    flags: Sequence[str],
    slurm: bool = False,
    overlays: Sequence[Path] = (),
) -> tuple[list[str], dict[str, str]]:
    """Snakemake's arguments, and its environment."""
    options = {
        "snakefile": ROOT / "Snakefile",
        "workflow-profile": ROOT / "profiles/default",
        "directory": out.resolve(),
        # Snakemake schedules in rounds, so even on few cores many slots are faster.
        "cores": cores or max(16, usable_cpus()),
    }
    if cores and slurm:
        options |= {"jobs": cores} | ({"local-cores": cores} if cores.isdecimal() else {})
    arguments = [f"--{name}={value}" for name, value in options.items()]
    environment = os.environ | {
        "PYTHONSAFEPATH": "1",  # Nothing is imported from the current directory.
        STUDY_VARIABLE: str(study.resolve()),
        OVERLAYS_VARIABLE: json.dumps([str(path.resolve()) for path in overlays]),
    }
    if slurm:
        flags = _under_the_sites_profiles(flags)
    if slurm or not chooses_executor(flags):
        environment.pop("SNAKEMAKE_PROFILE", None)
    return [*arguments, *flags], environment | _spare_caches() | _spare_user()


def _under_the_sites_profiles(flags: Sequence[str]) -> list[str]:
    """Name our SLURM profile first. Of several profiles, a later one wins."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    options, rest = parser.parse_known_args(flags)
    sites = options.profile or [os.environ.get("SNAKEMAKE_PROFILE")]
    profiles = [ROOT / "profiles/slurm", *(user_path(s) for s in sites if s and s != "none")]
    return [*(f"--profile={profile}" for profile in profiles), *rest]


def _spare_user() -> dict[str, str]:
    """A name for a user who has none, as under `docker run --user`. Snakemake needs one."""
    try:
        getpass.getuser()
    except (KeyError, OSError):
        return {"USER": str(os.getuid())}
    return {}


def _spare_caches() -> dict[str, str]:
    """A cache folder for a user whose home has none. Snakemake and matplotlib need one."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    has_home = os.path.expanduser("~") != "~"  # noqa: PTH111 (Path would raise.)
    if has_home and _is_writable(Path(cache, "snakemake")):
        return {}
    spare = Path(tempfile.gettempdir(), f"noisy-ea-cache-{os.getuid()}")
    # numba runs what it finds there, so nobody else may be able to write to it.
    if not (_is_writable(spare) and spare.lstat().st_uid == os.getuid()):
        spare = Path(tempfile.mkdtemp(prefix="noisy-ea-cache-"))
    caches = {"XDG_CACHE_HOME": str(spare), "MPLCONFIGDIR": str(spare / "matplotlib")}
    return caches if has_home else caches | {"HOME": str(spare)}


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
