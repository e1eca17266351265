"""The noisy-ea command."""

import argparse
import json
import math
import os
import re
import sys
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from noisy_ea.errors import InputError, plain_errors
from noisy_ea.exact.solver import exact_drift, exact_runtime
from noisy_ea.locations import PAPER_STUDY
from noisy_ea.pipeline.launch import snakemake_call
from noisy_ea.setting import CHOICES, Setting
from noisy_ea.study.formula import Formula
from noisy_ea.study.load import load_study


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    options, rest = parser.parse_known_args(argv)
    if rest and options.command is _exact:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        with plain_errors():
            options.command(options, rest)
    except KeyboardInterrupt:
        sys.exit(130)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("noisy-ea", description="Evolutionary algorithms under noise.")
    parser.add_argument("--version", action="version", version=version("noisy-ea"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser(
        "run",
        help="run a study, or without one the paper",
        usage="noisy-ea run [STUDY.yaml] --out DIR [--cores N] [--slurm] [Snakemake flags]",
        allow_abbrev=False,
    )
    run.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="for results and figures"
    )
    run.add_argument("--slurm", action="store_true", help="submit the simulations to SLURM")
    run.set_defaults(command=_run)

    check = commands.add_parser(
        "check",
        help="rebuild a folder's outputs from nothing, and compare",
        usage="noisy-ea check [DIR] [--study STUDY.yaml] [--cores N] [Snakemake flags]",
        allow_abbrev=False,
    )
    check.add_argument("--study", type=Path, help="default: DIR/config.yaml, or else the paper")
    check.set_defaults(command=_check)
    for command in (run, check):
        # Snakemake schedules in rounds, so even on few cores many slots are faster.
        slots = str(max(16, os.cpu_count() or 1))
        command.add_argument("--cores", "-c", default=slots, metavar="N", help="jobs at a time")

    exact = commands.add_parser("exact", help="one exact runtime on OneMax", allow_abbrev=False)
    exact.add_argument("--selection", type=str.lower, required=True, choices=CHOICES["selection"])
    exact.add_argument("--n", required=True, help="such as 1024 or 2^10")
    exact.add_argument(
        "--lambda", dest="lam", required=True, help="such as 97 or 'floor(14*ln(n))'"
    )
    exact.add_argument("--chi", default="1", help="the mutation rate is chi/n (default: 1)")
    exact.add_argument("--q", required=True, help="the strength of the noise")
    for key in ("stop", "noise"):
        exact.add_argument(
            f"--{key}", type=str.lower, choices=CHOICES[key], default=CHOICES[key][0]
        )
    exact.add_argument("--drift", action="store_true", help="add the drift at each distance")
    exact.add_argument("--json", action="store_true")
    exact.set_defaults(command=_exact)
    return parser


def _leading_path(rest: list[str], default: Path) -> tuple[Path, list[str]]:
    """Only a word before all of Snakemake's flags is ours: later ones may be their values."""
    return (Path(rest[0]), rest[1:]) if rest and not rest[0].startswith("-") else (default, rest)


def _run(options: argparse.Namespace, rest: list[str]) -> None:
    study, flags = _leading_path(rest, PAPER_STUDY)
    if short := next((flag for flag in flags if re.match(r"\w=", flag)), None):
        # Snakemake would answer a one-letter key with a traceback.
        raise InputError(
            f"{short} is no key at the top of a study. Change the file, or write, for example, "
            "--config 'experiments={figure1: {q: 2}}'"
        )
    if not any(flag.startswith(("--config", "-C")) for flag in flags):
        load_study(study)  # The workflow checks it too, but only after it has made the folder.
    options.out.mkdir(parents=True, exist_ok=True)
    profile = "slurm" if options.slurm else "default"
    command, environment = snakemake_call(study, options.out, options.cores, flags, profile)
    os.execve(command[0], command, environment)


def _check(options: argparse.Namespace, rest: list[str]) -> None:
    from noisy_ea.check.rebuild import check_folder  # It loads pandas, which the others can spare.

    folder, flags = _leading_path(rest, Path())
    sys.exit(0 if check_folder(folder, options.study, options.cores, flags) else 1)


def _exact(options: argparse.Namespace, _rest: list[str]) -> None:
    n, chi, q = (_number(flag, getattr(options, flag)) for flag in ("n", "chi", "q"))
    lam = _number("lambda", options.lam, n=n, chi=chi, q=q)
    setting = Setting(options.selection, n, lam, chi, q, options.stop, options.noise)  # type: ignore[arg-type]
    runtime = asdict(exact_runtime(setting))
    drift = exact_drift(setting).tolist() if options.drift else []
    if options.json:
        finite = {key: value if math.isfinite(value) else None for key, value in runtime.items()}
        answer = setting.columns() | finite | {"beyond_floating_point": None in finite.values()}
        print(json.dumps(answer | ({"drift": drift} if drift else {})))
        return
    for key, value in runtime.items():
        shown = f"{value:.10g}" if math.isfinite(value) else "beyond floating point (above 1.8e308)"
        print(f"{key.replace('_', ' '):<17}{shown}")
    for distance, value in enumerate(drift):
        print(f"drift at {distance:<8}{value:.10g}")


def _number(flag: str, typed: str, **variables: float) -> float:
    try:
        return Formula.parse(typed, variables)(**variables)
    except InputError as error:
        raise InputError(f"--{flag} {error}") from None
