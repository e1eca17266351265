"""The `noisy-ea` command."""

from collections.abc import Sequence

from noisy_ea.engine import process


def main(argv: Sequence[str] | None = None) -> None:
    """Run the command. Without `argv`, use the process's own, and take over signals and streams."""
    if argv is None:
        process.set_up()

    from noisy_ea.cli.command import run_command

    run_command(argv)
