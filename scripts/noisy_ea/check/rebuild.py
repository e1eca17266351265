"""Rebuild a folder's outputs in an empty one, and report how the two differ."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from noisy_ea.check.compare import TOLERANCE, compare_outputs, output_files
from noisy_ea.errors import InputError
from noisy_ea.pipeline.launch import snakemake_call, study_file


def check_folder(folder: Path, study: Path | None, cores: str, flags: Sequence[str]) -> bool:
    stored = output_files(folder)
    if not stored:
        raise InputError(f"{folder.resolve()} has no results/ or figures/ to check")
    extended = any(path.parts[1] == "extensions" for path in stored)
    arguments = ["all", *["extensions"] * extended, *flags]
    with tempfile.TemporaryDirectory(prefix="noisy-ea-check-") as name:
        rebuilt = Path(name)
        command, environment = snakemake_call(
            study or study_file(folder), rebuilt, cores, arguments
        )
        # Its last words, on standard output, would point at a folder that is about to go.
        if subprocess.run(command, env=environment, stdout=subprocess.DEVNULL).returncode:
            raise InputError("the rebuild failed, so nothing was compared")
        problems, notes = compare_outputs(folder, rebuilt)
    for line in (
        *(f"note: {note}" for note in notes),
        *(f"FAIL: {problem}" for problem in problems),
    ):
        print(line)
    if not problems:
        print(f"OK: {len(stored)} outputs match a rebuild (floats within {TOLERANCE:g}).")
    return not problems
