"""The study that Snakemake was given: on its command line, or by a workflow that imports ours."""

from typing import Any

from noisy_ea.errors import InputError
from noisy_ea.locations import PAPER_STUDY
from noisy_ea.pipeline.launch import overlay_files, study_file
from noisy_ea.study.load import load_study
from noisy_ea.study.model import Study


def configured_study(workflow: Any, config: dict[str, Any]) -> Study:
    """No `configfile:` directive: its reader takes 1e-2 for text and overlooks duplicate keys."""
    if workflow.modifier.is_main_snakefile():
        options = workflow.config_settings
        overlays = [*overlay_files(), *options.configfiles]
        return load_study(study_file(), options.config, overlays, sized=False)
    if workflow.modifier.path_modifier.modify("results/runs.csv") != "results/runs.csv" or (
        workflow.modifier.path_modifier.modify("figures/any.png") != "figures/any.png"
    ):
        raise InputError(
            "as a module, noisy-ea cannot take prefix or replace_prefix; use workdir or --directory"
        )
    return load_study(PAPER_STUDY if config else study_file(), configfiles=[config], sized=False)
