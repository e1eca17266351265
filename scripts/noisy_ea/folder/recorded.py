"""Find out which study made the outputs in a folder."""

import json
import shlex
from contextlib import suppress
from pathlib import Path
from typing import Any

from noisy_ea.folder.journal import Journal
from noisy_ea.folder.manifest import MANIFEST, STUDY_FILE
from noisy_ea.pipeline.targets import MAIN, target_of
from noisy_ea.study.load import load_study, study_from
from noisy_ea.study.model import Study
from noisy_ea.study.resolved import HEADER, UNFINISHED
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import read_lines


def recorded_study(folder: Path) -> Path | dict[str, Any] | None:
    """Return the path of the folder's study file, or None if the folder records no study.

    A folder of format 1 has no such file. For it, return the study's data from the latest log.
    """
    if _first_line(folder) in (HEADER, UNFINISHED) or _has_manifest_and_study(folder):
        return folder / STUDY_FILE
    for log in sorted((folder / "logs").glob("*.json"), reverse=True):
        with suppress(OSError, ValueError, KeyError, TypeError):
            config = json.loads(log.read_bytes())["config"]
            # Format 1 kept an experiment of which max_size had left no size.
            entries = {k: e for k, e in config["experiments"].items() if e.get("sizes", True)}
            return config | {"experiments": entries}
    return folder / "config.yaml" if (folder / "config.yaml").is_file() else None


def load_recorded(folder: Path) -> Study:
    """Load the study that made the folder, or raise InputError if that is not recorded."""
    found = recorded_study(folder)
    if found is None:
        raise InputError(f"{folder} does not say which study made it: it has no {STUDY_FILE}")
    return load_study(found, sized=False) if isinstance(found, Path) else study_from(found, "logs")


def losses(earlier: Study, study: Study) -> list[str]:
    """Describe the experiments, settings and runs that the earlier study has and this one lacks."""
    lost = []
    runs_now = {(p.experiment, p.algorithm, p.setting): p.runs for p in study.points}
    for name, experiment in earlier.experiments.items():
        if name not in study.experiments:
            lost.append(f"the experiment {name} left")
            continue
        points = experiment.points
        runs = [runs_now.get((name, point.algorithm, point.setting)) for point in points]
        if gone := runs.count(None):
            lost.append(f"{name} loses {gone} {'setting' if gone == 1 else 'settings'}")
        if fewer := [count for count in runs if count is not None and count < points[0].runs]:
            lost.append(f"{name} goes from {points[0].runs} runs to {fewer[0]}")
    return lost


def check_one_study(folder: Path) -> None:
    """Raise InputError if an unfinished run has left outputs of two studies in the folder."""
    if _first_line(folder) != UNFINISHED:
        return
    _, own = Journal(MAIN, folder).this_run()
    patterns = "results/*.csv", "results/tables/**/*.csv", "figures/**/*.png"
    present = {str(path.relative_to(folder)) for p in patterns for path in folder.glob(p)}
    if any(target_of(path) == MAIN for path in present - own.keys()):
        raise InputError(
            f"the last run in {folder} did not finish, so some outputs are of an earlier study. "
            f"To finish it: noisy-ea run {shlex.quote(str(folder / STUDY_FILE))} "
            f"--out {shlex.quote(str(folder))}"
        )


def _first_line(folder: Path) -> str:
    return "".join(read_lines(folder / STUDY_FILE)[:1]) + "\n"


def _has_manifest_and_study(folder: Path) -> bool:
    return (folder / "results" / MANIFEST).is_file() and (folder / STUDY_FILE).is_file()
