"""The public function `run_study`, which starts `noisy-ea run` and so shares all its code."""

import io
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from noisy_ea.api.results import Results
from noisy_ea.engine.launch import BAR_VARIABLE
from noisy_ea.engine.process import CALLER_VARIABLE
from noisy_ea.study.load import as_yaml
from noisy_ea.support.display import SafeStream
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path

Place = str | os.PathLike[str]

REFUSAL = "error: "
SECONDS_TO_STOP = 10


def run_study(
    study: Place | Mapping[str, Any],
    out: Place,
    cores: int | None = None,
    *,
    allow_code: bool = False,
) -> Results:
    """Run a study file, or a dict with the same keys, and open the results in the folder `out`.

    A study with `code` needs `allow_code`. The files of a dict are found in the current folder.
    """
    if not isinstance(allow_code, bool):
        raise InputError(f"allow_code must be True or False, not {allow_code!r}", "allow_code")
    if cores is not None and not (str(cores).isdecimal() and int(cores) > 0):
        raise InputError(f"cores must be a whole number from 1 on, not {cores!r}", "cores")
    flags = [f"--out={os.fspath(out)}", *([f"--cores={cores}"] if cores else [])]
    if allow_code:
        flags.append("--allow-code")
    if isinstance(study, Mapping):
        _run_mapping(study, flags)
    elif isinstance(study, str | os.PathLike):
        # Pass the path as it was typed, unless it could be taken for a flag or a target.
        path = user_path(study)
        _run(path if path.suffix and not str(path).startswith("-") else path.absolute(), flags)
    else:
        raise InputError(f"study must be a path or a dict, not {type(study).__name__}", "study")
    return Results(out)


def _run_mapping(study: Mapping[str, Any], flags: list[str]) -> None:
    with tempfile.TemporaryDirectory(prefix="noisy-ea-") as folder:
        file = Path(folder, "study.yaml")
        file.write_text(as_yaml(study), encoding="utf-8")
        for code in Path.cwd().glob("*.py"):  # Code is looked for beside the study file.
            Path(folder, code.name).symlink_to(code)
        try:
            _run(file, flags)
        except InputError as error:  # The user has seen neither that file nor its lines.
            place = rf"{re.escape(str(file))}(, line \d+)?"
            message = re.sub(place, "the dict", str(error)).replace(folder, str(Path.cwd()))
            raise InputError(message) from None


def _run(study: Path, flags: list[str]) -> None:
    """Run the command and show its output. If it refuses the study, raise InputError."""
    environment = os.environ | {"PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"}
    environment[CALLER_VARIABLE] = str(os.getpid())
    screen = SafeStream(sys.stdout or io.StringIO())
    if _has_screen(screen):
        environment[BAR_VARIABLE] = "1"
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "noisy_ea", "run", str(study), *flags],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=environment,
    ) as process:
        assert process.stdout
        # With newline="", each state of the bar is a line, and keeps its carriage return.
        lines = io.TextIOWrapper(process.stdout, "utf-8", "replace", newline="")
        try:
            refusal = _pass_on(lines, screen)
        except BaseException:
            _stop(process)
            raise
    if process.returncode and refusal:
        raise InputError(refusal.removeprefix(REFUSAL).strip())
    screen.write(refusal)
    if process.returncode:
        raise RuntimeError(f"the run ended with status {process.returncode}; its output is above")


def _has_screen(screen: SafeStream) -> bool:
    in_notebook = "ipykernel" in sys.modules
    return in_notebook or (screen.isatty() and not os.environ.get("CI"))


def _pass_on(lines: Iterable[str], screen: SafeStream) -> str:
    """Print the command's output, except for a final error message, which is returned."""
    refusal = ""
    for line in lines:
        if refusal or line.startswith(REFUSAL):
            refusal += line
        else:
            screen.write(line)
            screen.flush()
    return refusal


def _stop(process: subprocess.Popen) -> None:
    """Stop the run, and with it its workers."""
    process.terminate()
    try:
        process.communicate(timeout=SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()
