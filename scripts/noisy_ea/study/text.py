"""From a file's bytes to YAML nodes, which still know their lines and their spelling."""

import json
import re
from pathlib import Path

import yaml

from noisy_ea.errors import InputError

MAX_BYTES = 10**6


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the study file: {error.strerror}") from None
    if len(raw) > MAX_BYTES:
        raise InputError(f"{path}: a study file has at most {MAX_BYTES:,} bytes")
    try:
        # YAML marks UTF-8, UTF-16 and UTF-32 as JSON does.
        return raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise InputError(f"{path}, line {line}: not Unicode text; save the file as UTF-8") from None


def parse_yaml(text: str, source: str) -> yaml.Node:
    lines = re.split(r"\r\n|\r|\n", text.replace("\N{NO-BREAK SPACE}", " "))
    for number, line in enumerate(lines, 1):
        if re.match(r" *\t\s*[^\s#]", line):
            raise InputError(f"{source}, line {number}: indented with a tab; use spaces")
    try:
        # No scalar is interpreted here: YAML 1.1 would take 1e-2 for text and 064 for octal.
        node = yaml.compose("\n".join(lines).replace("\t", " "), Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        problems = [
            f"line {mark.line + 1}: {problem}"
            for mark, problem in (
                (error.context_mark, error.context),
                (error.problem_mark, error.problem),
            )
            if mark
        ]
        raise InputError(f"{source}, {'; '.join(problems)}. This is not valid YAML") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{source}: not valid YAML: {str(error).splitlines()[0]}") from None
    if node is None:
        raise InputError(f"{source}: the file is empty; a study needs the key experiments")
    return node
