"""Load the study that Snakemake was given, on its command line or by an importing workflow."""

import os
import sys
from pathlib import Path
from typing import Any

from noisy_ea.engine.flags import refuse_repeated_overrides
from noisy_ea.engine.internals import Internals
from noisy_ea.engine.launch import study_file
from noisy_ea.engine.overrides import Overrides
from noisy_ea.study.load import as_yaml, load_study
from noisy_ea.study.model import Study
from noisy_ea.support.display import warn
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import digest, fingerprint, write_file
from noisy_ea.support.locations import PAPER_STUDY
from noisy_ea.support.mappings import merged

# It names a copy of the study as it was when the run began, for jobs that start a process.
SNAPSHOT_VARIABLE = "NOISY_EA_SNAPSHOT"
SNAPSHOTS = Path(".snakemake/studies")


def configured_study(snakemake: Internals, config: dict[str, Any]) -> Study:
    """Load the study file, and apply Snakemake's overrides or an importing workflow's config.

    We do not use the `configfile:` directive, because its reader takes 1e-2 for text and overlooks
    duplicate keys.
    """
    if snakemake.is_main_process:
        refuse_repeated_overrides(sys.argv[1:])
    elif snapshot := os.environ.get(SNAPSHOT_VARIABLE):
        return load_study(Path(snapshot), sized=False)

    if not snakemake.is_module:
        entries, files = snakemake.overrides()
        ours = Overrides.from_environment()
        entries, files = merged(entries, ours.config), [*ours.files, *files]
        return load_study(study_file(), entries, files, sized=False, warn=warn, only=ours.only)
    if snakemake.has_prefix():
        raise InputError(
            "as a module, noisy-ea cannot take prefix or replace_prefix; use workdir or --directory"
        )
    base = PAPER_STUDY if config else study_file()
    return load_study(base, configfiles=[config], sized=False, warn=warn)


def hand_down(study: Study) -> None:
    """Make each job that starts a process use this study, even if its files are edited later."""
    text = as_yaml(study.config)
    folder = (SNAPSHOTS / fingerprint(text, *map(digest, study.code_files.values()))).absolute()
    write_file(folder / "study.yaml", text)
    for name, source in study.code_files.items():
        write_file(folder / name, source)
    os.environ[SNAPSHOT_VARIABLE] = str(folder / "study.yaml")
