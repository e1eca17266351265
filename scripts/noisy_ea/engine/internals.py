"""Every use of Snakemake's internals. A test holds each behaviour that we rely on.

None of this is Snakemake's public interface, so an upgrade may break it, and only here.
"""

import logging
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any

from noisy_ea.support.errors import InputError

TESTED = "9.27.2"
# Jobs, and seconds.
DEFAULT_RATE_LIMIT = 100, 1

logger = logging.getLogger("snakemake.logging")


def _private(holder: Any, name: str) -> Any:
    try:
        return attrgetter(name)(holder)
    except AttributeError:
        raise InputError(
            f"this version of Snakemake has no {name}, which noisy-ea needs. It works with "
            f"{TESTED}: pip install snakemake=={TESTED}"
        ) from None


def _never(_path: str) -> bool:
    return False


def run_snakemake(arguments: Sequence[str]) -> None:
    """Run Snakemake's command in this process. It does not return."""
    from snakemake.cli import main

    sys.argv = ["snakemake", *arguments]
    main()


class Internals:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        # Snakemake runs a module's rules, but not its `onstart`. These are known only as it reads.
        self.is_module = not self._read("modifier.is_main_snakefile")()
        self._rules = self._read("modifier.rule_proxies")

    def _read(self, name: str) -> Any:
        return _private(self._workflow, name)

    def outputs(self, names: Iterable[str]) -> Iterator[str]:
        """Of all rules. One with the wildcard `name` makes those of these names that it allows."""
        for rule in _private(self._rules, "_rules").values():
            allowed = _private(rule, "rule.wildcard_constraints").get("name")
            for path in map(str, rule.output):
                if allowed is None:
                    yield path
                else:
                    yield from (path.format(name=n) for n in names if re.fullmatch(allowed, n))

    # How the workflow was called.

    def has_prefix(self) -> bool:
        """A module's prefix would move the rules' files away from where the steps expect them."""
        moved = self._read("modifier.path_modifier.modify")
        return any(moved(path) != path for path in ("results/runs.csv", "figures/any.png"))

    def overrides(self) -> tuple[dict[str, Any], list[Path]]:
        """--config and --configfile as given. Snakemake's merge of them loses what we check."""
        return self._read("config_settings.config"), list(self._read("config_settings.configfiles"))

    @property
    def is_main_process(self) -> bool:
        """False for a job in a process of its own, which reads the workflow again."""
        return bool(self._read("is_main_process"))

    @property
    def executes(self) -> bool:
        """False if Snakemake only describes the workflow, as for --dag or --report."""
        return self._read("executor_plugin") is not None

    @property
    def is_dry_run(self) -> bool:
        return self.executes and self._read("dryrun")

    @property
    def user_forces(self) -> bool:
        """Whether a flag forces jobs. Then even a sealed folder is prepared and sealed again."""
        return any(self._read(f"dag_settings.force{what}") for what in ("all", "run", "targets"))

    @property
    def is_local(self) -> bool:
        """Whether all jobs run on this machine. It is known once the jobs are being planned."""
        return bool(self._read("local_exec"))

    @property
    def needs_clean_up(self) -> bool:
        """Whether an interrupted Snakemake has cluster jobs to cancel, or a lock to release."""
        return self.is_module or not self.is_local or bool(self._read("execution_settings.lock"))

    @property
    def cores(self) -> int | None:
        """The value of --cores, which limits the workers too."""
        return self._read("resource_settings.cores")

    @property
    def is_verbose(self) -> bool:
        return bool(self._read("output_settings.verbose"))

    @property
    def is_quiet(self) -> bool:
        """Whether the user asks for more quiet than our profile does."""
        return any(what.name != "HOST" for what in self._read("output_settings.quiet") or ())

    def asked_for(self) -> list[str]:
        """The files that the command names, or that the rules which it names stand for."""
        jobs = self._read("dag.targetjobs")
        return sorted({str(path) for job in jobs for path in job.output or job.input})

    def waiting_rules(self) -> Counter[str]:
        """Once the jobs are planned: how many are to run for each rule, in the rules' order."""
        counts = Counter(job.rule.name for job in self._read("dag.needrun_jobs")() if job.output)
        return Counter({r.name: counts[r.name] for r in self._read("rules") if counts[r.name]})

    def waiting_files(self) -> list[str]:
        """Once the jobs are planned: the first output of each that is to run."""
        return [str(job.output[0]) for job in self._read("dag.needrun_jobs")() if job.output]

    @property
    def has_nothing_to_do(self) -> bool:
        return not len(self._read("dag"))

    def waiting_jobs(self) -> dict[int, str]:
        """The same by the job's number, which it has once the run starts."""
        jobs = (job for job in self._read("dag.needrun_jobs")() if job.output)
        return {_private(job, "jobid"): str(job.output[0]) for job in jobs}

    def refuse_unsafe_flags(self) -> None:
        if self._read("touch"):
            raise InputError(
                "--touch would pass off the stored outputs as this study's. Run without it: "
                "stored runs are reused"
            )
        if self._read("execution_settings.no_hooks") and not self.is_module:
            raise InputError(
                "--no-hooks would skip the folder's lock and the check of the cost; leave it out"
            )

    # What we change.

    def around_planning(self, before: Callable[[], None], after: Callable[[], None]) -> None:
        """Call these around the building of the graph of jobs, for which there is no hook."""
        build = self._read("_build_dag")

        def build_between() -> None:
            before()
            build()
            after()

        self._workflow._build_dag = build_between

    def allow_repetitive(self, names: Collection[str]) -> None:
        """Snakemake takes a wildcard such as n100000000000000000000 for an endless recursion."""
        detector = self._read("dag.periodic_wildcard_detector")
        is_periodic = _private(detector, "is_periodic")
        detector.is_periodic = lambda value: None if value in names else is_periodic(value)

    def fill_in_resources(self, resources: Mapping[str, int | str]) -> None:
        """Give our rules these resources, unless a profile or a flag has set them."""
        for rule in _private(self._rules, "_rules").values():
            own = _private(rule, "rule.resources")
            for name in resources.keys() - own.keys():
                own[name] = resources[name]

    def lift_local_rate_limit(self) -> None:
        """Start local jobs as fast as they come. A profile would override a site's limit too."""
        limit = self._read("scheduling_settings.max_jobs_per_timespan")
        rate = limit and (_private(limit, "max_jobs"), _private(limit, "timespan"))
        if rate == DEFAULT_RATE_LIMIT and self.is_local:
            self._read("scheduling_settings").max_jobs_per_timespan = None

    def skip_unread_marks(self) -> None:
        """Write no file to mark each local job as incomplete, if the profile ignores them all."""
        settings = self._read("execution_settings")
        are_read = _private(settings, "keep_metadata") or not _private(
            settings, "ignore_incomplete"
        )
        if self.is_local and not (are_read or self.is_module):
            self._read("persistence").started = lambda _job, _external_id=None: None

    def skip_search_for_pipes(self) -> None:
        """Say that no input is a pipe. Snakemake would ask every job for each of 2,800 inputs."""
        jobs = list(self._read("dag.needrun_jobs")())
        if not any(_private(job, "pipe_or_service_output") for job in jobs):
            for job in jobs:
                job.is_pipe_or_service_input = _never

    def force(self, files: list[str]) -> None:
        """Have these made again, as --forcerun would. Snakemake misses edits to imported code."""
        self._read("dag.forcefiles").update(files)

    def check_forcing(self, files: list[str]) -> None:
        """Refuse the run if forcing had no effect, since old results would pass for new."""
        forced, runs = set(files), self._read("dag.needrun")
        for job in self._read("dag.jobs"):
            if not runs(job) and not forced.isdisjoint(job.output):
                raise InputError(
                    f"{job.output[0]} is out of date, but this version of Snakemake would not make "
                    f"it again. Install version {TESTED}"
                )


def listen(hear: Callable[[logging.LogRecord], None]) -> None:
    """Pass on each of Snakemake's messages. They are the only sign of a job's start and end."""

    def passes(record: logging.LogRecord) -> bool:
        hear(record)
        return True

    logger.addFilter(passes)


def _terminal_handlers() -> list[logging.StreamHandler]:
    handlers = (h for h in logger.handlers if isinstance(h, logging.StreamHandler))
    return [handler for handler in handlers if handler.name == "DefaultStreamHandler"]


def filter_terminal(keep: Callable[[logging.LogRecord], bool]) -> None:
    """Show only these messages. Snakemake's own --quiet would also hide the errors of jobs."""
    for handler in _terminal_handlers():
        handler.addFilter(keep)


def follow_streams() -> None:
    """Have Snakemake write to what sys.stdout and sys.stderr are now."""
    for handler in _terminal_handlers():
        handler.setStream(sys.stdout if handler.stream.name == "<stdout>" else sys.stderr)
