"""Build the command and the environment that run our workflow on any study, in any folder."""

import argparse
import getpass
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.engine.overrides import Overrides
from noisy_ea.engine.process import CALLER_VARIABLE
from noisy_ea.support.files import user_path
from noisy_ea.support.locations import PAPER_STUDY, ROOT

# This is no --config entry, since the user's own --config would replace that. SLURM passes the
# environment on to its jobs.
STUDY_VARIABLE = "NOISY_EA_STUDY"
# `run_study` sets this to get a progress bar, although it reads the output through a pipe.
BAR_VARIABLE = "NOISY_EA_BAR"
NO_OVERRIDES = Overrides({})
CLUSTER_FLAGS = ("--executor", "-e", "--profile", "--workflow-profile")


def study_file(folder: Path = Path()) -> Path:
    """Return the study to run: the one the environment names, the folder's, or the paper's."""
    local = folder / "config.yaml"
    return Path(os.environ.get(STUDY_VARIABLE) or (local if local.exists() else PAPER_STUDY))


def chooses_executor(flags: Sequence[str]) -> bool:
    """Return whether any of these flags could send the jobs to a cluster."""
    return any(flag.partition("=")[0] in CLUSTER_FLAGS for flag in flags)


def snakemake_call(
    study: Path,
    out: Path,
    cores: str | None,
    flags: Sequence[str],
    overrides: Overrides = NO_OVERRIDES,
) -> tuple[list[str], dict[str, str]]:
    """Return the command and the environment for a Snakemake process that ends with this one."""
    arguments, environment = snakemake_arguments(study, out, cores, flags, overrides=overrides)
    command = [sys.executable, "-m", "noisy_ea.snakemake", *arguments]
    return command, environment | {CALLER_VARIABLE: str(os.getpid())}


def snakemake_arguments(
    study: Path,
    out: Path,
    cores: str | None,
    flags: Sequence[str],
    slurm: bool = False,
    overrides: Overrides = NO_OVERRIDES,
) -> tuple[list[str], dict[str, str]]:
    """Return Snakemake's arguments and environment for running the study in the folder `out`."""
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
        **overrides.as_environment(),
    }
    if slurm:
        flags = _under_the_sites_profiles(flags)
    if slurm or not chooses_executor(flags):
        environment.pop("SNAKEMAKE_PROFILE", None)
    return [*arguments, *flags], environment | _spare_caches() | _spare_user()


def _under_the_sites_profiles(flags: Sequence[str]) -> list[str]:
    """Put our SLURM profile before the site's profiles, so that their settings override ours."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    options, rest = parser.parse_known_args(flags)
    sites = options.profile or [os.environ.get("SNAKEMAKE_PROFILE")]
    profiles = [ROOT / "profiles/slurm", *(user_path(s) for s in sites if s and s != "none")]
    return [*(f"--profile={profile}" for profile in profiles), *rest]


def _spare_user() -> dict[str, str]:
    """Return a USER variable if the user has no name, as under `docker run --user`.

    Snakemake fails without a user name.
    """
    try:
        getpass.getuser()
    except (KeyError, OSError):
        return {"USER": str(os.getuid())}
    return {}


def _spare_caches() -> dict[str, str]:
    """Return variables that name a temporary cache folder, if the usual one cannot be written.

    Snakemake and matplotlib both need one.
    """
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
