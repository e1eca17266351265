"""Writing files in ways that are safe to interrupt, and hashing them."""

import hashlib
import json
import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

StrPath = str | Path
# What a step makes: the content for each path.
Files = dict[str, str | bytes]


def user_path(typed: str | os.PathLike[str]) -> Path:
    """Return a path with a leading ~ expanded. If the user has no home folder, the ~ stays."""
    return Path(os.path.expanduser(typed))  # noqa: PTH111 (Path would raise.)


def by_suffix(paths: Iterable[str], forms: Mapping[str, str | bytes]) -> Files:
    """Map each path to the entry of `forms` for its suffix."""
    return {path: forms[path.rpartition(".")[2]] for path in paths}


def write_file(path: StrPath, content: str | bytes) -> None:
    """Write a file atomically, so that it is whole or absent whatever happens to the process."""
    path = Path(path)
    # The name is random, since after a cluster's retry two jobs may write the same file.
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(as_bytes(content))
        partial.replace(path)
    except OSError as error:
        if os.path.lexists(partial):
            partial.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from None


def append_line(path: Path, line: str) -> None:
    """Append a line in a single write, so that several processes may share the file.

    The line break comes first, so that an incomplete line does not spoil the next one.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("ab", buffering=0) as file:
        file.write(f"\n{line}".encode())


def read_lines(path: Path) -> list[str]:
    """Return a file's lines, or an empty list if there is no such file."""
    try:
        return path.read_text(encoding="utf-8", errors="replace").split("\n")
    except (FileNotFoundError, NotADirectoryError):
        return []


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def digest(content: str | bytes) -> str:
    """Return the SHA-256 hash of the content."""
    return hashlib.sha256(as_bytes(content)).hexdigest()


def file_digest(path: StrPath) -> str | None:
    """Return the SHA-256 hash of a file, or None if it cannot be read."""
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123 (Path is slow.)
            return digest(file.read())
    except OSError:
        return None


def fingerprint(*parts: object) -> str:
    """Return a short hash of values that JSON can represent."""
    return digest(json.dumps(parts))[:16]
