"""Decide what to print and when, given how the workflow was called.

A failure in here prints a warning, and never ends a run.
"""

import logging
import sys
import threading
from collections.abc import Callable
from importlib.metadata import version

from noisy_ea.engine import internals
from noisy_ea.engine.flags import flags_without_effect
from noisy_ea.engine.internals import Internals
from noisy_ea.engine.terminal import preview
from noisy_ea.engine.terminal.log_filter import (
    NOTHING_TO_DO,
    LogFilter,
    RefusalFilter,
    hide_all_but_warnings,
)
from noisy_ea.engine.terminal.outcome import print_outcome
from noisy_ea.engine.terminal.progress import Progress
from noisy_ea.pipeline.forecast import Forecast
from noisy_ea.pipeline.plan import Plan
from noisy_ea.support.display import only_display, protect_streams, warn

# The expected time of a job that is no simulation: the average of the paper's steps.
STEP_SECONDS = 0.25
SIMULATE = "simulate"


class Reporter:
    """The source of all our messages about a run's plan, progress and outcome.

    It prints nothing if our workflow is a module, since the terminal then belongs to the importing
    workflow.
    """

    def __init__(
        self, snakemake: Internals, on_dry_run: Callable[[], None], on_idle: Callable[[], None]
    ) -> None:
        """Listen to Snakemake's log, and call back once it has planned a dry run, or no job."""
        self._snakemake, self._progress = snakemake, Progress()
        self._on_dry_run, self._on_idle = on_dry_run, on_idle
        self._lock = threading.Lock()
        self._jobs: dict[str, int] = {}  # For each rule, the jobs that Snakemake has planned.
        self._is_ours = snakemake.is_main_process and not snakemake.is_module
        if self._is_ours:
            protect_streams()
            internals.follow_streams()
            internals.listen(self._hear)
            if (found := version("snakemake")) != internals.TESTED:
                warn(f"noisy-ea is tested with Snakemake {internals.TESTED}, and this is {found}")
            for sentence in flags_without_effect(sys.argv[1:]):
                warn(sentence)
        if self._is_ours and not snakemake.is_verbose:
            internals.filter_terminal(LogFilter(self._is_hidden, self._progress.make_room).is_shown)
        if not (snakemake.is_module or snakemake.is_verbose):  # A cluster job's log gets it too.
            internals.filter_terminal(RefusalFilter().is_shown)

    def _is_hidden(self) -> bool:
        """Return whether Snakemake's routine messages are hidden.

        They are shown if no jobs are to run, as for --dag, and in a dry run with --quiet.
        """
        snakemake = self._snakemake
        return snakemake.executes and not (snakemake.is_dry_run and snakemake.is_quiet)

    def _hear(self, record: logging.LogRecord) -> None:
        """Follow the plan and the progress, from one of Snakemake's log records."""
        if str(record.msg).startswith(NOTHING_TO_DO):
            self._on_idle()
        with only_display():
            match vars(record):
                case {"event": "run_info", "stats": jobs}:
                    self._hear_plan(jobs)
                # On a cluster, a job that has been started may only be waiting.
                case {"event": "job_info", "jobid": job, "output": [first, *_]}:
                    self._progress.started(job, first, is_running=self._snakemake.is_local)
                case {"event": "job_finished", "job_id": job}:
                    self._progress.finished(job)
                case {"event": "job_error"}:
                    self._progress.end()

    def _hear_plan(self, jobs: dict[str, int]) -> None:
        with self._lock:
            if self._jobs:  # A dry run logs its plan twice.
                return
            self._jobs = {rule: count for rule, count in jobs.items() if rule != "total"}
        if self._snakemake.starts_local_processes:
            warn(
                "each job now starts a process, which takes seconds that the rough time leaves "
                "out. Use the profile in profiles/default, or add --force-use-threads"
            )
        if self._snakemake.is_dry_run:
            self._on_dry_run()

    @property
    def expects_runs(self) -> bool:
        """Return whether any of the planned jobs simulates."""
        return SIMULATE in self._jobs

    @only_display()
    def preview(self, forecasts: list[Forecast]) -> None:
        """Print what a dry run would do."""
        if work := [work for forecast in forecasts for work in forecast.work]:
            seconds = sum(_simulations(forecasts).values()) + self._steps() * STEP_SECONDS
            print("", preview.table(work), "", preview.summary(work, seconds), sep="\n")
        print(preview.rules(self._jobs))
        print("This was a dry run. With --verbose, it lists every job.", flush=True)

    @only_display()
    def begin(self, forecasts: list[Forecast]) -> None:
        """Print the expected work, and start showing the progress."""
        if self._snakemake.is_verbose or self._snakemake.is_quiet:
            return
        seconds = _simulations(forecasts)
        if work := [work for forecast in forecasts for work in forecast.work]:
            total = sum(seconds.values()) + self._steps() * STEP_SECONDS
            print(preview.summary(work, total), file=sys.stderr)
        # Beside a cluster's queue, our own steps are nothing.
        self._progress.begin(
            seconds, self._steps(), STEP_SECONDS if self._snakemake.is_local else 0
        )

    @only_display()
    def say_idle(self, finished: list[Plan]) -> None:
        """Say that the outputs are up to date, and print the results."""
        print("Nothing to be done: the outputs are up to date.", flush=True)
        print_outcome(self._snakemake.asked_for(), finished, new_runs=None)

    @only_display()
    def end(self, finished: list[Plan], forecasts: list[Forecast]) -> None:
        """Stop showing the progress, and print the results."""
        self._progress.end()
        if not self._snakemake.is_verbose:
            hide_all_but_warnings()  # Our lines come last.
        new_runs = sum(work.new for forecast in forecasts for work in forecast.work)
        print_outcome(self._snakemake.asked_for(), finished, new_runs)

    def _steps(self) -> int:
        """Return the number of planned jobs that do not simulate."""
        return sum(count for rule, count in self._jobs.items() if rule != SIMULATE)


def _simulations(forecasts: list[Forecast]) -> dict[str, float]:
    return {path: time for forecast in forecasts for path, time in forecast.seconds.items()}
