"""Decide what to print and when, given how the workflow was called.

A failure in here prints a warning, and never ends a run.
"""

import logging
import sys

from noisy_ea.engine import internals
from noisy_ea.engine.flags import flags_without_effect
from noisy_ea.engine.internals import Internals
from noisy_ea.engine.terminal import preview
from noisy_ea.engine.terminal.log_filter import LogFilter, hide_all_but_warnings
from noisy_ea.engine.terminal.outcome import print_outcome
from noisy_ea.engine.terminal.progress import Progress
from noisy_ea.pipeline.forecast import Forecast
from noisy_ea.pipeline.plan import Plan
from noisy_ea.support.display import only_display, protect_streams, warn

# The expected time of a job that is no simulation: the average of the paper's steps.
STEP_SECONDS = 0.25


class Reporter:
    """The source of all our messages about a run's plan, progress and outcome.

    It prints nothing if our workflow is a module, since the terminal then belongs to the importing
    workflow.
    """

    def __init__(self, snakemake: Internals) -> None:
        self._snakemake, self._progress = snakemake, Progress()
        self._is_ours = snakemake.is_main_process and not snakemake.is_module
        if self._is_ours:
            protect_streams()
            internals.follow_streams()
            internals.listen(self._hear)
            for sentence in flags_without_effect(sys.argv[1:]):
                warn(sentence)
        if self._is_ours and not snakemake.is_verbose:
            internals.filter_terminal(LogFilter(self._is_hidden, self._progress.make_room).is_shown)

    def _is_hidden(self) -> bool:
        """Return whether Snakemake's routine messages are hidden.

        They are shown if no jobs are to run, as for --dag, and in a dry run with --quiet.
        """
        snakemake = self._snakemake
        return snakemake.executes and not (snakemake.is_dry_run and snakemake.is_quiet)

    def _hear(self, record: logging.LogRecord) -> None:
        """Update the progress from one of Snakemake's log records."""
        with only_display():
            match vars(record):
                # On a cluster, a job that has been started may only be waiting.
                case {"event": "job_started", "jobs": jobs} if self._snakemake.is_local:
                    self._progress.started(jobs)
                case {"event": "job_finished", "job_id": job}:
                    self._progress.finished(job)
                case {"event": "job_error"}:
                    self._progress.end()

    @only_display()
    def warn_of_slow_jobs(self) -> None:
        """Warn if each of the pending jobs is about to start a process."""
        if self._is_ours and self._snakemake.starts_local_processes:
            warn(
                "each job now starts a process, which takes seconds that the rough time leaves "
                "out. Use the profile in profiles/default, or add --force-use-threads"
            )

    @only_display()
    def preview(self, forecasts: list[Forecast]) -> None:
        """Print what a dry run would do."""
        if not self._is_ours:
            return
        if work := [work for forecast in forecasts for work in forecast.work]:
            seconds = sum(self._seconds(forecasts).values())
            print("", preview.table(work), "", preview.summary(work, seconds), sep="\n")
        print(preview.rules(self._snakemake.waiting_rules()))
        print("This was a dry run. With --verbose, it lists every job.", flush=True)

    @only_display()
    def begin(self, forecasts: list[Forecast]) -> None:
        """Print the expected work, and start showing the progress."""
        if self._snakemake.is_verbose or self._snakemake.is_quiet:
            return
        seconds = self._seconds(forecasts)
        if work := [work for forecast in forecasts for work in forecast.work]:
            print(preview.summary(work, sum(seconds.values())), file=sys.stderr)
        if not self._snakemake.is_local:  # Beside a cluster's queue, our own steps are nothing.
            seconds = _simulations(forecasts)
        jobs = self._snakemake.waiting_jobs().items()
        self._progress.begin({number: seconds[path] for number, path in jobs if path in seconds})

    @only_display()
    def say_idle(self, finished: list[Plan]) -> None:
        """Say that the outputs are up to date, and print the results."""
        if self._is_ours:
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

    def _seconds(self, forecasts: list[Forecast]) -> dict[str, float]:
        """Return the expected time of each pending job, by its first output."""
        known = _simulations(forecasts)
        return {path: known.get(path, STEP_SECONDS) for path in self._snakemake.waiting_files()}


def _simulations(forecasts: list[Forecast]) -> dict[str, float]:
    return {path: time for forecast in forecasts for path, time in forecast.seconds.items()}
