"""The noisy-ea command, and what each of its parts prints."""

from collections.abc import Sequence

from noisy_ea.engine import process


def main(argv: Sequence[str] | None = None) -> None:
    """Without arguments it is the whole process, and takes over the signals and the streams."""
    if argv is None:
        process.set_up()

    from noisy_ea.cli.command import run_command

    run_command(argv)
