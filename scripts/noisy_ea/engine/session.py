"""One reading of the workflow, and the few words that its rules use of it.

Nothing is written before `start`.
"""

import atexit
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from noisy_ea.engine import console, warm_up
from noisy_ea.engine.configuration import configured_study
from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.engine.insides import Insides
from noisy_ea.engine.provenance import record_provenance
from noisy_ea.engine.signals import forward_interrupts
from noisy_ea.engine.solving import solve_on
from noisy_ea.engine.workers import Workers
from noisy_ea.errors import InputError
from noisy_ea.files import Files
from noisy_ea.folder.lock import lock_folder
from noisy_ea.folder.outputs import Folder
from noisy_ea.folder.seal import Seal
from noisy_ea.pipeline import runs
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.pipeline.plan import ExtensionsPlan, Plan, StudyPlan
from noisy_ea.pipeline.solved import solved_file
from noisy_ea.pipeline.topics import settings_to_solve
from noisy_ea.study.model import Point

OF_EXTENSIONS = ("results/extensions/", "figures/extensions/", "results/jobs/extensions")


class Session:
    def __init__(self, workflow: Any, config: dict[str, Any]) -> None:
        self.snakemake = Insides(workflow)
        self.study = configured_study(self.snakemake, config)
        self.plan, self.extensions = StudyPlan(self.study), ExtensionsPlan(self.study)
        self.solved = solved_file()
        self._folders: dict[Plan, Folder] = {
            plan: Folder(plan) for plan in (self.plan, self.extensions)
        }
        self._stale: dict[Plan, bool] = {}  # For each plan that was asked for.
        self._begun: set[Plan] = set()
        self._points: dict[Plan, dict[str, Point]] = {}
        self._warm: dict[tuple[Callable, int], Future] = {}
        self._turn = threading.Lock()

    @cached_property
    def _workers(self) -> Workers:
        """A job that Snakemake runs in a process of its own needs none."""
        if not self.snakemake.is_main_process:
            return Workers(0)
        cpus = usable_cpus()
        workers = Workers(min(cpus, self.snakemake.cores or cpus))
        atexit.register(workers.stop)
        return workers

    def plan_of(self, path: str) -> Plan:
        return self.extensions if path.startswith(OF_EXTENSIONS) else self.plan

    # While the graph of jobs is built.

    def is_stale(self, plan: Plan) -> bool:
        """If so, Snakemake is told to redo all of the plan but its simulations."""
        if plan not in self._stale and self.snakemake.is_main_process:
            self._stale[plan] = self.snakemake.user_forces or not Seal(self._folders[plan]).intact()
            if self._stale[plan]:
                self._renew(plan)
        return self._stale.get(plan, False)

    def _renew(self, plan: Plan) -> None:
        if self.snakemake.is_dry_run:
            check_cost(plan.simulated, partial(solve_on, self._workers, None))
        elif self.snakemake.executes:
            self.snakemake.refuse_unsafe_flags()
            self.snakemake.lift_local_rate_limit()
            self._warm_up(warm_up.compile_solver)
            for point in plan.simulated.points:
                self._compile_simulator(point)
        self.snakemake.force([*plan.outputs, *plan.markers])

    def run_files(self, plan: Plan) -> list[str]:
        """A run with nothing to do is spared the thousands of jobs that the seal vouches for."""
        is_sealed = self.snakemake.is_main_process and not self.is_stale(plan)
        return [] if is_sealed and self.snakemake.executes else plan.run_files

    def check_current(self, plan: Plan) -> None:
        if not self._folders[plan].is_current():
            raise InputError(
                "the stored outputs are not those of this configuration. Run the workflow first, "
                "or give the --config that made them"
            )

    def _warm_up(self, work: Callable[[], None], copy: int = 0) -> Future:
        """Started in the background, once for each copy."""
        with self._turn:
            if (work, copy) not in self._warm:
                self._warm[work, copy] = ThreadPoolExecutor(1).submit(self._workers.call, work)
            return self._warm[work, copy]

    def _compile_simulator(self, point: Point) -> Future | None:
        if not point.runs or not self._workers.count:
            return None
        if point.setting.is_plain:
            return self._warm_up(warm_up.compile_kernel)
        return self._warm_up(warm_up.compile_algorithm)

    # Before the first job, and after the last.

    def start(self) -> None:
        self.snakemake.check_forcing()
        lock_folder()
        forward_interrupts(self._workers.stop)
        try:
            for plan in (plan for plan, stale in self._stale.items() if stale):
                self.begin(plan)
        except BaseException:
            self._workers.stop()
            raise
        record_provenance(self.study)
        if not self.snakemake.is_verbose:
            console.show_progress_only()

    def begin(self, plan: Plan) -> None:
        """Price the study, and make room for it. Also a job, since a module has no `onstart`."""
        if plan in self._begun:
            return
        self._begun.add(plan)
        if self._workers.count:
            self._warm_up(warm_up.compile_solver).result()
        check_cost(plan.simulated, partial(solve_on, self._workers, self.solved))
        for note in self._folders[plan].prepare():
            print(f"note: {note}", flush=True)
        # Both workers that have compiled would idle until the first jobs come.
        for copy in range(min(self._workers.count, 2)):
            self._warm_up(warm_up.load_matplotlib, copy)
        _pull_back_dates(plan.run_files)

    def seal(self, plan: Plan) -> None:
        self._folders[plan].close()
        Seal(self._folders[plan]).close()

    def finish(self) -> None:
        console.print_outcome([plan for plan in self._stale if self._folders[plan].is_current()])

    # The jobs.

    def in_worker(self, step: Callable[..., Files], *arguments: Any) -> None:
        """Have a worker do the step, and write the files that it returns."""
        for path, content in self._workers.call(step, *map(_plain, arguments)).items():
            self._folders[self.plan_of(path)].write({path: content})

    def in_thread(self, step: Callable[..., None], point: Point, *arguments: Any) -> None:
        """For a simulation: it releases the GIL, and may be over before a worker hears of it."""
        if compiling := self._compile_simulator(point):
            compiling.result()
        step(point, *map(_plain, arguments))

    def solve(self, plan: Plan, topic: str) -> None:
        settings = self._workers.call(settings_to_solve, plan.topic(topic), plan)
        list(solve_on(self._workers, self.solved, settings))

    def point_of(self, run_file: str) -> Point:
        return self._points_of(self.plan_of_run(run_file))[run_file.rpartition("/")[0]]

    def plan_of_run(self, run_file: str) -> Plan:
        for plan in (self.plan, self.extensions):
            if run_file.rpartition("/")[0] in self._points_of(plan):
                return plan
        raise InputError(f"{run_file} belongs to no setting of this study")

    def _points_of(self, plan: Plan) -> dict[str, Point]:
        if plan not in self._points:
            # The study's size is not checked here: it may be the extensions that were asked for.
            study = self.study if plan is self.plan else plan.simulated
            self._points[plan] = runs.simulated_points(study)
        return self._points[plan]


def _plain(argument: Any) -> Any:
    """Snakemake's paths and lists carry the whole workflow with them."""
    if isinstance(argument, list):
        return [_plain(item) for item in argument]
    return str(argument) if isinstance(argument, str) else argument


def _pull_back_dates(paths: list[str]) -> None:
    """Snakemake fails a job whose input is dated after its output, as an archive's may be."""
    now = time.time()
    for path in map(Path, paths):
        if path.exists() and path.stat().st_mtime > now - 1:
            os.utime(path, (now - 1, now - 1))
