"""The state of one run of the workflow, and the methods that its rules call.

Snakemake first reads the rules, then builds the graph of jobs, then calls `start`, runs the jobs,
and calls `finish`. Before `start`, we write only under .snakemake/ and in caches.

Jobs are threads, and all of them use this object. So whatever changes in it is kept in `Once`,
`Workers`, `WarmUp` or `Progress`, each of which has a lock.

Three terms recur. A target is the user's study or the extensions. A topic is a claim of the paper
or an open question, with its own settings and tables. The seal is a hash of the code, the study and
the outputs, which a finished run records so that the next has nothing to do.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from noisy_ea.engine import signals
from noisy_ea.engine.configuration import configured_study, hand_down
from noisy_ea.engine.consent import require_consent
from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.engine.dates import check_dates_can_be_set, file_newer_than, pull_back_dates
from noisy_ea.engine.internals import Internals, quote_python_in_local_jobs
from noisy_ea.engine.once import Once
from noisy_ea.engine.provenance import record_provenance
from noisy_ea.engine.solving import solve_on
from noisy_ea.engine.terminal.reporter import Reporter
from noisy_ea.engine.warm_up import WarmUp, load_kernel
from noisy_ea.engine.workers import Workers
from noisy_ea.folder.lock import lock_folder
from noisy_ea.folder.outputs import Folder, code_hash
from noisy_ea.folder.replaced import discard_last_finished, last_finished
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.pipeline.forecast import Forecast, forecast
from noisy_ea.pipeline.plan import Plan, make_plan, simulated_by
from noisy_ea.pipeline.runs import check_function, damaged_files, files_to_make, simulated_points
from noisy_ea.pipeline.series import Inherited
from noisy_ea.pipeline.solved import solved_file
from noisy_ea.pipeline.targets import EXTENSIONS, MAIN, Target, target_of
from noisy_ea.pipeline.topic import Topic
from noisy_ea.pipeline.topic_steps import settings_to_solve
from noisy_ea.study.model import Point, Study
from noisy_ea.support.errors import InputError, plain_errors
from noisy_ea.support.files import Files
from noisy_ea.support.frozen import frozen
from noisy_ea.support.libraries import check_compiler_enabled

# Up to these limits, one worker finishes before a second would have loaded its libraries.
LIGHT_N, LIGHT_SETTINGS, LIGHT_EXPERIMENTS = 256, 50, 3


class Session:
    """The study, the plans and the worker processes of one run of the workflow."""

    def __init__(
        self,
        workflow: Any,
        config: dict[str, Any],
        topics_of: Callable[[Study], Mapping[Target, tuple[Topic, ...]]],
    ) -> None:
        self.snakemake = Internals(workflow)
        self._code = code_hash()
        self._reporter = Reporter(self.snakemake, self._preview, self._say_idle)
        # A job that Snakemake runs in a process of its own needs no workers.
        cpus = usable_cpus() if self.snakemake.is_main_process else 0
        self._workers = Workers(min([cpus, *self.snakemake.core_limits]))
        self._take_signals(has_jobs=False)
        self.study = configured_study(self.snakemake, config)
        self.topics: Mapping[Target, tuple[Topic, ...]] = frozen(topics_of(self.study))
        self.solved = solved_file()
        # A target is planned only if the graph of jobs needs it, and so before the first job.
        self.plan = Once(self._plan)
        self.begin = Once(self._begin)
        self._points = Once(self._points_of)
        self._damaged_runs = Once(self._damaged_runs_of)
        self._warm_up = WarmUp()
        self._costs = Once(self._estimate_costs)
        self._forecast = Once(self._forecast_for)
        self._newer_file = Once(self._newer_file_for)

    def _take_signals(self, has_jobs: bool) -> None:
        """Install the handlers for Ctrl-C, which exit at once unless Snakemake must clean up."""
        is_ours = self.snakemake.is_main_process and not self.snakemake.is_module
        if is_ours and not (has_jobs and self.snakemake.needs_clean_up):
            signals.exit_at_once(self._workers.stop)
        else:
            signals.exit_through_snakemake(self._workers.stop, silently=is_ours)

    # While the graph of jobs is built.

    def _plan(self, target: Target) -> Plan:
        """Build a target's plan, which is stale unless the target's seal is intact."""
        self.snakemake.allow_repetitive(self.study.experiments)
        declared = self.snakemake.outputs(self.study.experiments)
        plan = make_plan(target, self.study, self.topics[target], declared)
        if not self.snakemake.is_main_process:
            return plan
        if self.snakemake.executes and not self.snakemake.is_dry_run:
            require_consent(plan.study.code_files)
        if not self.snakemake.user_forces and Folder(plan).is_sealed(self._code):
            return plan
        if self.snakemake.executes:
            check_compiler_enabled()
            if self.snakemake.is_dry_run:
                self._costs(target)
            else:
                self._get_ready_for_jobs(plan)
        for known in (MAIN, target):
            self._points(known)
        return replace(plan, stale=True)

    def if_stale(self, target: Target) -> list[str]:
        """Return an input that makes a job run again if the target's seal is broken."""
        return [self._newer_file(target)] if self.plan(target).stale else []

    def if_damaged(self, run_file: str) -> list[str]:
        """Return an input that makes a job run again if this file of runs is damaged."""
        if not self.snakemake.is_main_process:
            return []
        target, _ = self.owner(run_file)
        return self.if_stale(target) if run_file in self._damaged_runs(target) else []

    def _newer_file_for(self, target: Target) -> str:
        plan = self.plan(target)
        return file_newer_than([*plan.outputs, *plan.markers, *self._damaged_runs(target)])

    def _get_ready_for_jobs(self, plan: Plan) -> None:
        """Refuse a run that cannot work on this machine, and set up what its jobs will need."""
        self.snakemake.refuse_unsafe_flags()
        self.snakemake.refuse_unquoted_python()
        check_dates_can_be_set()
        hand_down(self.study)
        quote_python_in_local_jobs()
        self.snakemake.lift_local_rate_limit()
        if any(point.setting.has_banded_chain for point in plan.study.points):
            self._warm_up.begin_solver(self._workers, self.solved)

    def _damaged_runs_of(self, target: Target) -> tuple[str, ...]:
        """Return the target's stored files of runs that are truncated or were edited."""
        return tuple(damaged_files(self._simulated(target)))

    def _points_of(self, target: Target) -> Mapping[str, Point]:
        """Return the point that is simulated for each of the target's folders of runs."""
        return simulated_points(self._simulated(target))

    def _simulated(self, target: Target) -> Study:
        return simulated_by(target, self.study, self.topics[target])

    def run_files(self, plan: Plan) -> list[str]:
        """Return the files of runs that a rule needs as its input.

        If the seal is intact, return none, which spares Snakemake from planning thousands of jobs.
        """
        is_sealed = self.snakemake.is_main_process and not plan.stale
        return [] if is_sealed and self.snakemake.executes else list(plan.run_files)

    def check_current(self, target: Target) -> None:
        """Raise InputError unless the stored outputs are those of this configuration."""
        if not Folder(self.plan(target)).is_current():
            raise InputError(
                "the stored outputs are not those of this configuration. Run the workflow first, "
                "or give the --config that made them"
            )

    # Before the first job, and after the last.

    def _stale_plans(self) -> list[Plan]:
        return [plan for plan in self.plan.results() if plan.stale]

    def _preview(self) -> None:
        """Say what a dry run would do. Snakemake calls neither `start` nor `finish` for one."""
        self._reporter.preview([self._forecast(plan.target) for plan in self._stale_plans()])

    def _say_idle(self) -> None:
        """Print the results of a run with nothing to do, which also has no `start` or `finish`."""
        with plain_errors():
            if self._stale_plans():
                raise InputError(
                    "the folder is not up to date, but no job would run. Run it without flags that "
                    "leave out rules"
                )
        self._reporter.say_idle(self._finished_plans())

    def start(self) -> None:
        """Lock the folder, check the cost, and prepare the folder, before the first job runs."""
        stale = self._stale_plans()
        lock_folder()
        self._take_signals(has_jobs=True)  # Snakemake's scheduler has taken over SIGTERM.
        if all(_is_light(plan.study) for plan in stale):
            self._workers.use_only_one()
        # While a worker compiles the solver, this process is free to compile the simulator.
        if self.snakemake.is_local and self._warm_up.is_under_way():
            load_kernel(point.setting for point in self._points(MAIN).values())
        for plan in stale:
            self.begin(plan.target)
        record_provenance(self.study)
        self._reporter.begin([self._forecast(plan.target) for plan in stale])

    def _begin(self, target: Target) -> None:
        """Check the target's cost, and move aside any file of the user's that it would overwrite.

        The rule `begin` calls this too, because Snakemake does not call `start` for a module.
        """
        plan = self.plan(target)
        self._costs(target)
        functions = {p.setting.code: p.source for p in plan.study.points if p.setting.code}
        for code, source in functions.items():
            self.run_code(check_function, code, source)
        for note in Folder(plan).prepare(self._damaged_runs(target), self._code):
            print(f"note: {note}", flush=True)
        pull_back_dates([*plan.run_files, *self.if_stale(target)])

    def _estimate_costs(self, target: Target) -> Mapping[Setting, float]:
        """Return the mean evaluations of each setting, or refuse a study that is too costly."""
        kept_in = None if self.snakemake.is_dry_run else self.solved
        self._warm_up.wait_for_solver()
        solve = partial(solve_on, self._workers, kept_in)
        return frozen(check_cost(self._simulated(target), solve))

    def _forecast_for(self, target: Target) -> Forecast:
        """Predict the runs that are left to simulate for a target, and their time."""
        plan, files = self.plan(target), []
        if self._reporter.expects_runs:
            is_forced = self.snakemake.user_forces_runs
            files = list(plan.run_files) if is_forced else files_to_make(plan.study)
        return forecast(plan.study, self._costs(target), files, self._workers.count)

    def seal(self, target: Target) -> None:
        """Record that the target's outputs are complete and up to date."""
        Folder(self.plan(target)).close()

    def finish(self) -> None:
        """Print the results, after the last job has succeeded."""
        finished = self._finished_plans()
        # A run that made only some of the files has not discarded the copy yet.
        for plan in finished:
            discard_last_finished(plan.target)
        self._reporter.end(finished, self._forecast.results())

    def fail(self) -> None:
        """Say where the outputs of the last finished run are, after a job has failed."""
        for plan in self._stale_plans():
            if (kept := last_finished(plan.target)).exists():
                print(f"note: The outputs of the last finished run are kept in {kept.absolute()}")

    def _finished_plans(self) -> list[Plan]:
        return [plan for plan in self.plan.results() if Folder(plan).is_current()]

    # The jobs.

    def in_worker(self, step: Callable[..., Files], *arguments: Any) -> None:
        """Call a step in a worker process, and write the files that it returns."""
        for path, content in self._workers.call(step, *map(_plain, arguments)).items():
            Folder(self.plan(target_of(path))).write({path: content})

    def run_code(self, function: Callable[..., None], *arguments: Any) -> None:
        """Call a function that runs a user's code, which holds the GIL, on any of the workers."""
        require_consent(self.study.code_files)
        self._workers.call(function, *arguments, wide=True)

    def solve(self, marker: str) -> None:
        """Solve the settings of the topic that this marker file stands for, on all workers."""
        topic = self.plan(target_of(marker)).topics[marker]
        settings = self._workers.call(settings_to_solve, topic, Inherited.of(self.study))
        list(solve_on(self._workers, self.solved, settings))

    def owner(self, run_file: str) -> tuple[Target, Point]:
        """Return the target and the point to which a file of runs belongs."""
        for target in (MAIN, EXTENSIONS):
            if point := self._points(target).get(run_file.rpartition("/")[0]):
                return target, point
        raise InputError(f"{run_file} belongs to no setting of this study")


def _is_light(study: Study) -> bool:
    """Return whether the study is so small that one worker finishes it sooner than several."""
    if study.code_files:
        return False
    points = study.points
    has_few = len(points) <= LIGHT_SETTINGS and len(study.experiments) <= LIGHT_EXPERIMENTS
    return has_few and not study.check_paper and all(p.setting.n <= LIGHT_N for p in points)


def _plain(argument: Any) -> Any:
    """Convert Snakemake's strings and lists to plain ones, which can be sent to a worker."""
    if isinstance(argument, list):
        return [_plain(item) for item in argument]
    return str(argument) if isinstance(argument, str) else argument
