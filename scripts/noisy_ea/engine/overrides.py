"""The flags with which `noisy-ea` changes a study, and their way to the workflow.

They are passed in an environment variable. Snakemake's own readers of --config and --configfile
would end in a traceback on a key of one letter, and on files that ours reads or explains.
"""

import argparse
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path
from noisy_ea.support.mappings import merged

VARIABLE = "NOISY_EA_OVERRIDES"


class Overrides(NamedTuple):
    """The entries of --config, the files of --configfile, and the experiments of --only."""

    config: dict[str, Any]
    files: Sequence[Path] = ()
    only: Sequence[str] = ()

    def as_environment(self) -> dict[str, str]:
        """Return the variable from which the workflow reads these overrides."""
        files = [str(path.resolve()) for path in self.files]
        return {VARIABLE: json.dumps([self.config, files, self.only])}

    @classmethod
    def from_environment(cls) -> "Overrides":
        """Return the overrides that `noisy-ea` has passed on, or none under bare Snakemake."""
        config, files, only = json.loads(os.environ.get(VARIABLE, "[{}, [], []]"))
        return cls(config, list(map(Path, files)), only)


def read_overrides(flags: list[str]) -> tuple[Overrides, list[str]]:
    """Split a command's flags into the overrides and the rest, or raise InputError.

    If a flag is given several times, all of its values count, in their order.
    """
    parser = argparse.ArgumentParser("noisy-ea", add_help=False, allow_abbrev=False)
    repeatable: dict[str, Any] = {"action": "extend", "default": []}
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=user_path, **repeatable)
    parser.add_argument("--config", "-C", nargs="*", **repeatable)
    options, rest = parser.parse_known_args(flags)
    config: dict[str, Any] = {}
    for key, value in map(_entry, options.config):
        config = merged(config, {key: value})
    return Overrides(config, options.configfile), rest


def _entry(typed: str) -> tuple[str, Any]:
    """Parse one key=value of --config."""
    key, equals, value = typed.partition("=")
    if not equals:
        raise InputError(f"--config takes key=value, not {typed!r}; name targets before --config")
    try:
        return key, yaml.load(value, Loader=yaml.BaseLoader)
    except yaml.YAMLError:
        raise InputError(f"--config {key}: {value!r} is not valid YAML") from None
