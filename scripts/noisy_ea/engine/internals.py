"""Everything that we read from Snakemake's objects, and the few things that we change in them.

Snakemake does not promise to keep these names, so pyproject.toml allows only the tested version.
Besides this file, only terminal/ depends on Snakemake, through the fields of its log records.
"""

import logging
import re
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from noisy_ea.support.errors import InputError

TESTED = "9.27.2"
# By default, Snakemake starts at most 100 jobs in 1 second.
DEFAULT_RATE_LIMIT = 100, 1
# A shell would not take a path with any of these characters for one plain word.
SHELL_SYNTAX = r"""[\s'"`$\\&;|<>()]"""

logger = logging.getLogger("snakemake.logging")


def run_snakemake(arguments: Sequence[str]) -> None:
    """Run Snakemake's command line in this process, and exit with its status."""
    from snakemake.cli import main

    sys.argv = ["snakemake", *arguments]
    main()


def parse_flags(flags: Sequence[str], profiles: Sequence[str] = ()) -> Namespace:
    """Return what Snakemake would make of these flags and profiles, without its environment."""
    from snakemake.cli import get_argument_parser

    return get_argument_parser(list(profiles)).parse_known_args(list(flags), env_vars={})[0]


class Internals:
    """Snakemake's `workflow` object, behind methods that say what we need from it."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        # Snakemake runs a module's rules, but not its `onstart`. Both values below are available
        # only while it reads our rules.
        self.is_module = not workflow.modifier.is_main_snakefile()
        self._rules = workflow.modifier.rule_proxies

    def outputs(self, names: Iterable[str]) -> Iterator[str]:
        """Yield the outputs of all our rules.

        In a rule with the wildcard `name`, fill in each of these names that its constraint allows.
        """
        for rule in self._rules._rules.values():
            allowed = rule.rule.wildcard_constraints.get("name")
            for path in map(str, rule.output):
                if allowed is None:
                    yield path
                else:
                    yield from (path.format(name=n) for n in names if re.fullmatch(allowed, n))

    # How the workflow was called.

    def has_prefix(self) -> bool:
        """Return whether an importing workflow moves our files by `prefix` or `replace_prefix`."""
        moved = self._workflow.modifier.path_modifier.modify
        return any(moved(path) != path for path in ("results/runs.csv", "figures/any.png"))

    def overrides(self) -> tuple[dict[str, Any], list[Path]]:
        """Return --config and --configfile unmerged, since merging hides mistakes in them."""
        settings = self._workflow.config_settings
        return settings.config, list(settings.configfiles)

    @property
    def is_main_process(self) -> bool:
        """Return False in a job's own process, which reads the workflow again."""
        return bool(self._workflow.is_main_process)

    @property
    def executes(self) -> bool:
        """Return False if Snakemake only describes the workflow, as for --dag or --report."""
        return self._workflow.executor_plugin is not None

    @property
    def is_dry_run(self) -> bool:
        return self.executes and self._workflow.dryrun

    @property
    def user_forces(self) -> bool:
        """Return whether a flag forces jobs, so that even up-to-date outputs are made again."""
        settings = self._workflow.dag_settings
        return bool(settings.forceall or settings.forcerun or settings.forcetargets)

    @property
    def user_forces_runs(self) -> bool:
        """Return whether a flag has the stored runs simulated again."""
        settings = self._workflow.dag_settings
        return settings.forceall or "simulate" in settings.forcerun

    @property
    def is_local(self) -> bool:
        """Return whether all jobs run on this machine. Ask only once planning has begun."""
        return bool(self._workflow.local_exec)

    @property
    def needs_clean_up(self) -> bool:
        """Return whether Snakemake must cancel cluster jobs or release a lock on Ctrl-C."""
        return self.is_module or not self.is_local or self._workflow.execution_settings.lock

    @property
    def core_limits(self) -> list[int]:
        """Return the values of --cores and --local-cores, as far as they are given."""
        settings = self._workflow.resource_settings
        return [cores for cores in (settings.cores, settings.local_cores) if cores]

    def has_default(self, resource: str) -> bool:
        """Return whether a profile or a flag gives this resource a default."""
        return resource in (self._workflow.resource_settings.default_resources or ())

    @property
    def is_verbose(self) -> bool:
        return bool(self._workflow.output_settings.verbose)

    @property
    def is_quiet(self) -> bool:
        """Return whether the user asks for more quiet than our profile does."""
        return any(what.name != "HOST" for what in self._workflow.output_settings.quiet or ())

    @property
    def starts_local_processes(self) -> bool:
        """Return whether each local job starts a process, as it does without our profile."""
        return self.is_local and not self._workflow.execution_settings.use_threads

    def asked_for(self) -> list[str]:
        """Return the files that the command names, or that the rules it names stand for."""
        jobs = self._workflow.dag.targetjobs
        return sorted({str(path) for job in jobs for path in job.output or job.input})

    def refuse_unsafe_flags(self) -> None:
        """Raise InputError for flags that would get round our checks."""
        if self._workflow.touch:
            raise InputError(
                "--touch would pass off the stored outputs as this study's. Run without it: "
                "stored runs are reused"
            )
        if self._workflow.execution_settings.no_hooks and not self.is_module:
            raise InputError(
                "--no-hooks would skip the folder's lock and the check of the cost; leave it out"
            )

    def refuse_unquoted_python(self) -> None:
        """Raise InputError if a cluster's jobs could not start Python, because of its path."""
        if not self.is_local and re.search(SHELL_SYNTAX, sys.executable):
            raise InputError(
                "Snakemake does not quote the path of Python in a cluster's jobs, so "
                f"{sys.executable!r} would not start there. Install noisy-ea under a path without "
                "spaces or quotation marks"
            )

    # What we change.

    def allow_repetitive(self, names: Collection[str]) -> None:
        """Keep Snakemake from taking a name such as n100000000000000000000 for a recursion."""
        detector = self._workflow.dag.periodic_wildcard_detector
        is_periodic = detector.is_periodic
        if any(map(is_periodic, names)):
            detector.is_periodic = lambda value: None if value in names else is_periodic(value)

    def lift_local_rate_limit(self) -> None:
        """Remove Snakemake's default limit on how fast local jobs start.

        Doing that in our profile would also override the limit of a user's cluster.
        """
        settings = self._workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        if self.is_local and limit and (limit.max_jobs, limit.timespan) == DEFAULT_RATE_LIMIT:
            settings.max_jobs_per_timespan = None


def quote_python_in_local_jobs() -> None:
    """Make a job's own process start even if the path of Python has a space in it."""
    from snakemake.executors import local

    unquoted = local.Executor.get_python_executable

    def quoted(executor: Any) -> str:
        path = unquoted(executor)
        return shlex.quote(path) if path == sys.executable else path

    if re.search(SHELL_SYNTAX, sys.executable):
        local.Executor.get_python_executable = quoted


def listen(hear: Callable[[logging.LogRecord], None]) -> None:
    """Pass each of Snakemake's messages to `hear`. Nothing else tells when a job starts or ends."""

    def passes(record: logging.LogRecord) -> bool:
        hear(record)
        return True

    logger.addFilter(passes)


def _terminal_handlers() -> list[logging.StreamHandler]:
    handlers = (h for h in logger.handlers if isinstance(h, logging.StreamHandler))
    return [handler for handler in handlers if handler.name == "DefaultStreamHandler"]


def filter_terminal(keep: Callable[[logging.LogRecord], bool]) -> None:
    """Show only the messages that `keep` accepts. Snakemake's --quiet would hide errors too."""
    for handler in _terminal_handlers():
        handler.addFilter(keep)


def follow_streams() -> None:
    """Make Snakemake write to the present sys.stdout and sys.stderr."""
    for handler in _terminal_handlers():
        handler.setStream(sys.stdout if handler.stream.name == "<stdout>" else sys.stderr)
