"""Load the study that Snakemake was given, on its command line or by an importing workflow."""

from typing import Any

from noisy_ea.engine.internals import Internals
from noisy_ea.engine.launch import overlay_files, study_file
from noisy_ea.study.load import load_study
from noisy_ea.study.model import Study
from noisy_ea.support.errors import InputError
from noisy_ea.support.locations import PAPER_STUDY


def configured_study(snakemake: Internals, config: dict[str, Any]) -> Study:
    """Load the study file, and apply Snakemake's overrides or an importing workflow's config.

    We do not use the `configfile:` directive, because its reader takes 1e-2 for text and overlooks
    duplicate keys.
    """
    if not snakemake.is_module:
        entries, files = snakemake.overrides()
        return load_study(study_file(), entries, [*overlay_files(), *files], sized=False)
    if snakemake.has_prefix():
        raise InputError(
            "as a module, noisy-ea cannot take prefix or replace_prefix; use workdir or --directory"
        )
    return load_study(PAPER_STUDY if config else study_file(), configfiles=[config], sized=False)
