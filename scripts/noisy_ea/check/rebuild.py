"""Rebuild a folder's outputs in an empty one, and report how the two differ."""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import yaml

from noisy_ea.check import compare
from noisy_ea.check.cells import TOLERANCE
from noisy_ea.check.pictures import is_extension
from noisy_ea.errors import InputError
from noisy_ea.locations import PAPER_STUDY
from noisy_ea.pipeline.launch import snakemake_call
from noisy_ea.pipeline.manifest import STUDY_FILE, read_manifest


def check_folder(
    folder: Path,
    study: Path | None,
    cores: str | None,
    flags: Sequence[str],
    overlays: Sequence[Path],
    extensions: bool,
) -> bool:
    stored = compare.output_files(folder, extensions)
    if not stored:
        raise InputError(f"{folder.resolve()} has no results/ or figures/ to check")
    old, notes = compare.is_format_1(folder), []
    extended = any(map(is_extension, stored)) and not old
    if extended and not (folder / "results/extensions/manifest.json").exists() and _is_old(folder):
        notes.append("the extensions have format 1, and are not compared")
        extended, stored = False, compare.output_files(folder, extensions=False)
    targets = ["all"] * (not all(map(is_extension, stored))) + ["extensions"] * extended
    with tempfile.TemporaryDirectory(prefix="noisy-ea-check-") as name:
        rebuilt = Path(name)
        study = study or _own_study(folder, rebuilt / "study.yaml", "all" in targets)
        command, environment = snakemake_call(
            study, rebuilt, cores, [*targets, *flags], overlays=overlays
        )
        # Its last words, on standard output, would point at a folder that is about to go.
        if subprocess.run(command, env=environment, stdout=subprocess.DEVNULL).returncode:
            raise InputError("the rebuild failed, so nothing was compared")
        if old:
            problems, more = compare.compare_format_1(folder, rebuilt)
        else:
            problems, more = compare.compare_outputs(folder, rebuilt, extended)
    for kind, lines in (("note", notes + more), ("FAIL", problems)):
        for line in lines:
            print(f"{kind}: {line}")
    if not problems:
        count = len(compare.FORMAT_1 if old else stored)
        print(f"OK: {count} outputs match a rebuild (floats within {TOLERANCE:g}).")
    return not problems


def _is_old(folder: Path) -> bool:
    runs = folder / "results/extensions/runs.csv"
    header = compare.FORMAT_1["results/runs.csv"].encode()
    return runs.is_file() and runs.read_bytes().startswith(header + b"\n")


def _own_study(folder: Path, scratch: Path, has_study: bool) -> Path:
    """The study that made the folder. One that has to be pieced together goes to `scratch`."""
    if not has_study and (manifest := read_manifest(folder / "results/extensions")):
        scratch.write_text(
            yaml.safe_dump(yaml.safe_load(PAPER_STUDY.read_text()) | manifest.config)
        )
        return scratch
    if not compare.is_format_1(folder) and (folder / STUDY_FILE).is_file():
        return folder / STUDY_FILE
    for log in sorted((folder / "logs").glob("*.json"), reverse=True):
        with suppress(OSError, ValueError, KeyError, TypeError):
            config = json.loads(log.read_bytes())["config"]
            # Format 1 kept an experiment of which max_size had left no size.
            entries = {k: e for k, e in config["experiments"].items() if e.get("sizes", True)}
            scratch.write_text(yaml.safe_dump(config | {"experiments": entries}, sort_keys=False))
            return scratch
    if (folder / "config.yaml").is_file():
        return folder / "config.yaml"
    raise InputError(
        f"{folder} does not say which study made it: it has no {STUDY_FILE} and no logs/. "
        "Name the study with --study"
    )
