"""Choose which of Snakemake's messages reach the terminal. Its log file keeps them all."""

import logging
import re
import sys
import threading
from collections.abc import Callable
from typing import Any

from noisy_ea.engine import internals
from noisy_ea.support.display import only_display

# Snakemake's routine messages, by their event or by their first words.
ROUTINE_EVENTS = (
    "job_info",
    "job_started",
    "job_finished",
    "progress",
    "run_info",
    "resources_info",
)
NOTHING_TO_DO = "Nothing to be done"
ROUTINE_OPENINGS = (
    "Building DAG",
    "Using shell",
    "Select jobs",
    "Touching output",
    "Elapsed time",
    NOTHING_TO_DO,
    "Reasons:",
    "This was a dry-run",
)
# Our profile keeps no records of jobs, so --report would give this warning for every file.
NO_METADATA = "Missing metadata for file"
# Snakemake's report of an InputError in a job: our message, between lines of our own code.
REFUSED_JOB = re.compile(
    r'RuleException:\nInputError in file .*?:\n(.*?)(\n  File ".*)?', re.DOTALL
)


class LogFilter:
    """A filter that hides only messages known to be routine, so it never hides an error's cause."""

    def __init__(self, applies: Callable[[], bool], make_room: Callable[[], None]) -> None:
        """Filter only while `applies()` is true, and call `make_room()` before each message."""
        self._applies, self._make_room = applies, make_room
        self._lock = threading.Lock()
        self._reported: set[str] = set()
        logging.raiseExceptions = False  # On a full disk, each line of the log would add a trace.

    def is_shown(self, record: logging.LogRecord) -> bool:
        """Return whether to show a message. A failed job gets a short report of ours instead."""
        with only_display():
            event, text = getattr(record, "event", None), str(record.msg)
            if text.startswith(NO_METADATA):
                return False
            if self._applies():
                if event in ROUTINE_EVENTS or text.startswith(ROUTINE_OPENINGS):
                    return False
                self._make_room()
                if event == "job_error":
                    self._report(vars(record))
                    return False
        return True

    def _report(self, error: dict[str, Any]) -> None:
        """Report a failed job briefly, since Snakemake's message may list thousands of paths."""
        lines = [f"The rule {error['rule_name']} failed."]
        # This is a cluster's reason, which may be followed by the job's whole command.
        if error["rule_msg"]:
            lines.append(error["rule_msg"].partition("\n    sbatch call")[0].strip())
        lines += [f"Its log: {path}" for path in error["log"]]
        report = "\n".join(lines)
        with self._lock:
            if report not in self._reported:
                self._reported.add(report)
                print(report, file=sys.stderr)


class RefusalFilter:
    """A filter that shows only the message of a job's InputError, and only for the first job.

    A mistake in a user's function fails all the jobs that are under way.
    """

    def __init__(self) -> None:
        self._first = threading.Lock()

    def is_shown(self, record: logging.LogRecord) -> bool:
        refusal = REFUSED_JOB.fullmatch(str(record.msg))
        if refusal and self._first.acquire(blocking=False):
            print(f"error: {refusal[1]}", file=sys.stderr)
        return not refusal


def hide_all_but_warnings() -> None:
    internals.filter_terminal(lambda record: record.levelno > logging.INFO)
