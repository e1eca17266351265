"""Find the flags of Snakemake's command line that would not do what the user expects."""

from collections.abc import Sequence
from itertools import takewhile

from noisy_ea.support.errors import InputError

NO_RECORDS = (
    "finds nothing here, since noisy-ea tracks changes itself. Use --dry-run to see what would run"
)
NO_ENVIRONMENTS = (
    "does not apply, since no rule has an environment of its own: all of them run in the one "
    "that Snakemake runs in"
)
# For each flag that has no effect on our workflow, the reason.
WITHOUT_EFFECT = {
    "--list-changes": NO_RECORDS,
    "--lc": NO_RECORDS,
    "--list-input-changes": NO_RECORDS,
    "--li": NO_RECORDS,
    "--list-params-changes": NO_RECORDS,
    "--lp": NO_RECORDS,
    "--containerize": NO_ENVIRONMENTS,
    "--software-deployment-method": NO_ENVIRONMENTS,
    "--deployment-method": NO_ENVIRONMENTS,
    "--deployment": NO_ENVIRONMENTS,
    "--sdm": NO_ENVIRONMENTS,
    "--use-conda": NO_ENVIRONMENTS,
}


def refuse_repeated_overrides(arguments: Sequence[str]) -> None:
    """Raise InputError for a second --config or --configfile, since Snakemake drops the first."""
    flags = _flags(arguments)
    configs = [flag for flag in flags if flag == "--config" or flag.startswith("-C")]
    # Snakemake also accepts any abbreviation of --configfile that is not ambiguous.
    files = [flag for flag in flags if flag.startswith("--configf")]
    for found, example in ((configs, "--config seed=7 runs=2"), (files, "--configfile a b")):
        if len(found) > 1:
            raise InputError(
                f"Snakemake would ignore all but the last {found[0]}. Give the flag once, with "
                f"all its values, as in {example}"
            )


def flags_without_effect(arguments: Sequence[str]) -> list[str]:
    """Return a sentence on each flag that has no effect on our workflow."""
    flags = dict.fromkeys(_flags(arguments))
    return [f"{flag} {WITHOUT_EFFECT[flag]}" for flag in flags if flag in WITHOUT_EFFECT]


def _flags(arguments: Sequence[str]) -> list[str]:
    """Return the flags without their values. All that follows `--` is a target."""
    words = takewhile(lambda word: word != "--", arguments)
    return [word.partition("=")[0] for word in words if word.startswith("-")]
