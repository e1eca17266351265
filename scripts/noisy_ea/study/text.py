"""Read a study file's bytes as YAML nodes, which keep their lines and their spelling."""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from noisy_ea.study.merges import resolve_merges
from noisy_ea.support.errors import InputError

MAX_BYTES = 10**6


class _Loader(yaml.BaseLoader):
    """A loader that keeps every scalar as text.

    YAML 1.1 would read 1e-2 as text but 064 as an octal number, so we convert the values ourselves.
    """

    def compose_scalar_node(self, anchor: Any) -> yaml.ScalarNode:
        node = super().compose_scalar_node(anchor)
        try:  # JSON writers escape a character beyond U+FFFF as two halves.
            node.value = node.value.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeDecodeError:
            problem = "an escape such as \\ud83d is only half of a character"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark) from None
        return node


def read_text(path: Path) -> str:
    """Read a file in UTF-8, UTF-16 or UTF-32, or raise InputError."""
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
    """Parse the text and resolve its merge keys. `source` names the text in errors."""
    lines = re.split(r"\r\n|\r|\n", text.replace("\N{NO-BREAK SPACE}", " "))
    for number, line in enumerate(lines, 1):
        if re.match(r" *\t\s*[^\s#]", line):
            raise InputError(f"{source}, line {number}: indented with a tab; use spaces")
    try:
        node = yaml.compose("\n".join(lines).replace("\t", " "), Loader=_Loader)
        if node is not None:
            resolve_merges(node, source)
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
    except InputError:
        raise
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError) as error:
        raise InputError(f"{source}: not valid YAML: {str(error).splitlines()[0]}") from None
    if node is None:
        raise InputError(f"{source}: the file is empty; a study needs the key experiments")
    return node
