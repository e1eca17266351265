"""A study taken through every step in this process, without Snakemake."""

import os
from contextlib import chdir
from pathlib import Path

from noisy_ea.files import write_file
from noisy_ea.pipeline import runs, steps
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.pipeline.plan import StudyPlan
from noisy_ea.study.load import load_study


def accept(path):
    """All that comes before any work. Only this may refuse a study."""
    study = load_study(path)
    with chdir(path.parent):
        check_cost(study)
    return study


def write(files):
    for path, content in files.items():
        write_file(path, content)


def make_data(study, folder):
    with chdir(folder):
        plan, points = StudyPlan(study), runs.simulated_points(study)
        for path in plan.run_files:
            runs.simulate_file(path, points[os.path.dirname(path)], study.seed)  # noqa: PTH120
        write(steps.collect_runs(plan, "results/runs.csv"))
        write(steps.collect_exact(plan, "results/exact.csv"))
        write(steps.summarise(plan, "results/runs.csv", "results/summary.csv"))


def make_everything(study, folder):
    make_data(study, folder)
    runtimes, targets = "results/tables/runtimes.csv", "results/tables/fixed_target.csv"
    with chdir(folder):
        plan = StudyPlan(study)
        write(steps.tabulate_runtimes(plan, "results/exact.csv", "results/summary.csv", runtimes))
        for name in study.experiments:
            write(steps.draw_experiment(plan, name, runtimes))
        if study.traced:
            write(steps.tabulate_targets(plan, targets))
            write(steps.export_traces(plan))
        for experiment in study.traced:
            write(steps.draw_targets(plan, experiment.name, targets))
        write(steps.judge(plan, "results/claims.csv"))
        write(steps.record_rendering(plan))
        write(steps.write_report(plan))
        assert [path for path in plan.outputs if not Path(path).is_file()] == []
