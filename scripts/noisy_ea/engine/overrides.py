"""Read Snakemake's --config and --configfile before it does, to report mistakes in one line."""

import argparse
import re
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path
from noisy_ea.support.mappings import merged


class Overrides(NamedTuple):
    """The entries of --config, the files of --configfile, and the flags to pass to Snakemake."""

    config: dict[str, Any]
    files: list[Path]
    # They include --config but not --configfile, since we read those files ourselves.
    flags: list[str]


def read_overrides(flags: list[str]) -> Overrides:
    """Split the overrides off a command's flags, or raise InputError if one is malformed.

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
    # --config goes last, since it would take a following target for one more entry.
    end = rest.index("--") if "--" in rest else len(rest)
    rest[end:end] = ["--config", *options.config] if config else []
    return Overrides(config, options.configfile, rest)


def _entry(typed: str) -> tuple[str, Any]:
    """Parse one key=value of --config."""
    key, equals, value = typed.partition("=")
    if not equals:
        raise InputError(f"--config takes key=value, not {typed!r}; name targets before --config")
    if not re.fullmatch(r"[a-zA-Z_][\w-]*\w", key):
        raise InputError(
            f"{typed} is no key at the top of a study. Change the file, or write, for example, "
            "--config 'experiments={figure1: {q: 2}}'"
        )
    try:
        return key, yaml.load(value, Loader=yaml.BaseLoader)
    except yaml.YAMLError:
        raise InputError(f"--config {key}: {value!r} is not valid YAML") from None
