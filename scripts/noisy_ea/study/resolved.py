"""Write a study back as the text that its output folder keeps in results/study.yaml."""

from collections.abc import Mapping
from typing import Any

import yaml

from noisy_ea.model.setting import MAX_STORED_N, short
from noisy_ea.study.model import Study
from noisy_ea.support.files import digest

HEADER = "# The study of this folder, overrides included. `noisy-ea check` rebuilds it.\n"
UNFINISHED = "# A run of this study has begun but not finished: some outputs are not its own.\n"


class _Dumper(yaml.SafeDumper):
    def in_one_line(self, items: list) -> yaml.Node:
        return self.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=True)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(list, _Dumper.in_one_line)


def as_text(study: Study, finished: bool = True) -> str:
    """Return YAML that reads back as the same study, with overrides and defaults applied.

    The first line says whether a run of the study has finished. The hashes of its code follow, so
    that the text changes whenever the study does.
    """
    config = _readable(study.config) | {"check_paper": study.check_paper}
    config.pop("seeds_per_job", None)  # It changes no result.
    config["experiments"] = config.pop("experiments")
    header = HEADER if finished else UNFINISHED
    for name, source in study.code_files.items():
        header += f"# {name} has the SHA-256 hash {digest(source)}.\n"
    return header + yaml.dump(config, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=99)


def _readable(value: Any) -> Any:
    """Convert frozen values to dicts and lists, and write large powers of two as 2^k."""
    if isinstance(value, Mapping):
        return {key: _readable(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_readable(item) for item in value]
    is_large_power_of_two = type(value) is int and value > MAX_STORED_N and value.bit_count() == 1
    return short(value) if is_large_power_of_two else value
