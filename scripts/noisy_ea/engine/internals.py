"""Every use of Snakemake's private names, so that an upgrade can break only this file.

Each name is read through `_private`, and is listed in one of two groups. Without a required name
the run is refused, with the version that works. Without an optional one, the method that uses it
is skipped. tests/whole_runs/test_internals.py checks each behaviour that we rely on.
"""

import logging
import re
import shlex
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from operator import attrgetter
from pathlib import Path
from typing import Any

from noisy_ea.support.errors import InputError

TESTED = "9.27.2"

# Without one of these, a run could give wrong or outdated results, or skip a check.
REQUIRED = (
    # The rules, and whether another workflow imports them.
    "modifier.is_main_snakefile",
    "modifier.path_modifier.modify",
    "modifier.rule_proxies",
    "_rules",
    "rule.resources",
    "rule.wildcard_constraints",
    # How the workflow was called.
    "config_settings.config",
    "config_settings.configfiles",
    "dag_settings.forceall",
    "dag_settings.forcerun",
    "dag_settings.forcetargets",
    "dryrun",
    "execution_settings.lock",
    "execution_settings.no_hooks",
    "executor_plugin",
    "is_main_process",
    "local_exec",
    "resource_settings.cores",
    "touch",
    # The graph of jobs.
    "_build_dag",
    "dag",
    "dag.forcefiles",
    "dag.jobs",
    "dag.needrun",
    "dag.needrun_jobs",
)
OPTIONAL = (
    # These only save time.
    "execution_settings.ignore_incomplete",
    "execution_settings.keep_metadata",
    "persistence.started",
    "pipe_or_service_output",
    "scheduling_settings.max_jobs_per_timespan",
    "max_jobs",
    "timespan",
    # This only allows odd names for experiments.
    "dag.periodic_wildcard_detector.is_periodic",
    # This only allows a space in the path of Python.
    "Executor.get_python_executable",
    # These only change what the terminal shows.
    "dag.targetjobs",
    "execution_settings.use_threads",
    "jobid",
    "output_settings.quiet",
    "output_settings.verbose",
    "rules",
)
# Snakemake's routine messages, by their event or by their first words. These are optional too:
# a message that Snakemake rewords is simply shown again.
ROUTINE_EVENTS = (
    "job_info",
    "job_started",
    "job_finished",
    "progress",
    "run_info",
    "resources_info",
)
ROUTINE_OPENINGS = (
    "Building DAG",
    "Using shell",
    "Select jobs",
    "Touching output",
    "Elapsed time",
    "Nothing to be done",
    "Reasons:",
    "This was a dry-run",
)
# Our profile keeps no records of jobs, so --report would give this warning for every file.
NO_METADATA = "Missing metadata for file"
# By default, Snakemake starts at most 100 jobs in 1 second.
DEFAULT_RATE_LIMIT = 100, 1
# A shell would not take a path with any of these characters for one plain word.
SHELL_SYNTAX = r"""[\s'"`$\\&;|<>()]"""

logger = logging.getLogger("snakemake.logging")


class _OptionalNameMissingError(Exception):
    """This version of Snakemake lacks one of the names in OPTIONAL."""


def _private(holder: Any, name: str) -> Any:
    """Read a private attribute of one of Snakemake's objects. The name may have dots."""
    assert name in REQUIRED or name in OPTIONAL, f"{name} is in neither group"
    try:
        return attrgetter(name)(holder)
    except AttributeError:
        if name in OPTIONAL:
            raise _OptionalNameMissingError(name) from None
        raise InputError(
            f"this version of Snakemake has no {name}, which noisy-ea needs. It works with "
            f"{TESTED}: pip install snakemake=={TESTED}"
        ) from None


@contextmanager
def _if_available() -> Iterator[None]:
    """Skip the rest of a block, or of a decorated method, if an optional name is missing."""
    try:
        yield
    except _OptionalNameMissingError:
        return


def _never(_path: str) -> bool:
    return False


def _do_nothing(*_arguments: Any, **_options: Any) -> None:
    """Stand in for a method of Snakemake's, whatever its parameters are."""


def run_snakemake(arguments: Sequence[str]) -> None:
    """Run Snakemake's command line in this process, and exit with its status."""
    from snakemake.cli import main

    sys.argv = ["snakemake", *arguments]
    main()


class Internals:
    """Snakemake's `workflow` object, behind methods that say what we need from it."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        # Snakemake runs a module's rules, but not its `onstart`. Both values below are available
        # only while it reads our rules.
        self.is_module = not self._read("modifier.is_main_snakefile")()
        self._rules = self._read("modifier.rule_proxies")

    def _read(self, name: str) -> Any:
        return _private(self._workflow, name)

    def outputs(self, names: Iterable[str]) -> Iterator[str]:
        """Yield the outputs of all our rules.

        In a rule with the wildcard `name`, fill in each of these names that its constraint allows.
        """
        for rule in _private(self._rules, "_rules").values():
            allowed = _private(rule, "rule.wildcard_constraints").get("name")
            for path in map(str, rule.output):
                if allowed is None:
                    yield path
                else:
                    yield from (path.format(name=n) for n in names if re.fullmatch(allowed, n))

    # How the workflow was called.

    def has_prefix(self) -> bool:
        """Return whether an importing workflow moves our files by `prefix` or `replace_prefix`."""
        moved = self._read("modifier.path_modifier.modify")
        return any(moved(path) != path for path in ("results/runs.csv", "figures/any.png"))

    def overrides(self) -> tuple[dict[str, Any], list[Path]]:
        """Return --config and --configfile unmerged, since merging hides mistakes in them."""
        return self._read("config_settings.config"), list(self._read("config_settings.configfiles"))

    @property
    def is_main_process(self) -> bool:
        """Return False in a job's own process, which reads the workflow again."""
        return bool(self._read("is_main_process"))

    @property
    def executes(self) -> bool:
        """Return False if Snakemake only describes the workflow, as for --dag or --report."""
        return self._read("executor_plugin") is not None

    @property
    def is_dry_run(self) -> bool:
        return self.executes and self._read("dryrun")

    @property
    def user_forces(self) -> bool:
        """Return whether a flag forces jobs, so that even up-to-date outputs are made again."""
        flags = "dag_settings.forceall", "dag_settings.forcerun", "dag_settings.forcetargets"
        return any(self._read(flag) for flag in flags)

    @property
    def is_local(self) -> bool:
        """Return whether all jobs run on this machine. Ask only once planning has begun."""
        return bool(self._read("local_exec"))

    @property
    def needs_clean_up(self) -> bool:
        """Return whether Snakemake must cancel cluster jobs or release a lock on Ctrl-C."""
        return self.is_module or not self.is_local or bool(self._read("execution_settings.lock"))

    @property
    def cores(self) -> int | None:
        """Return the value of --cores, which also limits the number of workers."""
        return self._read("resource_settings.cores")

    @property
    def is_verbose(self) -> bool:
        with _if_available():
            return bool(self._read("output_settings.verbose"))
        return False

    @property
    def is_quiet(self) -> bool:
        """Return whether the user asks for more quiet than our profile does."""
        with _if_available():
            return any(what.name != "HOST" for what in self._read("output_settings.quiet") or ())
        return False

    @property
    def starts_local_processes(self) -> bool:
        """Return whether each local job starts a process, as it does without our profile."""
        with _if_available():
            return self.is_local and not self._read("execution_settings.use_threads")
        return False

    def asked_for(self) -> list[str]:
        """Return the files that the command names, or that the rules it names stand for."""
        with _if_available():
            jobs = self._read("dag.targetjobs")
            return sorted({str(path) for job in jobs for path in job.output or job.input})
        return []

    def waiting_rules(self) -> Counter[str]:
        """Count the pending jobs of each rule, in the order of the rules."""
        counts = Counter(job.rule.name for job in self._pending_jobs())
        with _if_available():
            return Counter({r.name: counts[r.name] for r in self._read("rules") if counts[r.name]})
        return counts

    def waiting_files(self) -> list[str]:
        """Return the first output of each pending job."""
        return [str(job.output[0]) for job in self._pending_jobs()]

    @property
    def has_nothing_to_do(self) -> bool:
        return not len(self._read("dag"))

    def waiting_jobs(self) -> dict[int, str]:
        """Map each pending job's id to its first output. Jobs have ids once the run starts."""
        with _if_available():
            return {_private(job, "jobid"): str(job.output[0]) for job in self._pending_jobs()}
        return {}

    def _pending_jobs(self) -> list[Any]:
        """Return the jobs that are to run and have an output, once the graph of jobs is built."""
        return [job for job in self._read("dag.needrun_jobs")() if job.output]

    def refuse_unsafe_flags(self) -> None:
        """Raise InputError for flags that would get round our checks."""
        if self._read("touch"):
            raise InputError(
                "--touch would pass off the stored outputs as this study's. Run without it: "
                "stored runs are reused"
            )
        if self._read("execution_settings.no_hooks") and not self.is_module:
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

    def around_planning(self, before: Callable[[], None], after: Callable[[], None]) -> None:
        """Call these functions before and after Snakemake builds the graph of jobs."""
        build = self._read("_build_dag")

        def build_between() -> None:
            before()
            build()
            after()

        self._workflow._build_dag = build_between

    @_if_available()
    def allow_repetitive(self, names: Collection[str]) -> None:
        """Keep Snakemake from taking a name such as n100000000000000000000 for a recursion."""
        is_periodic = self._read("dag.periodic_wildcard_detector.is_periodic")

        def unless_allowed(value: str) -> Any:
            return None if value in names else is_periodic(value)

        self._workflow.dag.periodic_wildcard_detector.is_periodic = unless_allowed

    def fill_in_resources(self, resources: Mapping[str, int | str]) -> None:
        """Give our rules these resources, unless a profile or a flag has set them."""
        for rule in _private(self._rules, "_rules").values():
            own = _private(rule, "rule.resources")
            for name in resources.keys() - own.keys():
                own[name] = resources[name]

    @_if_available()
    def lift_local_rate_limit(self) -> None:
        """Remove Snakemake's default limit on how fast local jobs start.

        Doing that in our profile would also override the limit of a user's cluster.
        """
        limit = self._read("scheduling_settings.max_jobs_per_timespan")
        if limit is None or not self.is_local:
            return
        if (_private(limit, "max_jobs"), _private(limit, "timespan")) == DEFAULT_RATE_LIMIT:
            self._workflow.scheduling_settings.max_jobs_per_timespan = None

    @_if_available()
    def skip_unread_marks(self) -> None:
        """Keep Snakemake from marking each local job as incomplete, if nothing reads the marks."""
        keeps_metadata = self._read("execution_settings.keep_metadata")
        ignores_marks = self._read("execution_settings.ignore_incomplete")
        self._read("persistence.started")  # Replace it only if it exists.
        if self.is_local and ignores_marks and not keeps_metadata and not self.is_module:
            self._workflow.persistence.started = _do_nothing

    @_if_available()
    def skip_search_for_pipes(self) -> None:
        """Tell Snakemake that no input is a pipe, which spares it a search for each input."""
        jobs = list(self._read("dag.needrun_jobs")())
        if not any(_private(job, "pipe_or_service_output") for job in jobs):
            for job in jobs:
                job.is_pipe_or_service_input = _never

    def force(self, files: list[str]) -> None:
        """Have these files made again, as --forcerun would."""
        self._read("dag.forcefiles").update(files)

    def check_forcing(self, files: list[str]) -> None:
        """Raise InputError if `force` had no effect, since old results would then pass for new."""
        forced, runs = set(files), self._read("dag.needrun")
        for job in self._read("dag.jobs"):
            if not runs(job) and not forced.isdisjoint(job.output):
                raise InputError(
                    f"{job.output[0]} is out of date, but this version of Snakemake would not make "
                    f"it again. Install version {TESTED}"
                )


@_if_available()
def quote_python_in_local_jobs() -> None:
    """Make a job's own process start even if the path of Python has a space in it."""
    from snakemake.executors import local

    unquoted = _private(local, "Executor.get_python_executable")

    def quoted(executor: Any) -> str:
        path = unquoted(executor)
        return shlex.quote(path) if path == sys.executable else path

    if re.search(SHELL_SYNTAX, sys.executable):
        local.Executor.get_python_executable = quoted


def is_routine(record: logging.LogRecord) -> bool:
    """Return whether one of Snakemake's messages only reports the ordinary course of a run."""
    is_routine_event = getattr(record, "event", None) in ROUTINE_EVENTS
    return is_routine_event or str(record.msg).startswith(ROUTINE_OPENINGS)


def is_about_missing_metadata(record: logging.LogRecord) -> bool:
    """Return whether a message only says that Snakemake has no record of how a file was made."""
    return str(record.msg).startswith(NO_METADATA)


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
