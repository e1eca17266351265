"""Every use of Snakemake's insides. tests/test_insides.py holds each behaviour that we rely on.

None of this is Snakemake's public interface, so an upgrade may break it, and only here.
"""

import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from snakemake.common import NOTHING_TO_BE_DONE_MSG
from snakemake.logging import logger

from noisy_ea.errors import InputError, plain_errors

# Jobs, and seconds.
DEFAULT_RATE_LIMIT = 100, 1

LogFilter = Callable[[logging.LogRecord], bool]


class Insides:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._forced: set[str] = set()
        # Snakemake runs a module's rules, but not its `onstart`. This is known only while it reads.
        self.is_module = not workflow.modifier.is_main_snakefile()

    # How the workflow was called.

    def has_prefix(self) -> bool:
        """A module's prefix would move the rules' files away from where the steps expect them."""
        moved = self._workflow.modifier.path_modifier.modify
        return any(moved(path) != path for path in ("results/runs.csv", "figures/any.png"))

    def overrides(self) -> tuple[dict[str, Any], list[Path]]:
        """--config and --configfile as given. Snakemake's merge of them loses what we check."""
        settings = self._workflow.config_settings
        return settings.config, list(settings.configfiles)

    @property
    def is_main_process(self) -> bool:
        """A job in a process of its own reads the workflow again, and must not plan it again."""
        return bool(self._workflow.is_main_process)

    @property
    def executes(self) -> bool:
        """False if Snakemake only describes the workflow, as for --dag or --report."""
        return self._workflow.executor_plugin is not None

    @property
    def is_dry_run(self) -> bool:
        """It calls no `onstart`, and must still refuse a costly study."""
        return self.executes and self._workflow.dryrun

    @property
    def user_forces(self) -> bool:
        """Then even a sealed folder has to be prepared and sealed again."""
        settings = self._workflow.dag_settings
        return bool(settings.forceall or settings.forcerun or settings.forcetargets)

    @property
    def cores(self) -> int | None:
        """--cores limits the workers too."""
        return self._workflow.resource_settings.cores

    @property
    def is_verbose(self) -> bool:
        return bool(self._workflow.output_settings.verbose)

    def refuse_unsafe_flags(self) -> None:
        if self._workflow.touch:
            raise InputError(
                "--touch would pass off the stored outputs as this study's. Run without it: "
                "stored runs are reused"
            )
        if self._workflow.execution_settings.no_hooks and not self.is_module:
            raise InputError(
                "--no-hooks would skip the folder's lock and the pricing; leave it out"
            )

    # What we change.

    def lift_local_rate_limit(self) -> None:
        """A run takes 4 ms. In the default profile, this would override a site's own limit."""
        settings = self._workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        is_default = limit and (limit.max_jobs, limit.timespan) == DEFAULT_RATE_LIMIT
        if is_default and self._workflow.local_exec:
            settings.max_jobs_per_timespan = None

    def force(self, files: Iterable[str]) -> None:
        """As --forcerun would. Snakemake's own triggers miss edits to imported code."""
        if not self._forced:
            logger.addFilter(self._check_before_idling)
        self._forced.update(files)
        self._workflow.dag.forcefiles.update(self._forced)

    def check_forcing(self) -> None:
        """Once the jobs are planned. If forcing had no effect, old results would pass for new."""
        dag = self._workflow.dag
        for job in dag.jobs:
            if not dag.needrun(job) and not self._forced.isdisjoint(job.output):
                raise InputError(
                    f"{job.output[0]} is out of date, but this version of Snakemake would not make "
                    "it again. Install the version in noisy-ea's envs/lock.txt"
                )

    def _check_before_idling(self, record: logging.LogRecord) -> bool:
        """With nothing to do, Snakemake calls no hook. This message is its only sign."""
        if record.msg == NOTHING_TO_BE_DONE_MSG:
            with plain_errors():
                self.check_forcing()
        return True


def filter_terminal(keep: LogFilter) -> None:
    """Snakemake's own --quiet would also hide the errors of jobs. Its log file keeps every line."""
    for handler in logger.handlers:
        if (handler.name or "").startswith("Default"):
            handler.addFilter(keep)


def filter_all_messages(keep: LogFilter) -> None:
    logger.addFilter(keep)
