"""Build the command and the environment that run our workflow on any study, in any folder."""

import argparse
import getpass
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.engine.internals import parse_flags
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


def study_file(folder: Path = Path()) -> Path:
    """Return the study to run: the one the environment names, the folder's, or the paper's."""
    local = folder / "config.yaml"
    return Path(os.environ.get(STUDY_VARIABLE) or (local if local.exists() else PAPER_STUDY))


def asks_for_cluster(flags: Sequence[str]) -> bool:
    """Return whether these flags choose an executor or a profile, in any spelling."""
    if not any(flag.startswith("-") for flag in flags):  # Then Snakemake need not be loaded.
        return False
    parsed = parse_flags(flags)
    return bool(parsed.executor or parsed.profile or parsed.workflow_profile)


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
    os.environ.update(_spare_caches() | _spare_user())  # Snakemake reads these as it loads.
    environment = os.environ | {
        "PYTHONSAFEPATH": "1",  # Nothing is imported from the current directory.
        STUDY_VARIABLE: str(study.resolve()),
        **overrides.as_environment(),
    }
    site = environment.pop("SNAKEMAKE_PROFILE", None)
    options = {
        "snakefile": ROOT / "Snakefile",
        "workflow-profile": ROOT / "profiles/default",
        "directory": out.resolve(),
        # Snakemake schedules in rounds, so even on few cores many slots are faster.
        "cores": cores or max(16, usable_cpus()),
    }
    if slurm or asks_for_cluster(flags):
        options["workflow-profile"] = "none"  # It would come last, and override the site's.
        flags = _under_the_sites_profiles(flags, site, slurm)
    if cores and slurm:
        options |= {"jobs": cores} | ({"local-cores": cores} if cores.isdecimal() else {})
    return [*(f"--{name}={value}" for name, value in options.items()), *flags], environment


def _under_the_sites_profiles(flags: Sequence[str], site: str | None, slurm: bool) -> list[str]:
    """Put our profile before the flags' profiles, or else before `site`, so that those win."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    options, rest = parser.parse_known_args(flags)
    sites = [str(user_path(s)) for s in options.profile or [site] if s and s != "none"]
    ours = "slurm" if slurm or parse_flags(rest, sites).executor == "slurm" else "default"
    return [*(f"--profile={profile}" for profile in (ROOT / "profiles" / ours, *sites)), *rest]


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
