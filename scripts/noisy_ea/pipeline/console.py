"""What the terminal shows: progress rather than thousands of jobs, and at the end the verdicts."""

import logging
import textwrap
from pathlib import Path

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from noisy_ea.files import read_csv
from noisy_ea.pipeline.seal import Seal

PER_JOB_EVENTS = (LogEvent.JOB_INFO, LogEvent.JOB_STARTED, LogEvent.JOB_FINISHED)
CHATTER = ("Select jobs to execute", "Elapsed time")
PROGRESS_LINES = 20
INPUTS_SHOWN = 3


def _is_news(record: logging.LogRecord) -> bool:
    event = getattr(record, "event", None)
    if event == LogEvent.PROGRESS:
        done, total = (PROGRESS_LINES * vars(record)["done"], vars(record)["total"])
        return bool(done // total > (done - PROGRESS_LINES) // total)
    if event == LogEvent.JOB_ERROR and len(vars(record)["input"]) > INPUTS_SHOWN:
        # Thousands of paths would bury the cause.
        vars(record)["input"] = [*vars(record)["input"][:INPUTS_SHOWN], "and more"]
    return event not in PER_JOB_EVENTS and not str(record.msg).startswith(CHATTER)


def show_progress_only() -> None:
    """Snakemake's own --quiet would also hide the errors of jobs."""
    logging.raiseExceptions = False  # On a full disk, each line for the log file would add a trace.
    for handler in logger.handlers:
        if (handler.name or "").startswith("Default"):
            handler.addFilter(_is_news)


def print_outcome(study: Seal, extensions: Seal) -> None:
    logger.addFilter(lambda record: record.levelno > logging.INFO)  # Keep this the last word.
    reports = {"results/REPORT.md": study, "results/extensions/REPORT.md": extensions}
    if study.intact():
        _print_verdicts(study)
    if current := [report for report, seal in reports.items() if seal.intact()]:
        print(f"\nOutputs are in results/ and figures/ under {Path.cwd()}")
        print(f"Start with {' and '.join(current)}")


def _print_verdicts(study: Seal) -> None:
    print()
    for claim in read_csv("results/claims.csv").itertuples():
        print(f"{claim.verdict:>14}  {claim.statement}")
    folders = ("results", "results/tables", "figures")
    present = {path for folder in folders for path in Path(folder).glob("[!.]*") if path.is_file()}
    if others := sorted(map(str, present - set(study.outputs))):
        note = f"Not from this configuration, and left as they were: {', '.join(others)}"
        print("", textwrap.fill(note, 100, break_long_words=False), sep="\n")
