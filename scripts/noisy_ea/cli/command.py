"""The arguments of the `noisy-ea` command, and a function for each subcommand."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from noisy_ea.engine.consent import set_consent
from noisy_ea.engine.launch import snakemake_arguments
from noisy_ea.engine.overrides import Overrides, read_overrides
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.keys import KEYS, NUMBERS, Key, Kind
from noisy_ea.model.setting import Setting
from noisy_ea.support.errors import InputError, plain_errors
from noisy_ea.support.files import user_path
from noisy_ea.support.locations import PAPER_STUDY

TARGETS = ("all", "extensions")

# Each command imports the rest of what it needs, so that none waits for another's libraries.


def run_command(argv: Sequence[str] | None) -> None:
    """Parse the arguments and run the subcommand. Bad input exits with a one-line error."""
    parser = _parser()
    options, rest = parser.parse_known_args(argv)
    if rest and options.command in (_exact, _replay):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    set_consent(getattr(options, "allow_code", False))
    with plain_errors():
        options.command(options, [_with_home(word) for word in rest])


def _with_home(word: str) -> str:
    """Expand the ~ in --flag=~/path, which the shell leaves as it is."""
    flag, equals, value = word.partition("=")
    is_path = flag.startswith("--") and value.startswith("~")
    return f"{flag}{equals}{user_path(value)}" if is_path else word


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("noisy-ea", description="Evolutionary algorithms under noise.")
    parser.add_argument("--version", action="version", version=version("noisy-ea"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser(
        "run",
        help="run a study, or without one the paper",
        usage="noisy-ea run [STUDY.yaml] --out DIR [--only NAME] [--config KEY=VALUE ...] [flags]",
        epilog="--config q=0.5 overrides a key in every experiment and algorithm. Other flags, "
        "such as --dry-run, go to Snakemake.",
        allow_abbrev=False,
    )
    run.add_argument(
        "--out", type=user_path, required=True, metavar="DIR", help="for results and figures"
    )
    run.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="NAME",
        help="run only this experiment, without the checks of the paper; may be repeated",
    )
    run.add_argument("--slurm", action="store_true", help="submit the simulations to SLURM")
    run.set_defaults(command=_run)

    check = commands.add_parser(
        "check",
        help="rebuild a folder's outputs from nothing, and compare",
        usage="noisy-ea check [DIR] [--study STUDY.yaml] [--[no-]extensions] [Snakemake flags]",
        allow_abbrev=False,
    )
    check.add_argument("--study", type=user_path, help="default: the study that made DIR")
    check.add_argument(
        "--extensions",
        action=argparse.BooleanOptionalAction,
        help="require the extensions, or leave them out; default: check them if DIR has any",
    )
    check.set_defaults(command=_check)
    for command in (run, check):
        command.add_argument("--cores", "-c", metavar="N", help="jobs at a time")

    replay = commands.add_parser("replay", help="simulate one stored run again")
    _add_replay(replay)
    for command in (run, check, replay):
        command.add_argument(
            "--allow-code", action="store_true", help="run the Python files that the study names"
        )
    _add_exact(commands.add_parser("exact", help="one exact runtime", allow_abbrev=False))
    return parser


def _add_replay(replay: argparse.ArgumentParser) -> None:
    replay.add_argument(
        "folder", nargs="?", type=user_path, default=Path(), metavar="DIR", help="holds results/"
    )
    replay.add_argument("--experiment", required=True, help="such as figure1")
    replay.add_argument("--algorithm", required=True, help="such as comma")
    replay.add_argument("--n", required=True, help="such as 1024 or 2^10")
    replay.add_argument("--seed", type=int, required=True, help="the run's number, from 0")
    replay.set_defaults(command=_replay)


def _add_exact(exact: argparse.ArgumentParser) -> None:
    exact.description = "A number may be a formula, such as 2^1000 or 'floor(14*ln(n))'."
    for key in KEYS.values():
        choices = _typed_choices(key)
        default = None if key.required or key.default is None else str(key.default).lower()
        exact.add_argument(
            f"--{key.name.replace('_', '-')}",
            type=str.lower if choices else str,
            choices=choices,
            required=key.required,
            default=default,
            help=f"{key.meaning} (default: {default})" if default else key.meaning,
        )
    exact.add_argument(
        "--max-evaluations", metavar="BUDGET", help="add the chance to end within it"
    )
    exact.add_argument("--drift", action="store_true", help="add the drift at each distance")
    exact.add_argument("--json", action="store_true")
    exact.set_defaults(command=_exact)


def _typed_choices(key: Key) -> list[str] | None:
    has_choices = key.kind in (Kind.CHOICE, Kind.FLAG)
    return [str(choice).lower() for choice in key.labels] if has_choices else None


def _leading_path(rest: list[str], default: Path) -> tuple[Path, list[str]]:
    """Split off the first word if it is a path. A later word could be the value of a flag."""
    has_path = rest and not rest[0].startswith("-")
    return (user_path(rest[0]), rest[1:]) if has_path else (default, rest)


def _run(options: argparse.Namespace, rest: list[str]) -> None:
    from noisy_ea.study.load import load_study

    study, flags = _leading_path(rest, PAPER_STUDY)
    if str(study) in TARGETS and not study.is_file():
        study, flags = PAPER_STUDY, rest
    overrides, flags = read_overrides(flags)
    overrides = overrides._replace(only=options.only)
    if "extensions" in flags and "all" not in flags:
        _refuse_for_extensions(overrides)
    # The workflow checks it too, but only after it has made the folder.
    sized = "extensions" not in flags
    load_study(study, overrides.config, overrides.files, sized, only=overrides.only)
    options.out.mkdir(parents=True, exist_ok=True)
    arguments, environment = snakemake_arguments(
        study, options.out, options.cores, flags, options.slurm, overrides
    )
    os.environ.clear()
    os.environ.update(environment)

    from noisy_ea.engine.internals import run_snakemake  # It reads the environment as it loads.

    run_snakemake(arguments)


def _refuse_for_extensions(overrides: Overrides) -> None:
    """Raise InputError for an override that only changes experiments which are not to be run."""
    from noisy_ea.study.precedence import SETTING_KEYS

    idle = [f"--config {key}" for key in overrides.config if key in (*SETTING_KEYS, "experiments")]
    if idle or overrides.only:
        flag = idle[0] if idle else "--only"
        raise InputError(f"{flag} would have no effect: the extensions have settings of their own")


def _check(options: argparse.Namespace, rest: list[str]) -> None:
    from noisy_ea.check.rebuild import check_folder

    folder, flags = _leading_path(rest, Path())
    overrides, flags = read_overrides(flags)
    passed = check_folder(
        folder, options.study, options.cores, flags, overrides, options.extensions
    )
    sys.exit(0 if passed else 1)


def _replay(options: argparse.Namespace, _rest: list[str]) -> None:
    from noisy_ea.check.replay import replay

    names = options.experiment, options.algorithm
    sys.exit(0 if replay(options.folder, *names, _number("n", options.n), options.seed) else 1)


def _exact(options: argparse.Namespace, _rest: list[str]) -> None:
    from noisy_ea.cli.exact import answer_for

    typed, numbers = vars(options), {"n": _number("n", options.n)}
    for key in NUMBERS:
        if typed.get(key) is not None:
            numbers[key] = _number(key.replace("_", "-"), typed[key], **numbers)
    flags = {name: typed[name] == "true" for name, key in KEYS.items() if key.kind is Kind.FLAG}
    setting = Setting.from_columns(typed | numbers | flags)
    budget = None
    if options.max_evaluations is not None:
        budget = _number("max-evaluations", options.max_evaluations, **numbers)
    answer = answer_for(setting, options.drift, budget)
    print(answer.as_json() if options.json else answer.as_text(), flush=True)
    # The output is this command's whole result, so failing to write it is an error. A closed pipe
    # is not: the reader has had enough.
    failure = getattr(sys.stdout, "failure", None)
    if failure and not isinstance(failure, BrokenPipeError):
        raise failure


def _number(flag: str, typed: str, **variables: float) -> float:
    """Evaluate the number or formula that was typed for a flag."""
    is_list = "[" in typed or ".." in typed or ("," in typed and "(" not in typed)
    if is_list:
        raise InputError(
            f"--{flag} takes one value, with a point for decimals and no thousands separator. For "
            "several, list them in a study with `exact_only: true`, and give it to `noisy-ea run`"
        )
    try:
        return Formula.parse(typed, variables)(**variables)
    except InputError as error:
        raise InputError(f"--{flag} {error}") from None
