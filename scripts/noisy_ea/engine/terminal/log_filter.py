"""Which of Snakemake's messages reach the terminal. Its log file keeps them all."""

import logging
import sys
import threading
from collections.abc import Callable
from typing import Any

from noisy_ea.engine import internals
from noisy_ea.support.display import only_display

EVENTS = ("job_info", "job_started", "job_finished", "progress", "run_info", "resources_info")
OPENINGS = (
    *("Building DAG", "Using shell", "Select jobs", "Touching output", "Elapsed time"),
    *("Nothing to be done", "Reasons:", "This was a dry-run"),
)


class LogFilter:
    """Only what is known to be routine is hidden, so that no failure's cause can be."""

    def __init__(self, applies: Callable[[], bool], make_room: Callable[[], None]) -> None:
        self._applies, self._make_room = applies, make_room
        self._lock = threading.Lock()
        self._reported: set[str] = set()
        logging.raiseExceptions = False  # On a full disk, each line of the log would add a trace.

    def is_news(self, record: logging.LogRecord) -> bool:
        with only_display():
            if self._applies():
                event = getattr(record, "event", None)
                if event in EVENTS or str(record.msg).startswith(OPENINGS):
                    return False
                self._make_room()
                if event == "job_error":
                    self._report(vars(record))
                    return False
        return True

    def _report(self, error: dict[str, Any]) -> None:
        """In place of Snakemake's message, whose thousands of paths would bury the cause."""
        lines = [f"The rule {error['rule_name']} failed."]
        if error["rule_msg"]:  # A cluster's reason. A rejected job's whole command follows it.
            lines.append(error["rule_msg"].partition("\n    sbatch call")[0].strip())
        lines += [f"Its log: {path}" for path in error["log"]]
        report = "\n".join(lines)
        with self._lock:
            if report not in self._reported:
                self._reported.add(report)
                print(report, file=sys.stderr)


def hide_all_but_warnings() -> None:
    internals.filter_terminal(lambda record: record.levelno > logging.INFO)
