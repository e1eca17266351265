"""Snakemake's --config and --configfile, read ahead so that a mistake gets one line."""

import argparse
import re
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path


class Overrides(NamedTuple):
    config: dict[str, Any]
    files: list[Path]
    flags: list[str]  # All that is left for Snakemake, which is not to read the files.


def read_overrides(flags: list[str]) -> Overrides:
    parser = argparse.ArgumentParser("noisy-ea", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=user_path, default=[])
    parser.add_argument("--config", "-C", nargs="*", default=[])
    options, rest = parser.parse_known_args(flags)
    config = dict(map(_entry, options.config))
    # Before the other flags, it would take a target for one more entry.
    end = rest.index("--") if "--" in rest else len(rest)
    rest[end:end] = ["--config", *options.config] if config else []
    return Overrides(config, options.configfile, rest)


def _entry(typed: str) -> tuple[str, Any]:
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
