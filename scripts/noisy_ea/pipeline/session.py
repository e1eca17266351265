"""One reading of the workflow: what its rules call. Nothing is written before `start`."""

import atexit
import json
import threading
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from typing import Any

from noisy_ea.errors import InputError
from noisy_ea.files import Files
from noisy_ea.pipeline import guards, runs
from noisy_ea.pipeline.cost import check_cost, solve_all
from noisy_ea.pipeline.cpus import usable_cpus
from noisy_ea.pipeline.folder import Folder, pull_back_dates
from noisy_ea.pipeline.plan import PLANS, Plan
from noisy_ea.pipeline.provenance import record_provenance
from noisy_ea.pipeline.seal import Seal
from noisy_ea.pipeline.workers import Workers
from noisy_ea.study.model import Point, Study


class Session:
    def __init__(self, study: Study, workflow: Any) -> None:
        self.study, self._workflow = study, workflow
        self.plans = {name: plan(study) for name, plan in PLANS.items()}
        self._folders = {name: Folder(plan) for name, plan in self.plans.items()}
        self._stale: dict[str, bool] = {}  # For each plan that was asked for.
        self._begun: set[str] = set()
        self._points: dict[str, dict[str, Point]] = {}
        self._warm: dict[tuple[str, int], Future] = {}
        self._turn = threading.Lock()

    @cached_property
    def _workers(self) -> Workers:
        """A job that Snakemake runs in a process of its own needs none."""
        if not self._workflow.is_main_process:
            return Workers(0)
        cpus = usable_cpus()
        workers = Workers(min(cpus, self._workflow.resource_settings.cores or cpus))
        atexit.register(workers.stop)
        return workers

    # While the graph of jobs is built.

    @property
    def executes(self) -> bool:
        """False if Snakemake only describes the workflow, as for --dag or --report."""
        return self._workflow.executor_plugin is not None

    def is_stale(self, plan: Plan) -> bool:
        """If so, Snakemake is told to redo all of the plan but its simulations."""
        if plan.name not in self._stale and self._workflow.is_main_process:
            wanted = self._workflow.dag_settings
            forced = wanted.forceall or wanted.forcerun or wanted.forcetargets
            self._stale[plan.name] = bool(forced) or not Seal(self._folders[plan.name]).intact()
            if self._stale[plan.name]:
                self._renew(plan)
        return self._stale.get(plan.name, False)

    def _renew(self, plan: Plan) -> None:
        if self.executes:
            self._refuse_unsafe_flags()
            self._lift_local_rate_limit()
        if self.executes and self._workflow.dryrun:
            check_cost(plan.simulated, self._workers)
        elif self.executes:
            self._warm_up("solver")
            for point in plan.simulated.points:
                self._warm_up_for(point)
        self._workflow.dag.forcefiles.update(plan.outputs, plan.steps_between)

    def _refuse_unsafe_flags(self) -> None:
        if self._workflow.touch:
            raise InputError(
                "--touch would pass off the stored outputs as this study's. Run without it: "
                "stored runs are reused"
            )
        if (
            self._workflow.execution_settings.no_hooks
            and self._workflow.modifier.is_main_snakefile()
        ):
            raise InputError(
                "--no-hooks would skip the folder's lock and the pricing; leave it out"
            )

    def _lift_local_rate_limit(self) -> None:
        """Not in the default profile, which would override the limit of a site's profile."""
        scheduling = self._workflow.scheduling_settings
        limit = scheduling.max_jobs_per_timespan
        if self._workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
            scheduling.max_jobs_per_timespan = None

    def check_current(self, plan: Plan) -> None:
        if not self._folders[plan.name].is_current():
            raise InputError(
                "the stored outputs are not those of this configuration. Run the workflow first, "
                "or give the --config that made them"
            )

    def _warm_up(self, what: str, copy: int = 0) -> Future:
        with self._turn:
            if (what, copy) not in self._warm:
                call = self._workers.call, f"pipeline.warm_up:{what}"
                self._warm[what, copy] = ThreadPoolExecutor(1).submit(*call)
            return self._warm[what, copy]

    def _warm_up_for(self, point: Point) -> Future | None:
        if not point.runs or not self._workers.count:
            return None
        return self._warm_up("kernel" if point.setting.is_plain else "algorithm")

    # Before the first job.

    def start(self) -> None:
        guards.lock_folder()
        guards.forward_interrupts(self._workers.stop)
        try:
            for name in (name for name, stale in self._stale.items() if stale):
                self.begin(self.plans[name])
        except BaseException:
            self._workers.stop()
            raise
        record_provenance(self.study)

    def begin(self, plan: Plan) -> None:
        """Also a job, since Snakemake leaves out the `onstart` of a module."""
        if plan.name in self._begun:
            return
        self._begun.add(plan.name)
        if self._workers.count:
            self._warm_up("solver").result()
        check_cost(plan.simulated, self._workers, keep=True)
        for note in self._folders[plan.name].prepare():
            print(f"note: {note}", flush=True)
        # Both workers that have compiled would idle until the first jobs come.
        for copy in range(min(self._workers.count, 2)):
            self._warm_up("libraries", copy)
        pull_back_dates(plan.run_files)

    # The jobs.

    def owner(self, run_file: str) -> tuple[Plan, Point]:
        for name, plan in self.plans.items():
            if name not in self._points:
                own = self.study if name == "study" else plan.simulated
                self._points[name] = runs.simulated_points(own)
            if point := self._points[name].get(run_file.rpartition("/")[0]):
                return plan, point
        raise InputError(f"{run_file} belongs to no setting of this study")

    def simulate(self, path: str) -> None:
        _, point = self.owner(path)
        if warming := self._warm_up_for(point):
            warming.result()
        runs.simulate_file(path, point, self.study.seed)

    def solve(self, plan: Plan, topic: str) -> None:
        settings = self._call(plan, "settings_to_solve", topic)
        for _ in solve_all(settings, self._workers):
            pass

    def make(self, plan: Plan, step: str, *arguments: str) -> None:
        """Have a worker do this step of pipeline/steps.py, and write its files."""
        self._folders[plan.name].write(self._call(plan, step, *arguments))

    def unpack(self, plan: Plan, bundle: str, paths: Iterable[str]) -> None:
        tables: Files = json.loads(Path(bundle).read_bytes())
        self._folders[plan.name].write({str(path): tables[Path(path).name] for path in paths})

    def close(self, plan: Plan) -> None:
        self._folders[plan.name].close()
        Seal(self._folders[plan.name]).close()

    def finished(self) -> list[Plan]:
        return [self.plans[name] for name in self._stale if self._folders[name].is_current()]

    def _call(self, plan: Plan, step: str, *arguments: str) -> Any:
        call = self.study, plan.name, step, *map(str, arguments)
        return self._workers.call("pipeline.steps:perform", *call)
